/* What the kernels need of a table. src/table/curve makes it. */
#ifndef HANKEL_SIMD_TABLE_DATA_H
#define HANKEL_SIMD_TABLE_DATA_H

#include "simd/runs.h"

enum {
    LOCAL_DEGREE = 9,               /* the highest of a local polynomial */
    LOCAL_REACH = LOCAL_DEGREE - 1, /* rows that it may take on one side of its interval */
    LOCAL_ROWS = RUN_LENGTH + 2 * LOCAL_REACH + 1
};

/* The rows around up to RUN_LENGTH intervals, of which the first starts at row LOCAL_REACH. Beyond
 * the table x is infinite, with the sign of that side, and f repeats its end value. */
typedef struct {
    double x[LOCAL_ROWS], f[LOCAL_ROWS];
    size_t intervals;
} local_rows;

/* The same quadrature rule on each of RUN_STEP spans, of which each lies in one interval of a
 * table. Over its interval t runs from 0 to 1, and node j of span i has t = start[i] + length[i]
 * places[j]. Its weight is number j RUN_STEP + i. */
typedef struct {
    size_t count;
    const double *places, *start, *length, *weights;
} span_nodes;

/* For each span, the weights on the four parts of its interval's `hermite` (table/curve/spline.h),
 * but for a factor. */
enum { SPAN_PARTS = 4 };
typedef struct {
    double parts[SPAN_PARTS][RUN_STEP], factors[RUN_STEP];
} span_weights;

#endif
