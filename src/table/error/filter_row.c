/* The series serves up to where the window lies wholly on the taps. */
#include "table/error/filter_row.h"

#include "bessel/points.h"
#include "numeric/memory.h"
#include "table/rule/log/row.h"

#include <string.h>

bool filter_rows_create(filter_rows *rows, const log_rule *rule)
{
    const filter *w = &rule->weights;
    const window_shape shape = log_rule_window(rule);
    *rows =
        (filter_rows){rule, rule->lattice, memory_zeroed(w->length + shape.width, sizeof(double))};
    rows->lattice.stored = NULL;
    return rows->taps && lattice_store(&rows->lattice) &&
           filter_sample(&(filter_sampling){w, w->low, &shape, rule->threads}, rows->taps);
}

void filter_rows_destroy(filter_rows *rows)
{
    memory_free(rows->lattice.stored);
    memory_free(rows->taps);
}

/* The first of the lattice's points that is at or above a place among the taps. */
static size_t point_at(const filter_rows *rows, double first_place, double place)
{
    return (size_t)fmin(fmax(ceil(0.5 * (place - first_place)), 0.0), (double)rows->lattice.count);
}

/* Sets W at all the lattice's points, for a frequency above 0. */
static void read_filter(const filter_rows *rows, double k, double *row)
{
    const log_rule *rule = rows->rule;
    const filter *w = &rule->weights;
    const double origin = log_rule_origin(rule, k);
    const double first_place = 2.0 * (origin - w->low) / w->step;
    const size_t first = point_at(rows, first_place, 0.5 * (double)rule->reader.width + 1.0);
    const size_t end = point_at(rows, first_place, (double)w->length);
    log_row_series(w, origin, 0, (ptrdiff_t)first, row);
    for (size_t n = first; n < end; n += RUN_LENGTH) {
        _Alignas(64) double values[RUN_LENGTH];
        const points places = points_listed(values, NULL, size_min(RUN_LENGTH, end - n));
        for (size_t i = 0; i < places.count; i++)
            values[i] = first_place + 2.0 * (double)(n + i);
        point_run x;
        points_read_run(&places, 0, &x);
        rule->simd->interpolate(&rule->reader, rows->taps, &x, values);
        memcpy(row + n, values, x.count * sizeof *row);
    }
    memory_zero(row + end, rows->lattice.count - end, 1);
}

bool filter_row(const filter_rows *rows, double k, double *weights, scaled *unit)
{
    const log_lattice *lattice = &rows->lattice;
    const filter *w = &rows->rule->weights;
    double *row = memory_doubles(lattice->count);
    if (!row)
        return false;
    if (k > 0.0)
        read_filter(rows, k, row);
    for (size_t n = 0; k == 0.0 && n < lattice->count; n++)
        row[n] = w->kernel.order == 0.0 ? w->step : 0.0;
    const int top = lattice_transpose(lattice, row, weights);
    *unit = scaled_of_wide(wide_ldexp(w->kernel.unit, top));
    memory_free(row);
    return true;
}
