/* What the kernels need of a folded corner. src/method/corners/fold.h explains it. */
#ifndef HANKEL_SIMD_FOLD_DATA_H
#define HANKEL_SIMD_FOLD_DATA_H

#include "numeric/dd.h"
#include "simd/runs.h"

#include <stdint.h>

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

#endif
