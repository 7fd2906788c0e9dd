/* The table of vector kernels. The sources in kernels/ are built once for each instruction set, and
 * the headers included below describe their data. Angles are in half-turns: a stands for pi a. */
#ifndef HANKEL_SIMD_KERNELS_H
#define HANKEL_SIMD_KERNELS_H

#include "numeric/dd.h"
#include "simd/abel_data.h"
#include "simd/bessel_data.h"
#include "simd/fft_data.h"
#include "simd/filter_data.h"
#include "simd/matrix_data.h"
#include "simd/multilevel_data.h"
#include "simd/runs.h"
#include "simd/table_data.h"

#include <stdbool.h>
#include <stddef.h>

enum { BARYCENTRIC_NODES = 48, PANEL_NODES = 32 };

typedef struct kernels {
    const char *name;
    size_t lanes; /* doubles in a register */

    /* ---- Points, Bessel values and direct sums */

    /* Writes scale t_i for i < count. Without `roots`, t_i = first + i + offset. With it, t_i
     * solves t + p(pi t) = first + i + offset, so that pi t_i is a root. `lo` may be NULL. */
    void (*generate)(size_t first, size_t count, dd offset, dd scale, const expansion *roots,
                     double *hi, double *lo);

    /* Completes a run whose x is set. */
    void (*prepare)(argument_run *run);

    /* values[i] = J_nu(r x_i); `values` has room for RUN_LENGTH. */
    void (*bessel)(const bessel_table *table, dd r, const argument_run *run, double *values);

    /* Adds the slab's product with each v.in to v.out, and the rounding of that last addition to
     * errors + v errors_stride. Before it, no product is rounded more than 14 times. */
    void (*add_products)(const slab *a, vector_set v, double *errors, size_t errors_stride);

    /* The largest magnitude, which is not finite if any value is not. */
    double (*largest)(const double *values, size_t count);

    /* The sum, rounded once. */
    double (*total)(const double *c, size_t count);
    /* Adds the shelf's product with each v.in to v.out. */
    void (*add_shelf)(const shelf *a, vector_set v);

    /* ---- Vectors, item by item. No result of a multiplication is -0. */

    /* out = in by factor, where `by` may be NULL, and `out` may be `in`. */
    void (*scale)(const double *in, const double *by, double factor, size_t count, double *out);

    /* out = in / by, where `out` may be `in`. */
    void (*divide)(const double *in, const double *by, size_t count, double *out);

    /* g[i] becomes g[i + 1] / 2 - (g[i] + g[i + 2]) / 4, for i < count. */
    void (*difference_twice)(double *g, size_t count);

    /* From `count` complex numbers to their parts; and back, times a factor. */
    void (*separate)(const double *pairs, size_t count, double *re, double *im);
    void (*join)(const double *re, const double *im, double factor, size_t count, double *pairs);

    /* ---- FFTs */

    /* `in` may be `out` if the pass has one group. */
    void (*run_fft_pass)(const fft_pass *pass, const double *in, double *out);

    /* Writes exp(i pi (first + i step) / denominator) for i < count, where the numerators are
     * whole numbers from 0 to 2 denominator. */
    void (*unit_roots)(double first, double step, double denominator, size_t count, double *out);

    /* out[k stride + i] = in[k pitch + i] fine[k count + i] coarse[k], in complex numbers, for
     * k < rows and i < count, a multiple of 4. */
    void (*twiddle)(const double *in, size_t pitch, const double *fine, const double *coarse,
                    size_t rows, size_t count, double *out, size_t stride);

    /* ---- Panels */

    /* out = matrix in, for a square matrix of even size whose columns are MOST_NODES apart. */
    void (*multiply)(const double *matrix, size_t size, const double *in, double *out);

    /* With y_i = (x_i - map.origin) map.density.hi: adds c_i T_j(y_i) to sum j, for j < nodes;
     * and adds the sum over j of series[j] T_j(y_i) to out[i]. `nodes` is even. */
    void (*add_moments)(const point_run *x, const double *c, cell_map map, size_t nodes,
                        moment_sums *sums);
    void (*add_series)(const point_run *x, const double *series, cell_map map, size_t nodes,
                       double *out);

    /* ---- Corners, in the order of use */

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

    /* Adds to item i of each v.out the real part of the weighted terms, read under the window at
     * r_i. Each v.in is records, which start at cell `first` and cover every point's window. A
     * record holds, for each pair, its transform at the cell and at minus the cell. If there is
     * one pair only, vectors 2i and 2i + 1 share the records of 2i, a half each. */
    void (*gather)(const window *w, cell_map map, const point_run *r, const row_weights *weights,
                   double first, vector_set v);

    /* ---- Tables */

    /* Adds the sum over t of taps[t] in[i + t] to out[i], for i < count, a multiple of RUN_STEP. */
    void (*convolve)(const double *taps, size_t tap_count, const double *in, size_t count,
                     double *out);

    /* Integrates the values, laid out as the nodes' weights, against a spline's polynomials. */
    void (*weigh_spans)(const span_nodes *nodes, const double *values, span_weights *out);

    /* Adds one part of span i < count of each of `width` rows, times its factor, to
     * out[intervals[i] width + row]. */
    void (*add_spans)(const span_weights *rows, size_t width, size_t part, const size_t *intervals,
                      size_t count, double *out);

    /* Sets each interval's rise and doubt, as table/curve/midpoints.h has them. */
    void (*midpoints)(const local_rows *rows, double *rises, double *doubts);

    /* ---- The Abel transform */

    /* 1 / sqrt((below + width t) (above + width t)) at each t. */
    void (*abel)(const nodal *t, double below, double above, double width, nodal *out);

    /* out[j] is polynomial j, or its slope, at the points; times their `factors` unless NULL. */
    void (*lagrange)(const lagrange_basis *basis, bool slopes, const nodal *points,
                     const nodal *factors, nodal *out);

    /* ---- Folded corners, in the order of use; `pack` serves them too */

    /* Makes a run's modes, with their real parts as term 0 and their imaginary parts as term 1. The
     * running `sums` go from its last mode to the one below its first. */
    void (*fold)(const fold_filter *f, const fold_run *run, double *sums, term_run *modes);

    /* The same for `count` modes that have no columns, and are therefore real. */
    void (*fold_fade)(const fold_filter *f, size_t count, double *sums, double *out);

    /* Fills the table with `count` rows of the run from `first` on, a multiple of RUN_STEP. */
    void (*place_rows)(const window *w, const row_rule *rule, const point_run *r, size_t first,
                       size_t count, row_table table);

    /* Adds `count` rows to each v.out. Each v.in has the real parts of the cells from number
     * `first_cell` on, and `plane` doubles later their imaginary parts. */
    void (*read_rows)(row_table table, size_t count, size_t first_cell, size_t plane, vector_set v);

    /* ---- Log bands, in the order of use */

    /* Replaces each x by (log(scale x) + the table's shift) density, for 1 <= scale x <= 2. The
     * logarithm is within 2e-23. */
    void (*band_place)(const log_table *table, dd scale, dd density, point_run *x);

    /* Fills the list with the windows of its first points, which are given in cells. */
    void (*band_windows)(const window *w, const point_run *places, window_list list);

    /* Adds c_i times window i to `cells`, which start at cell `first` and reach 8 past every
     * window. Unless `errors` is NULL, it keeps the sums' rounding errors there, and makes up for
     * them. */
    void (*band_spread)(window_list list, const double *c, uint32_t first, double *cells,
                        double *errors);

    /* Writes the complex numbers (re_i + i im_i) times turn i or, unless `each`, times turn 0. `im`
     * may be NULL. Here and below, counts are multiples of 8. */
    void (*band_lift)(const double *re, const double *im, const double *turns, bool each,
                      size_t count, double *out);

    /* out[i] is one over a window's transform, where width xi / 2 is (first + i) scale. */
    void (*band_factors)(double beta, double first, double scale, size_t count, double *out);

    /* Takes modes q = -reach .. reach - 1 from an FFT's result, times factors[q], into blocks. */
    void (*band_split)(const double *in, size_t length, size_t reach, const double *factors,
                       double *zero);

    /* Makes an FFT's input: mode q is factors[q] times the sum, over the products that reach it, of
     * the band's mode times the conjugate of the profile's. The reaches descend. */
    void (*band_products)(const mode_product *products, size_t count, const double *factors,
                          size_t length, double *out);

    /* Writes the real parts of in_i times the turns, as band_lift has them. */
    void (*band_project)(const double *in, const double *turns, bool each, size_t count,
                         double *out);

    /* Adds to out[i] the sum of `cells` under window i. They are as for band_spread. */
    void (*band_gather)(window_list list, const double *cells, uint32_t first, double *out);

    /* ---- The log rule */

    /* Sets `size` and `turns` from `tau`, which is (first + i) spacing, for first >= RUN_STEP.
     * `log_centre` is log tau at i = RUN_STEP / 2. */
    void (*gamma_ratios)(const gamma_series *g, double first, dd spacing, dd log_centre,
                         spectrum_run *run);

    /* erfc(x_i + iy) for i < RUN_STEP, within a few 1e-16 of (1 + |z|^2) times the larger of 1 and
     * |exp(-z^2)|. */
    void (*erfc)(const double *x, double y, double *re, double *im);

    /* Sets RUN_STEP complex numbers to the conjugate of the product of all the factors. */
    void (*spectrum)(const spectrum_run *run, window_undoing w, double factor, double *pairs);

    /* Adds the filter's sums over the samples below each of `count` to `out`, unless that is NULL.
     * `count` is a multiple of GEOMETRIC_GROUP. totals[m] is the sum of kept_m^d times the sample d
     * below: on entry below the first, and on return below the one that follows the last. */
    void (*look_back)(const geometric_filter *f, const double *in, size_t count, double *totals,
                      double *out);

    /* With n = doubles / 2 and y_k = conj z_(n-k), sets out_k to (z_k + y_k + i w_k (y_k - z_k)) /
     * 2 for k < n, where w is `turns`. If it `swaps`, y and z change places. */
    void (*mirror)(const double *z, const double *turns, bool swaps, size_t doubles, double *out);

    /* Sets `sum`, which may be `a`, to the sum over s < count of conj(a_s) b_s, item by item. a_s
     * starts at a + s stride, and holds complex numbers in `doubles` doubles, a multiple of 8. */
    void (*correlate)(const double *a, const double *b, size_t stride, size_t count, size_t doubles,
                      double *sum);

    /* values[i] is the sum of `cells` under the window at x_i, counted in cells. They cover every
     * point's window, and `values` has room for RUN_LENGTH. */
    void (*interpolate)(const window *w, const double *cells, const point_run *x, double *values);

    /* out[i] is the polynomial through the BARYCENTRIC_NODES ascending nodes and values from
     * firsts[i] on, at points[i]. It is not finite on a node. */
    void (*barycentric)(const double *weights, const double *nodes, const double *values,
                        const size_t *firsts, const double *points, size_t count, double *out);

    /* ---- Other kernels of a transform. Each array has PANEL_NODES items. */

    /* Adds weights[i] times each node's Lagrange polynomial at x[i] to that node's sum. */
    void (*add_lagrange)(const double *nodes, const double *barycentric, const double *x,
                         const double *weights, double *sums);

    /* Multiplies `out` by Gegenbauer's polynomial C^excess, over its value at 1, at angles that lie
     * close together. */
    void (*gegenbauer)(size_t degree, double excess, const double *cosines, const double *sines,
                       double *out);
} kernels;

/* The widest kernels that the processor runs, or those that HANKEL_SIMD names; NULL if it names
 * none that run here. */
const kernels *kernels_select(void);

#endif
