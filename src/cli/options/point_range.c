/* Reads, generates and recognises ranges of points. */
#include "cli/options/point_range.h"

#include "cli/message.h"
#include "cli/options/number.h"
#include "numeric/memory.h"

#include <math.h>
#include <string.h>

/* Points count as logarithmic when they span a decade and over a third of them lie below the
 * geometric mean of their ends. Logarithmic ones put half there, even ones a third at most. */
#define LEAST_LOGARITHMIC_RATIO 10.0
#define LEAST_SHARE_BELOW_MEAN (1.0 / 3)

static const char *range_fault(const char *text, point_range *range)
{
    if (!number_real(&text, ':', &range->first) || !number_real(&text, ':', &range->last) ||
        !number_count(&text, '\0', &range->count) || range->count == 0)
        return "expected lin:A:B:COUNT or log:A:B:COUNT, with a whole COUNT above 0";
    if (range->first < 0 || range->last < 0)
        return "points cannot be negative";
    if (range->logarithmic && (range->first == 0 || range->last == 0))
        return "a logarithmic range cannot reach 0";
    if (range->count == 1 && range->first != range->last)
        return "one point cannot be both ends";
    return NULL;
}

bool point_range_parse(const char *spec, point_range *range)
{
    const size_t prefix = strlen("lin:");
    *range = (point_range){.logarithmic = strncmp(spec, "log:", prefix) == 0};
    if (!range->logarithmic && strncmp(spec, "lin:", prefix) != 0)
        return true;
    const char *fault = range_fault(spec + prefix, range);
    if (fault)
        message_usage("--at %s: %s", spec, fault);
    return !fault;
}

double *point_range_generate(const point_range *range)
{
    double *points = memory_doubles(range->count);
    if (!points)
        return NULL;
    /* The extra digits make lin:0:1:11 hold 0.3, and log:1:1000:4 hold 100. */
    const long double from = range->logarithmic ? log10l(range->first) : range->first;
    const long double to = range->logarithmic ? log10l(range->last) : range->last;
    const size_t steps = range->count - 1;
    const double low = fmin(range->first, range->last);
    const double high = fmax(range->first, range->last);
    for (size_t i = 1; i < steps; i++) {
        const long double place = from + (to - from) * ((long double)i / (long double)steps);
        const double point = (double)(range->logarithmic ? exp10l(place) : place);
        points[i] = point < low ? low : point > high ? high : point;
    }
    points[0] = range->first;
    points[steps] = range->last;
    return points;
}

point_range point_range_survey(const double *points, size_t count)
{
    point_range range = {points[0], points[0], count, false};
    double least_positive = INFINITY;
    for (size_t i = 0; i < count; i++) {
        const double point = points[i];
        range.first = point < range.first ? point : range.first;
        range.last = point > range.last ? point : range.last;
        least_positive = point > 0 && point < least_positive ? point : least_positive;
    }
    if (range.last < LEAST_LOGARITHMIC_RATIO * least_positive)
        return range;
    const double mean = sqrt(least_positive) * sqrt(range.last);
    size_t below = 0;
    for (size_t i = 0; i < count; i++)
        below += points[i] > 0 && points[i] <= mean;
    range.logarithmic = below > 1 && (double)below > LEAST_SHARE_BELOW_MEAN * (double)count;
    if (range.logarithmic)
        range.first = least_positive;
    return range;
}

point_range point_range_reciprocal(point_range table, hankel_convention convention)
{
    const double unit = convention == HANKEL_CYCLES ? 2 * M_PI : 1;
    if (table.logarithmic)
        return (point_range){1 / table.last / unit, 1 / table.first / unit, table.count, true};
    const double spacing = (table.last - table.first) / (double)(table.count - 1);
    return (point_range){0, M_PI / unit / spacing, table.count, false};
}
