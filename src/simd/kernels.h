/* The vector kernels, and the plain data that they work on. The sources in kernels/ are built once
 * for each instruction set. Angles are in half-turns: a stands for pi a. */
#ifndef HANKEL_SIMD_KERNELS_H
#define HANKEL_SIMD_KERNELS_H

#include "numeric/dd.h"

#include <stdbool.h>
#include <stddef.h>

enum {
    RUN_LENGTH = 256, /* points that a kernel takes at once: their data stay in the first cache */
    RUN_STEP = 32,    /* kernels may work up to the next multiple of this */
    SLAB_ROWS = 8,
    EXPANSION_TERMS = 16,
    PIECE_TERMS = 16,
    MOST_NODES = 64,    /* in a Chebyshev panel */
    MOST_WIDTH = 24,    /* of a window, in cells */
    WINDOW_TERMS = 11,  /* in each of the even and odd parts of a window's piece */
    INVERSE_TERMS = 34, /* in the reciprocal of a window's Fourier transform */
    MOST_TERMS = 32,    /* of a corner */
    PASS_TERMS = 4,     /* of them go through the FFT together, as two complex pairs */
    RECORD_LENGTH = 8   /* doubles a cell, as the gather reads them */
};

/* Consecutive points. Past `count`, up to a multiple of RUN_STEP, the last one repeats. */
typedef struct {
    _Alignas(64) double hi[RUN_LENGTH];
    _Alignas(64) double lo[RUN_LENGTH];
    size_t count;
} point_run;

/* Points with what the Bessel kernel needs of each. */
typedef struct {
    point_run x;
    _Alignas(64) double inverse[RUN_LENGTH];      /* 1 / x */
    _Alignas(64) double inverse_root[RUN_LENGTH]; /* 1 / sqrt(x) */
    double least, most;
} argument_run;

/* From z = start on, J_nu(z) = sqrt(2 / pi z) m(z) cos(z + pi (turn + p(z))), where
 * m = sum modulus[i] / z^2i and p = sum phase[i] / z^(2i+1). */
typedef struct {
    double start;
    double turn;
    double modulus[EXPANSION_TERMS];
    double phase[EXPANSION_TERMS];
    double reach[EXPANSION_TERMS]; /* i + 1 terms suffice from z = reach[i] on */
} expansion;

static inline size_t expansion_terms(const expansion *e, double z)
{
    size_t terms = 1;
    while (terms < EXPANSION_TERMS && z < e->reach[terms - 1])
        terms++;
    return terms;
}

/* Below far.start, J_nu(z) is piece c = round(z), a polynomial in z - c; for c < powered, times
 * (z / max(c, 1))^nu. */
typedef struct {
    double order;
    expansion far;
    const double *pieces; /* PIECE_TERMS coefficients each */
    size_t powered;
} bessel_table;

/* A window phi, `width` cells wide. At t + (width - 1) / 2 - j, for |t| <= 1/2, it is
 * even[j](t^2) + t odd[j](t^2); the other half follows by symmetry. For |xi| <= pi / sigma, one
 * over its Fourier transform is the polynomial `inverse` in (xi sigma / pi)^2. */
typedef struct {
    double sigma;
    size_t width;
    size_t terms, inverse_terms;
    double even[MOST_WIDTH / 2][WINDOW_TERMS];
    double odd[MOST_WIDTH / 2][WINDOW_TERMS];
    double inverse[INVERSE_TERMS];
} window;

/* Point x lies at cell (x - origin) density. */
typedef struct {
    double origin;
    dd density;
} cell_map;

/* Lagrange's basis in y = (1 / omega - middle) stretch, without its constant factors. */
typedef struct {
    size_t count; /* even */
    double middle, stretch;
    double nodes[MOST_TERMS];
} term_basis;

typedef struct {
    _Alignas(64) double term[PASS_TERMS][RUN_LENGTH];
} term_run;

/* What the gather multiplies term m by in the row of r: with z = r / inverse_omega[m], it is
 * factor[m] m(z) / sqrt(r) exp(i pi (r (centre + drift[m]) + turn + p(z))), and with `spread`
 * also that window's `inverse` at (r spread_scale)^2. */
typedef struct {
    const expansion *far;
    size_t terms;
    const double *inverse_omega, *drift, *factor;
    dd centre;
    const window *spread;
    double spread_scale;
} row_weights;

/* `count` input vectors and as many outputs; vector v starts at in + v in_stride. */
typedef struct {
    const double *in;
    size_t in_stride;
    double *out;
    size_t out_stride;
    size_t count;
} vector_set;

