/* Places a grid's points in a table, and reads the spline there. */
#include "task/spline/resample.h"

#include "numeric/memory.h"
#include "task/spline/spline.h"

#include <math.h>
#include <stdlib.h>

double resampler_memory(size_t rows, size_t count)
{
    return (double)count * sizeof(double) + splines_memory(rows, 1);
}

bool resampler_create(resampler *r, const double *where, size_t rows, const points *grid)
{
    *r = (resampler){.count = grid->count, .stations = memory_doubles(grid->count)};
    if (!r->stations || !spline_table_create(&r->table, where, rows, true, 0.0)) {
        return false;
    }
    points_read(grid, 0, r->count, r->stations, NULL);
    const double *x = r->table.knots.values;
    const double lowest = x[0] - (x[1] - x[0]);
    for (size_t n = 0; n < r->count; n++) {
        r->stations[n] = fmax(lowest, ldexp(r->stations[n], -r->table.exponent));
        r->covered += r->stations[n] <= x[r->table.knots.count - 1];
    }
    return true;
}

void resampler_destroy(resampler *r)
{
    spline_table_destroy(&r->table);
    free(r->stations);
}

bool resampler_apply(const resampler *r, spline_fitter *fit, const double *samples, double *values,
                     int *exponent)
{
    splines spline;
    if (!splines_create(&spline, &r->table, fit, samples, 1)) {
        return false;
    }
    splines_evaluate(&spline, r->stations, NULL, r->covered, values, 0);
    *exponent = spline.exponents[0];
    splines_destroy(&spline);
    for (size_t n = r->covered; n < r->count; n++) {
        values[n] = 0.0;
    }
    return true;
}
