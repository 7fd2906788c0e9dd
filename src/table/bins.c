/* Cuts the table into bins, and weighs each interval at its middle. */
#include "table/bins.h"

#include "numeric/call.h"
#include "numeric/memory.h"

/* Neighbouring fourth differences of noise have a correlation of -0.8, and those of a function that
 * the rows resolve nearly 1. It takes some rows to tell. */
#define NOISE_CORRELATION (-0.5)
enum { LEAST_NOISE_ROWS = 12 };

/* A step or a kink alternates too, but in a few rows only. The square of the mean modulus over the
 * mean square tells them apart: for noise it is 0.64. */
#define NOISE_SPREAD 0.35

static double middle_of(const double *x, size_t interval)
{
    return fmax(0.5 * x[interval] + 0.5 * x[interval + 1], 0x1p-1074);
}

static table_bin fill_bin(const integral *whole, size_t first, double *weights)
{
    const double *x = whole->table.knots.values;
    const double limit = exp(BIN_WIDTH) * middle_of(x, first);
    size_t end = size_max(first + 1, spline_interval(&whole->table, limit));
    while (end + 1 < whole->table.rows && middle_of(x, end) <= limit)
        end++;
    const double r = sqrt(middle_of(x, first)) * sqrt(middle_of(x, end - 1));
    const double gap = fmax((x[end] - x[first]) / (double)(end - first), whole->table.least_gap);
    const power_law law = power_law_of(dd_of(whole->kernel.power));
    for (size_t i = first; i < end; i++) {
        const double from = x[i] > whole->range.from ? x[i] : whole->range.from;
        const double to = x[i + 1] < whole->range.to ? x[i + 1] : whole->range.to;
        weights[i] =
            (to > from ? to - from : 0.0) / gap * power_law_plain(&law, dd_of(middle_of(x, i) / r));
    }
    return (table_bin){first, end, log(r), log(gap), log(gap) + whole->kernel.power * log(r)};
}

table_bins *bins_create(const integral *whole)
{
    const double *x = whole->table.knots.values;
    const size_t intervals = whole->table.rows - 1;
    const double span = log(x[intervals]) - log(middle_of(x, 0));
    table_bins *bins = memory_zeroed(1, sizeof *bins);
    if (!bins)
        return NULL;
    bins->items = memory_array((size_t)(span / BIN_WIDTH) + 2, sizeof *bins->items);
    bins->weights = memory_doubles(intervals);
    for (size_t first = 0; bins->items && bins->weights && !call_cancelled(); bins->count++) {
        if (first == intervals)
            return bins;
        bins->items[bins->count] = fill_bin(whole, first, bins->weights);
        bins->most_log_weight =
            fmax(first ? bins->most_log_weight : -INFINITY, bins->items[bins->count].log_weight);
        first = bins->items[bins->count].end;
    }
    bins_destroy(bins);
    return NULL;
}

void bins_destroy(table_bins *bins)
{
    if (bins) {
        memory_free(bins->items);
        memory_free(bins->weights);
    }
    memory_free(bins);
}

double bins_sum(const table_bins *bins, const table_bin *bin, const double *x)
{
    double sum = 0.0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = bin->first; i < bin->end; i++)
        sum += bins->weights[i] * fabs(x[i]);
    return sum;
}

/* Around a row that has two others on each side. */
static inline double fourth_difference(const double *f)
{
    return 0.125 * (f[-2] + f[2]) - 0.5 * (f[-1] + f[1]) + 0.75 * f[0];
}

/* Near an end the differences are one-sided. They show a cusp there less, and count 8 times. */
double bins_roughness(const table_bins *bins, const table_bin *bin, const double *values)
{
    const size_t last = bins->items[bins->count - 1].end;
    if (last < 4)
        return INFINITY;
    const size_t from = size_max(bin->first, 2), to = size_min(bin->end, last - 1);
    double sum = 0.0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = from; i < to; i++)
        sum += bins->weights[i] * fabs(fourth_difference(values + i));
    for (size_t i = bin->first; i < size_min(2, bin->end); i++)
        sum += 8.0 * bins->weights[i] * fabs(fourth_difference(values + 2));
    if (bin->end == last)
        sum += 8.0 * bins->weights[last - 1] * fabs(fourth_difference(values + last - 2));
    return sum;
}

double bins_noise(const table_bins *bins, const table_bin *bin, const double *values)
{
    const size_t to = size_min(bin->end, bins->items[bins->count - 1].end - 2);
    if (bin->first < 2 || bin->first + LEAST_NOISE_ROWS > to)
        return 0.0;
    double sum = 0.0, squares = 0.0, products = 0.0;
#pragma omp simd reduction(+ : sum, squares, products)
    for (size_t i = bin->first; i < to; i++) {
        const double own = bins->weights[i] * fourth_difference(values + i);
        sum += fabs(own);
        squares += own * own;
        products += own * bins->weights[i] * fourth_difference(values + i + 1);
    }
    const bool is_spread = sum * sum > NOISE_SPREAD * (double)(to - bin->first) * squares;
    return is_spread && products < NOISE_CORRELATION * squares ? sqrt(squares) : 0.0;
}

double bins_log_total(const table_bins *bins, bin_measure *measure, const double *values)
{
    double total = 0.0;
    for (const table_bin *bin = bins->items; bin < bins->items + bins->count; bin++)
        total += exp(bin->log_weight - bins->most_log_weight) * measure(bins, bin, values);
    return log(total) + bins->most_log_weight;
}
