/* What a batch of spans adds to a few rows of the matrix. A *span* is a tract, or the part of one
 * that a single Gauss rule covers. A lone node, or a tract's end, is a span of length 0. The rows
 * share the nodes and the powers of r, and the kernels take a batch's spans side by side. */
#ifndef HANKEL_TABLE_RULE_PIECEWISE_SPANS_H
#define HANKEL_TABLE_RULE_PIECEWISE_SPANS_H

#include "bessel/bessel.h"
#include "table/rule/piecewise/ends.h"
#include "table/rule/piecewise/near.h"

/* Up to a border in z the kernel is the near expansion, and beyond it Bessel's. */
typedef enum { NEAR_SIDE, FAR_SIDE, BOTH_SIDES } kernel_side;

static inline const power_split *split_of(const division *d, kernel_side side)
{
    return side == NEAR_SIDE ? &d->near_split : &d->sum_split;
}

/* What all rows share. */
typedef struct {
    const division *d;
    size_t near_terms;            /* an even number */
    double near[NEAR_MOST_TERMS]; /* G, as a Chebyshev series in 2 (z / near_reach)^2 - 1 */
    bessel *j[ENDS_PARTS];        /* the second is NULL if no end-point series can hold */
    ends series;                  /* only its mixes are set, for the most terms */
} span_kernel;

/* False when out of memory; destroy it even then. */
bool span_kernel_create(span_kernel *g, const division *d, const near_kernel *near);
void span_kernel_destroy(span_kernel *g);

/* More rows would save under a tenth of the time. */
enum { SPAN_MOST_ROWS = 16 };

/* Rows at ascending frequencies. */
typedef struct {
    size_t count;
    dd k[SPAN_MOST_ROWS];
    double border[SPAN_MOST_ROWS];              /* the r at which the near side ends */
    scaled factors[BOTH_SIDES][SPAN_MOST_ROWS]; /* of each side's split, in the row's unit */
    double *values, *leads, *trails; /* weights, by knot and then row; only the first for lines */
} span_rows;

/* Spans that ascend. */
typedef struct {
    size_t count;
    size_t nodes; /* the most that any of them needs */
    size_t interval[RUN_STEP];
    double start[RUN_STEP], length[RUN_STEP];
    double weight[RUN_STEP]; /* the length, a lone node's weight, or an end's r with its sign */
} span_batch;

enum { SPAN_MOST_POINTS = GAUSS_MOST_NODES * RUN_STEP };

/* One thread's scratch. `rules` starts as zeros. Node j of span i is number j RUN_STEP + i. */
typedef struct {
    argument_run runs[SPAN_MOST_POINTS / RUN_LENGTH];
    _Alignas(64) double weights[SPAN_MOST_POINTS];
    _Alignas(64) double values[SPAN_MOST_POINTS];
    _Alignas(64) span_weights sums[SPAN_MOST_ROWS];
    gauss_rules rules;
} span_room;

/* Each adds a batch to the rows, and empties it: by Gauss's rule, or by the end-point series. */
void spans_add(const span_kernel *g, span_batch *batch, span_room *room, const span_rows *rows);
void spans_add_ends(const span_kernel *g, span_batch *batch, span_room *room,
                    const span_rows *rows);

#endif
