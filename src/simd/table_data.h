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

#endif
