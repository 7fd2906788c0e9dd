/* What the kernels need of the multilevel method: of its panels and corners, which
 * src/method/corners makes, and of its bands, which src/method/bands makes. */
#ifndef HANKEL_SIMD_MULTILEVEL_DATA_H
#define HANKEL_SIMD_MULTILEVEL_DATA_H

#include "numeric/dd.h"
#include "simd/bessel_data.h"
#include "simd/runs.h"

#include <stddef.h>
#include <stdint.h>

/* The planner never chooses more than a MOST_ allows. The two lengths of a window's polynomials are
 * enough for every window that it can choose, which tests/method/test_window.c
 * tries. */
enum {
    MOST_NODES = 64,               /* in a panel */
    MOST_WIDTH = 24,               /* of a window, in cells */
    WINDOW_TERMS = 11,             /* in each of the even and odd parts of a window's piece */
    INVERSE_TERMS = 34,            /* in the reciprocal of a window's Fourier transform */
    MOST_TERMS = 32,               /* of a corner */
    PASS_TERMS = 4,                /* of them go through the FFT together, as two complex pairs */
    RECORD_LENGTH = 2 * PASS_TERMS /* doubles that the gather reads for a cell */
};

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

/* The running sums of a panel's Chebyshev moments, and their rounding errors. */
typedef struct {
    _Alignas(64) double hi[MOST_NODES];
    _Alignas(64) double lo[MOST_NODES];
} moment_sums;

/* ---- Folded corners, which src/method/corners/fold.h explains */

enum {
    MOST_POWERS = 12, /* of 1 / omega that are folded in */
    MOST_RADIUS = 16  /* of a filter, in modes to each side */
};

/* Column n brings x_m = c_n y^m / sqrt(omega_n), for m <= powers, with y = least_omega / omega_n.
 * Mode q gets x_0 of its own column, and
 *   - for each m <= filters, the sum over |k| <= radius[m - 1] of x_m of column q - k, times the
 *     complex number taps[m - 1][radius[m - 1] + k];
 *   - s_0, of the running sums s_p, p < powers. On the way down from mode q to q - 1, each s_p
 * gains s_{p+1}, and the sum over m > p of feed[p][m - 1] x_m of column q. */
typedef struct {
    size_t powers; /* even */
    size_t filters;
    size_t radius[MOST_POWERS], halo; /* and the greatest of them */
    double least_omega;
    /* From the first omega on, filter m and all later ones may be left out; and from the second,
     * for odd m, x_m and all later ones. These have m - 1 as their index too. */
    double filters_end[MOST_POWERS], powers_end[MOST_POWERS];
    double taps[MOST_POWERS][2 * MOST_RADIUS + 1][2];
    double feed[MOST_POWERS][MOST_POWERS];
} fold_filter;

/* Consecutive columns, with `halo` more at each end. Past them, up to a multiple of RUN_STEP, omega
 * must be positive and c finite. */
typedef struct {
    _Alignas(64) double omega[RUN_LENGTH + 2 * MOST_RADIUS];
    _Alignas(64) double c[RUN_LENGTH + 2 * MOST_RADIUS];
    size_t count; /* without the halo */
} fold_run;

/* How rows read a corner's cells. Row i is the sum over j < width of window[i width + j] times
 * re[i] Re X + im[i] Im X, where X is cell number cell[i] + j. Each array may be written and read
 * up to RUN_STEP rows past the last. */
typedef struct {
    size_t width; /* the window's, padded with zeros to whole registers */
    double *window, *re, *im;
    void *cell; /* uint64_t, in memory that may have been declared as doubles */
} row_table;

static inline row_table row_table_from(row_table t, size_t first)
{
    return (row_table){t.width, t.window + first * t.width, t.re + first, t.im + first,
                       (uint64_t *)t.cell + first};
}

/* Row r is Re[sqrt(2 / pi r) exp(i pi (r centre + turn)) X], with X read at cell r density. Cells
 * are numbered from `first_cell`. */
typedef struct {
    dd centre, density;
    double turn, first_cell;
} row_rule;

/* ---- Log bands */

enum {
    LOG_STEPS = 128, /* in an octave, so that what is left of a number is within 2^-8 of 1 */
    WINDOW_STEP = 4, /* a point's window is padded with zeros to a multiple of this */
    MODE_BLOCK = 8   /* modes are held as so many real parts, then as many imaginary parts */
};

/* Entry k is for the numbers nearest to 1 + k / LOG_STEPS. `log` is -log(inverse) + a shift. */
typedef struct {
    double inverse[LOG_STEPS + 1];
    double log_hi[LOG_STEPS + 1], log_lo[LOG_STEPS + 1];
} log_table;

/* The windows of consecutive points. That of point i is values[i stride] onwards, and starts at
 * cell[i], which counts modulo 2^32. */
typedef struct {
    uint32_t *cell;
    double *values;
    size_t stride, count;
} window_list;

/* Modes -reach to reach - 1, in blocks. `zero` points at the block that starts with mode 0. */
typedef struct {
    const double *profile_zero, *band_zero;
    size_t reach;
} mode_product;

#endif
