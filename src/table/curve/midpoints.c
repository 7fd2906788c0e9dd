/* Feeds the kernel that settles each interval (simd/kernels/midpoints.c), side by side. */
#include "table/curve/midpoints.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/scaled.h"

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

static void settle_side(midpoints *m, const spline_table *table, size_t side, size_t end)
{
    for (size_t first = side; first + 1 < end && !call_cancelled(); first += RUN_LENGTH) {
        local_rows rows;
        take_rows(&rows, table->knots.values, m->values, side, first, end);
        table->simd->midpoints(&rows, m->rise + first, m->doubt + first);
    }
    m->rise[end - 1] = m->doubt[end - 1] = 0.0; /* the jump's own interval */
}

bool midpoints_create(midpoints *m, const spline_table *table, const double *values)
{
    const size_t count = table->knots.count;
    m->values = memory_array(count, MIDPOINT_BYTES);
    if (!m->values)
        return false;
    m->rise = m->values + count;
    m->doubt = m->rise + count;
    m->spline = m->doubt + count;
    m->exponent =
        scaled_take_exponent(values, count, table->simd->largest(values, count), m->values);
    double *leads = m->spline, *trails = m->rise;
    const bool fitted = splines_fit(table, spline_fit, m->values, leads, trails);
    for (size_t i = 0; fitted && i < count; i++)
        m->spline[i] = (leads[i] - trails[i]) / 8.0;
    for (size_t side = 0, end = 0; side < count; side = end) {
        end = spline_side_end(table, side);
        settle_side(m, table, side, end);
    }
    if (fitted && !call_cancelled())
        return true;
    midpoints_destroy(m);
    return false;
}

void midpoints_destroy(midpoints *m)
{
    memory_free(m->values);
    m->values = NULL;
}
