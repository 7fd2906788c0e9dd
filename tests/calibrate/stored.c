/* The costs of storing entries, and of a folded corner's columns and rows. With P powers and T
 * taps, a column takes FOLD_MODE + P FOLD_POWER + T FOLD_TAP. */
#include "calibrate/calibrate.h"

#include "method/stored/stored_block.h"
#include "method/window.h"

#include <stdlib.h>

enum { SIDE = 512, VECTORS = 48, WIDTH = 16, FEW_POWERS = 4, MANY_POWERS = 8, REACH = 12 };

typedef struct {
    const bessel *j;
    points at;
    stored_block block;
    vector_set v;
} matrix_trial;

static void store(void *context)
{
    matrix_trial *t = context;
    stored_block_destroy(&t->block);
    needed(stored_block_create(&t->block, t->j, &t->at, &t->at, INFINITY, 1) ? t : NULL);
}

static void multiply(void *context)
{
    const matrix_trial *t = context;
    stored_block_add(&t->block, t->v, 1);
}

static void measure_matrix(const bessel *j)
{
    double *x = ramp(SIDE, 0.1, sqrt(M_PI * SIDE));
    double *in = ramp((size_t)SIDE * VECTORS, -1.0, 1.0);
    double *out = ramp((size_t)SIDE * VECTORS, 0.0, 0.0);
    matrix_trial t = {.j = j, .at = points_listed(x, NULL, SIDE), .v = {in, SIDE, out, SIDE, 1}};
    const double entries = (double)SIDE * SIDE;
    REPORT(COST_STORING_ENTRY, least_time(store, &t) / entries);
    REPORT(COST_CACHED_ENTRY, least_time(multiply, &t) / entries);
    t.v.count = VECTORS;
    REPORT(COST_STORED_PRODUCT, least_time(multiply, &t) / entries / VECTORS);
    stored_block_destroy(&t.block);
    free(x);
    free(in);
    free(out);
}

typedef struct {
    fold_run run;
    term_run modes;
    fold_filter filter;
    window w;
    const kernels *simd;
    points at;
    row_table rows;
    double *cells, *out;
} fold_trial;

static void fold(void *context)
{
    fold_trial *t = context;
    double sums[MOST_POWERS] = {0.0};
    points_read(&t->at, 0, t->at.count, t->run.omega, NULL);
    t->simd->fold(&t->filter, &t->run, sums, &t->modes);
    t->simd->pack(&t->w, 0.0, 1.0 / RUN_LENGTH, &t->modes, RUN_LENGTH, (double *[2]){t->out, NULL});
}

static double column_time(fold_trial *t, size_t powers, size_t filters)
{
    t->filter =
        (fold_filter){.powers = powers, .filters = filters, .halo = REACH, .least_omega = 1.0};
    for (size_t m = 0; m < MOST_POWERS; m++) {
        t->filter.radius[m] = REACH;
        t->filter.filters_end[m] = t->filter.powers_end[m] = INFINITY;
    }
    return least_time(fold, t) / RUN_LENGTH;
}

static void read_rows(void *context)
{
    const fold_trial *t = context;
    t->simd->read_rows(t->rows, RUN_LENGTH, 0, RUN_LENGTH + WIDTH,
                       (vector_set){t->cells, 0, t->out, 0, 1});
}

static void measure_fold(const kernels *simd)
{
    double *zeros = ramp((size_t)RUN_LENGTH * WIDTH, 0.0, 0.0);
    uint64_t first_cells[RUN_LENGTH];
    for (size_t i = 0; i < RUN_LENGTH; i++)
        first_cells[i] = i;
    fold_trial t = {.run.count = RUN_LENGTH,
                    .simd = simd,
                    .at = points_even(dd_of(1.0), dd_of(1.0), RUN_LENGTH + 2 * MOST_RADIUS, simd),
                    .rows = {WIDTH, zeros, zeros, zeros, first_cells},
                    .cells = zeros,
                    .out = ramp((size_t)2 * RUN_LENGTH, 0.0, 0.0)};
    window_fit(&t.w, (window_shape){2.0, WIDTH});
    const double few = column_time(&t, FEW_POWERS, 0);
    const double power = (column_time(&t, MANY_POWERS, 0) - few) / (MANY_POWERS - FEW_POWERS);
    REPORT(COST_FOLD_MODE, few - FEW_POWERS * power);
    REPORT(COST_FOLD_POWER, power);
    REPORT(COST_FOLD_TAP, (column_time(&t, FEW_POWERS, 2) - few) / (2 * (2 * REACH + 1)));
    REPORT(COST_READ_CELL, least_time(read_rows, &t) / RUN_LENGTH / WIDTH);
    free(zeros);
    free(t.out);
}

void measure_stored(const bessel *j)
{
    measure_matrix(j);
    measure_fold(bessel_kernels(j));
}