/* Those from number `first` on, but no more than `most`. */
static inline vector_set vector_set_slice(vector_set v, size_t first, size_t most)
{
    return (vector_set){v.in + first * v.in_stride, v.in_stride, v.out + first * v.out_stride,
                        v.out_stride, v.count - first < most ? v.count - first : most};
}

/* A few rows of a matrix, one run long. Rows past `rows` are zero. */
typedef struct {
    _Alignas(64) double entry[SLAB_ROWS][RUN_LENGTH];
    size_t rows, columns;
} slab;

/* The running sums of a panel's Chebyshev moments, and their rounding errors. */
typedef struct {
    _Alignas(64) double hi[MOST_NODES];
    _Alignas(64) double lo[MOST_NODES];
} moment_sums;

typedef struct kernels {
    const char *name;

    /* Point i is scale t, where t = first + i + offset, or, with `roots`, t + p(pi t) is that.
     * `lo` may be NULL. */
    void (*generate)(size_t first, size_t count, dd offset, dd scale, const expansion *roots,
                     double *hi, double *lo);

    /* Completes a run whose x is set. */
    void (*prepare)(argument_run *run);

    /* values[i] = J_nu(r x_i); `values` has room for RUN_LENGTH. */
    void (*bessel)(const bessel_table *table, dd r, const argument_run *run, double *values);

    /* Adds the slab's product with each v.in to v.out, and the rounding of that last addition to
     * errors + v errors_stride. Before it, no product is rounded more than 14 times. */
    void (*add_products)(const slab *a, vector_set v, double *errors, size_t errors_stride);

    /* out = matrix in, for a square matrix of even size whose columns are MOST_NODES apart. */
    void (*multiply)(const double *matrix, size_t size, const double *in, double *out);

    /* The largest magnitude, which is not finite if any value is not. */
    double (*largest)(const double *values, size_t count);

    /* With y_i = (x_i - map.origin) map.density.hi: adds c_i T_j(y_i) to sum j, for j < nodes;
     * and adds the sum over j of series[j] T_j(y_i) to out[i]. `nodes` is even. */
    void (*add_moments)(const point_run *x, const double *c, cell_map map, size_t nodes,
                        moment_sums *sums);
    void (*add_series)(const point_run *x, const double *series, cell_map map, size_t nodes,
                       double *out);

    /* weights->term[m][i] = c_i / sqrt(omega_i) times basis polynomial first + m. */
    void (*weigh)(const term_basis *basis, size_t first, const point_run *omega, const double *c,
                  term_run *weights);

    /* Adds the weights under the window to `cells`, PASS_TERMS doubles each, which start at cell
     * `first` and cover every point's window. */
    void (*spread)(const window *w, cell_map map, const point_run *omega, const term_run *weights,
                   double first, double *cells);

    /* Separates the terms of `count` such cells; it may read 7 cells more. */
    void (*unzip)(const double *cells, size_t count, term_run *weights);

    /* Multiplies item i < count by the window's `inverse` at ((first + i) scale)^2. Terms 2p and
     * 2p + 1 become complex number i of pairs[p], for each p whose pointer is not NULL. */
    void (*pack)(const window *w, double first, double scale, const term_run *weights, size_t count,
                 double *const pairs[2]);

    /* Writes exp(i pi (first + i step) / denominator) for i < count, where the numerators are
     * whole numbers from 0 to 2 denominator. */
    void (*unit_roots)(double first, double step, double denominator, size_t count, double *out);

    /* out[k stride + i] = in[k pitch + i] fine[k count + i] coarse[k], in complex numbers, for
     * k < rows and i < count, a multiple of 4. */
    void (*twiddle)(const double *in, size_t pitch, const double *fine, const double *coarse,
                    size_t rows, size_t count, double *out, size_t stride);

    /* Adds to item i of each v.out the real part of the weighted terms, read under the window at
     * r_i. Each v.in is records, which start at cell `first` and cover every point's window. A
     * record holds, for each pair, its transform at the cell and at minus the cell. If there
     * is one pair only, each even vector's records hold the next vector's too. */
    void (*gather)(const window *w, cell_map map, const point_run *r, const row_weights *weights,
                   double first, vector_set v);
} kernels;

/* The widest kernels that the processor runs, or those that HANKEL_SIMD names; NULL if it names
 * none that run here. */
const kernels *kernels_select(void);

#endif
