/* Checks, sorts and scales the points of a table. */
#include "table/curve/table.h"

#include "bessel/range.h"
#include "numeric/repeats.h"
#include "numeric/scaled.h"

#include <math.h>
#include <string.h>

/* The least distance between two points, as a share of the largest point. A spline can exceed its
 * samples by the inverse square of this, which leaves them 100 of a double's 308 decades. */
#define LEAST_GAP 1e-100

/* A spline's swing falls by 0.27 from one even interval to the next. It cannot grow while the
 * interval's weight, and its own length, together grow by less than this. */
#define SAFE_GROWTH 2.0

const char *spline_table_fault(const double *where, size_t count)
{
    const char *fault = range_points_fault(where, count);
    if (fault) {
        return fault;
    }
    if (count < 2) {
        return "a table needs at least two rows";
    }
    repeats seen;
    if (!repeats_find(where, count, &seen)) {
        return "there is not enough memory to sort the table";
    }
    if (seen.found) {
        return "a point of the table is repeated; only a jump may do that, as two neighbouring "
               "rows of a table that ascends or descends";
    }
    if (seen.least_gap / kernels_select()->largest(where, count) < LEAST_GAP) {
        return "two points of the table are closer than 1e-100 of its largest";
    }
    return NULL;
}

/* Sorting keeps equal points in their order, which for a descending table puts the value from above
 * first. A table that has jumps and had to be sorted did descend. */
static void turn_jumps(sorted_list *knots)
{
    for (size_t i = 1; knots->origin && i < knots->count; i++) {
        if (knots->values[i] == knots->values[i - 1]) {
            const uint32_t above = knots->origin[i - 1];
            knots->origin[i - 1] = knots->origin[i];
            knots->origin[i] = above;
        }
    }
}

static void drop_outer_jumps(spline_table *table)
{
    sorted_list *knots = &table->knots;
    if (knots->values[knots->count - 1] == knots->values[knots->count - 2]) {
        knots->count--;
    }
    if (knots->values[0] == knots->values[1]) {
        table->skipped = 1;
        knots->count--;
        memmove(knots->values, knots->values + 1, knots->count * sizeof *knots->values);
    }
}

static void scale_knots(spline_table *table)
{
    double *x = table->knots.values;
    const size_t count = table->knots.count;
    table->exponent = scaled_take_exponent(x, count, x[count - 1], x);
    table->least_gap = x[count - 1];
    for (size_t i = 1; i < count; i++) {
        if (x[i] == x[i - 1]) {
            table->jumps++;
        } else if (x[i] - x[i - 1] < table->least_gap) {
            table->least_gap = x[i] - x[i - 1];
        }
    }
}

bool spline_table_create(spline_table *table, const double *where, size_t count, bool cubic)
{
    *table = (spline_table){.rows = count, .cubic = cubic, .simd = kernels_select()};
    sorted_list knots;
    if (!sorted_create(&knots, where, count)) {
        return false;
    }
    turn_jumps(&knots);
    table->knots = knots;
    drop_outer_jumps(table);
    scale_knots(table);
    return true;
}

void spline_table_destroy(spline_table *table)
{
    sorted_destroy(&table->knots);
}

spline_table spline_table_view(const spline_table *table, bool cubic)
{
    spline_table view = *table;
    view.rows = table->knots.count;
    view.knots.origin = NULL;
    view.skipped = 0;
    view.cubic = cubic;
    return view;
}

size_t spline_side_end(const spline_table *table, size_t first)
{
    const sorted_list *knots = &table->knots;
    size_t end = table->jumps > 0 ? first + 1 : knots->count;
    while (end < knots->count && knots->values[end] > knots->values[end - 1]) {
        end++;
    }
    return end;
}

size_t spline_interval(const spline_table *table, double x)
{
    size_t first = 0;
    size_t last = table->knots.count - 1;
    while (last - first > 1) {
        const size_t middle = first + (last - first) / 2;
        if (table->knots.values[middle] <= x) {
            first = middle;
        } else {
            last = middle;
        }
    }
    return first;
}

bool spline_is_uneven(const spline_table *table, double power)
{
    const double *x = table->knots.values;
    const double safe = pow(SAFE_GROWTH, 1.0 / (fabs(power) + 2.0));
    for (size_t i = 2; i < table->knots.count; i++) {
        const double below = x[i - 1] - x[i - 2];
        const double above = x[i] - x[i - 1];
        if (below > 0.0 && above > 0.0 && (above > safe * below || below > safe * above))
            return true;
    }
    return false;
}
