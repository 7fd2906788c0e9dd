/* Feeds the kernel that settles each interval (simd/kernels/midpoints.c), side by side. */
#include "table/curve/midpoints.h"

#include "numeric/call.h"
#include "numeric/memory.h"

#include <math.h>
#include <string.h>

/* The rows around the intervals from `first` on, of the side from knot `side` to before `end`. */
static void take_rows(local_rows *rows, const double *x, const double *f, size_t side, size_t first,
                      size_t end)
{
    const size_t missing = LOCAL_REACH - size_min(LOCAL_REACH, first - side);
    const size_t from = first + missing - LOCAL_REACH;
    const size_t count = size_min(LOCAL_ROWS - missing, end - from);
    rows->intervals = size_min(RUN_LENGTH, end - 1 - first);
    for (size_t i = 0; i < missing; i++) {
        rows->x[i] = -INFINITY;
        rows->f[i] = f[side];
    }
    memcpy(rows->x + missing, x + from, count * sizeof *x);
    memcpy(rows->f + missing, f + from, count * sizeof *f);
    for (size_t i = missing + count; i < LOCAL_ROWS; i++) {
        rows->x[i] = INFINITY;
        rows->f[i] = f[end - 1];
    }
}

void midpoints_find(const spline_table *table, const double *values, double *rises, double *doubts)
{
    for (size_t side = 0, end = 0; side < table->knots.count; side = end) {
        end = spline_side_end(table, side);
        for (size_t first = side; first + 1 < end && !call_cancelled(); first += RUN_LENGTH) {
            local_rows rows;
            take_rows(&rows, table->knots.values, values, side, first, end);
            table->simd->midpoints(&rows, rises + first, doubts + first);
        }
        rises[end - 1] = doubts[end - 1] = 0.0; /* the jump's own interval */
    }
}
