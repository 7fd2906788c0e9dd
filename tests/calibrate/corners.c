/* The costs of a corner's columns and rows, from its kernels on one run; and its fixed costs. With
 * a window w wide, K terms and v vectors, a row takes
 * ROW + w WINDOW_CELL + K ROW_TERM + v w GATHER_CELL. */
#include "calibrate/calibrate.h"

#include "method/corners/corner.h"
#include "method/method.h"

#include <stdlib.h>

enum { NARROW = 8, WIDE = 16, CELLS = RUN_LENGTH + 4 * WIDE, TYPICAL_POINTS = 2000 };

/* The run's points are FIRST_POINT + i, one to a cell, as both omega and r. */
static const double FIRST_POINT = 100.0;

typedef struct {
    point_run run;
    term_run weights;
    const bessel *j;
    points at;
    cell_map map;
    term_set terms;
    window w;
    size_t vectors;
    double *in, *cells, *out;
} run_trial;

static void weigh(void *context)
{
    run_trial *t = context;
    points_read_run(&t->at, 0, &t->run);
    bessel_kernels(t->j)->weigh(&t->terms.basis, 0, &t->run, t->in, &t->weights);
    double *const pairs[2] = {t->out, t->out + (size_t)2 * RUN_LENGTH};
    bessel_kernels(t->j)->pack(&t->w, 0.0, 1.0 / RUN_LENGTH, &t->weights, RUN_LENGTH, pairs);
}

static void spread(void *context)
{
    run_trial *t = context;
    bessel_kernels(t->j)->spread(&t->w, t->map, &t->run, &t->weights, -WIDE, t->cells);
}

static void gather(void *context)
{
    run_trial *t = context;
    const row_weights weights = {.far = &bessel_data(t->j)->far,
                                 .terms = t->terms.basis.count,
                                 .inverse_omega = t->terms.inverse_omega,
                                 .drift = t->terms.drift,
                                 .factor = t->terms.factor,
                                 .centre = DD_INV_PI};
    const vector_set v = {t->cells, (size_t)CELLS * RECORD_LENGTH, t->out, RUN_LENGTH, t->vectors};
    points_read_run(&t->at, 0, &t->run);
    bessel_kernels(t->j)->gather(&t->w, t->map, &t->run, &weights, -WIDE, v);
}

static double point_time(run_trial *t, void (*work)(void *context), size_t width, size_t terms,
                         size_t vectors)
{
    window_fit(&t->w, (window_shape){2.0, width});
    terms_init(&t->terms, terms, FIRST_POINT, FIRST_POINT + RUN_LENGTH, NULL, 0.0);
    t->vectors = vectors;
    return least_time(work, t) / RUN_LENGTH;
}

static void measure_runs(const bessel *j)
{
    run_trial t = {.j = j,
                   .at = points_even(dd_of(1.0), dd_of(FIRST_POINT), RUN_LENGTH, bessel_kernels(j)),
                   .map = {FIRST_POINT, dd_of(1.0)},
                   .in = ramp(RUN_LENGTH, -1.0, 1.0),
                   .cells = ramp((size_t)MOST_GROUP * CELLS * RECORD_LENGTH, -1.0, 1.0),
                   .out = ramp((size_t)MOST_GROUP * RUN_LENGTH, 0.0, 0.0)};
    REPORT(COST_WEIGH, point_time(&t, weigh, WIDE, PASS_TERMS, 1));
    REPORT(COST_SPREAD_CELL, point_time(&t, spread, WIDE, PASS_TERMS, 1) / WIDE);

    const double wide = point_time(&t, gather, WIDE, PASS_TERMS, 1);
    const double narrow = point_time(&t, gather, NARROW, PASS_TERMS, 1);
    const double wide_vector =
        (point_time(&t, gather, WIDE, PASS_TERMS, MOST_GROUP) - wide) / (MOST_GROUP - 1);
    const double narrow_vector =
        (point_time(&t, gather, NARROW, PASS_TERMS, MOST_GROUP) - narrow) / (MOST_GROUP - 1);
    const double window_cell = ((wide - wide_vector) - (narrow - narrow_vector)) / (WIDE - NARROW);
    const double term = (wide - point_time(&t, gather, WIDE, 2, 1)) / (PASS_TERMS - 2);
    REPORT(COST_ROW, wide - wide_vector - WIDE * window_cell - PASS_TERMS * term);
    REPORT(COST_WINDOW_CELL, window_cell);
    REPORT(COST_GATHER_CELL, wide_vector / WIDE);
    REPORT(COST_ROW_TERM, term);
    free(t.in);
    free(t.cells);
    free(t.out);
}

typedef struct {
    const bessel *j;
    region area;
    plan_cache cache;
    corner *planned;
    vector_set v;
    workspace space;
} corner_trial;

/* Plans the corner afresh, with nothing that an earlier plan could have left. */
static void plan(void *context)
{
    corner_trial *t = context;
    corner_destroy(t->planned);
    cache_empty(&t->cache);
    const design_rules rules = {0.0, SUM_ERROR_FLOOR, {1.0, 1, false}, (size_t)1 << 20};
    const corner_design design = design_corner(&rules, &t->area);
    t->planned = needed(corner_create(&design, &t->area, t->j, &t->cache));
}

static void run(void *context)
{
    const corner_trial *t = context;
    passes_add(t->planned, t->v, &t->space);
}

static void measure_fixed_costs(const bessel *j)
{
    /* As dense as a DHT's points, from z = 1,000. */
    double *x = ramp(TYPICAL_POINTS, sqrt(1e3), sqrt(M_PI * TYPICAL_POINTS));
    double *out = ramp(TYPICAL_POINTS, 0.0, 0.0);
    const side all = side_of(points_listed(x, NULL, TYPICAL_POINTS), 0);
    const side few = side_before(&all, 2);
    corner_trial t = {.j = j, .area = {few, few, true}, .v = {x, 0, out, 0, 1}};
    plan(&t);
    t.space = (workspace){.shared = ramp(passes_shared(t.planned), 0.0, 0.0),
                          .scratch = {ramp(passes_scratch(t.planned), 0.0, 0.0), 0, 1}};
    REPORT(COST_CORNER_PASS,
           least_time(run, &t) / ceil((double)t.planned->design.terms / PASS_TERMS));

    t.area = (region){all, all, true};
    REPORT(COST_CORNER_PLAN, least_time(plan, &t));
    corner_destroy(t.planned);
    cache_empty(&t.cache);
    free(t.space.shared);
    free(t.space.scratch.start);
    free(x);
    free(out);
}

void measure_corners(const bessel *j)
{
    measure_runs(j);
    measure_fixed_costs(j);
}
