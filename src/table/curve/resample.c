/* Places a grid's points in a table, and reads the spline there. */
#include "table/curve/resample.h"

#include "numeric/memory.h"
#include "table/curve/weights.h"

#include <math.h>

/* A stretch below the table gets rows if it is this share of the first knot or more, and that knot
 * this share of the last. Their gaps are then within a table's limit. */
#define LEAST_STRETCH 1e-6
#define LEAST_FIRST_KNOT 1e-90

/* How far down the first cubic is trusted. */
static double lowest_station(const spline_table *table)
{
    const double *x = table->knots.values;
    return x[0] - (x[1] - x[0]);
}

double resampler_memory(size_t rows, size_t count)
{
    return (double)count * sizeof(double) + splines_memory(rows, 0) +
           (double)rows * SPLINE_WEIGHT_BYTES;
}

bool resampler_create(resampler *r, const double *where, size_t rows, const points *grid)
{
    *r = (resampler){.count = grid->count, .stations = memory_doubles(grid->count)};
    if (!r->stations || !spline_table_create(&r->table, where, rows, true)) {
        return false;
    }
    points_read(grid, 0, r->count, r->stations, NULL);
    const double *x = r->table.knots.values;
    const double lowest = lowest_station(&r->table);
    for (size_t n = 0; n < r->count; n++) {
        r->stations[n] = fmax(lowest, ldexp(r->stations[n], -r->table.exponent));
        r->covered += r->stations[n] <= x[r->table.knots.count - 1];
    }
    return true;
}

void resampler_destroy(resampler *r)
{
    spline_table_destroy(&r->table);
    memory_free(r->stations);
}

bool resampler_apply(const resampler *r, spline_fitter *fit, const double *samples, double *values,
                     int *exponent)
{
    splines spline;
    if (!splines_create(&spline, &r->table, fit, samples, 1)) {
        return false;
    }
    splines_evaluate(&spline, 0, r->stations, NULL, r->covered, values);
    *exponent = spline.exponents[0];
    splines_destroy(&spline);
    for (size_t n = r->covered; n < r->count; n++) {
        values[n] = 0.0;
    }
    return true;
}

bool resampler_transpose(const resampler *r, const double *values, scaled factor, double *samples)
{
    return spline_weigh_points(&r->table, r->stations, NULL, r->covered, values, factor, samples);
}

bool resampler_rows_below(const resampler *r, const double *samples, double *where, double *values,
                          size_t *count)
{
    const double first = r->table.knots.values[0];
    *count = 0;
    if (first < LEAST_FIRST_KNOT) {
        return true;
    }
    double held = lowest_station(&r->table); /* up to here */
    held = held < LEAST_STRETCH * first ? 0.0 : first - held < LEAST_STRETCH * first ? first : held;
    if (held > 0.0) {
        where[(*count)++] = held;
        where[(*count)++] = held;
    }
    for (size_t i = 0; held < first && i < SPLINE_TERMS; i++) {
        where[(*count)++] =
            i == 0 ? held
                   : first - (first - held) * (double)(SPLINE_TERMS - 1 - i) / (SPLINE_TERMS - 1);
    }
    splines spline;
    if (!splines_create(&spline, &r->table, spline_fit, samples, 1)) {
        return false;
    }
    splines_evaluate(&spline, 0, where, NULL, *count, values);
    where[0] = 0.0;
    for (size_t i = 0; i < *count; i++) {
        where[i] = ldexp(where[i], r->table.exponent);
        values[i] = ldexp(values[i], spline.exponents[0]);
    }
    splines_destroy(&spline);
    return true;
}
