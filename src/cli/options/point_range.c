/* Reads, generates and recognises ranges of points. */
#include "cli/options/point_range.h"

#include "cli/options/number.h"
#include "numeric/dd_functions.h"
#include "numeric/memory.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

/* Points count as logarithmic when they span a decade and over a third of them lie below the
 * geometric mean of their ends. Logarithmic ones put half there, even ones a third at most. */
#define LEAST_LOGARITHMIC_RATIO 10.0
#define LEAST_SHARE_BELOW_MEAN (1.0 / 3)

/* A point is the first of its block, plus or times an offset from a table. So no rounding errors
 * pile up, and a million points need only some thousands of exponentials. */
enum { BLOCK_POINTS = 512 };

enum { LONGEST_SUGGESTION = 128 }; /* three numbers of full precision */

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

/* The count of numbers in "0,1,2.5", which go to `points` unless that is NULL; 0 if it is no such
 * list. */
static size_t read_list(const char *text, double *points, bool *has_negative)
{
    for (size_t count = 0;; count++) {
        double point = 0;
        const bool is_last = strchr(text, ',') == NULL;
        if (!number_real(&text, is_last ? '\0' : ',', &point))
            return 0;
        *has_negative |= point < 0;
        if (points)
            points[count] = fabs(point); /* -0 is 0 */
        if (is_last)
            return count + 1;
    }
}

/* Whether `spec`, which names no file, is a range in other words, such as 0:10:5 or
 * linspace(0,10,5). If so, says how it is spelt here. */
static bool correct_range(const char *option, const char *spec)
{
    const char *text = spec;
    while (isalpha((unsigned char)*text))
        text++;
    if (text > spec && (!*text || !strchr(":(=,", *text++)))
        return false;
    if (!strpbrk(text, ":,") || text[strspn(text, "0123456789.eE+-:,) ")] != '\0')
        return false;
    char numbers[LONGEST_SUGGESTION];
    snprintf(numbers, sizeof numbers, "%.*s", (int)strcspn(text, ")"), text);
    for (char *comma = strchr(numbers, ','); comma; comma = strchr(comma, ','))
        *comma = ':';
    point_range range = {.logarithmic = tolower((unsigned char)spec[0]) == 'g' ||
                                        strncasecmp(spec, "log", strlen("log")) == 0};
    if (range_fault(numbers, &range))
        message("%s %s: expected a file, numbers such as 0,1,2.5, lin:A:B:COUNT or "
                "log:A:B:COUNT",
                option, spec);
    else
        message("%s %s: there is no such file. For %zu points from %g to %g write "
                "%s %s:%.15g:%.15g:%zu",
                option, spec, range.count, range.first, range.last, option,
                range.logarithmic ? "log" : "lin", range.first, range.last, range.count);
    return true;
}

static exit_status parse_list_or_file(const char *option, const char *spec, point_range *range)
{
    if (access(spec, F_OK) == 0)
        return STATUS_DONE;
    bool has_negative = false;
    range->count = read_list(spec, NULL, &has_negative);
    if (range->count == 0) /* then it names a missing file, which is no usage error */
        return correct_range(option, spec) ? STATUS_FAILED : STATUS_DONE;
    range->list = spec;
    return has_negative ? USAGE_ERROR("%s %s: points cannot be negative", option, spec)
                        : STATUS_DONE;
}

exit_status point_range_parse(const char *option, const char *spec, point_range *range)
{
    const size_t prefix = strlen("lin:");
    *range = (point_range){.logarithmic = strncmp(spec, "log:", prefix) == 0};
    if (!range->logarithmic && strncmp(spec, "lin:", prefix) != 0)
        return parse_list_or_file(option, spec, range);
    const char *fault = range_fault(spec + prefix, range);
    return fault ? USAGE_ERROR("%s %s: %s", option, spec, fault) : STATUS_DONE;
}

/* Both ways of filling work in double-doubles, and round once. That makes lin:0:1:11 hold 0.3, and
 * log:1:1000:4 hold 100. They set all points but the last. */

static void fill_evenly(const point_range *range, size_t steps, double *points)
{
    /* In units of the larger end, nothing that matters overflows or underflows. */
    const double unit = ldexp(1, ilogb(fmax(range->first, range->last)));
    const double first = range->first / unit;
    const dd step = dd_div_double(dd_sum(range->last / unit, -first), (double)steps);
    dd offsets[BLOCK_POINTS];
    for (size_t i = 0; i < size_min(BLOCK_POINTS, steps); i++)
        offsets[i] = dd_mul_double(step, (double)i);
    for (size_t block = 0; block < steps; block += BLOCK_POINTS) {
        const dd start = dd_add_double(dd_mul_double(step, (double)block), first);
        for (size_t i = 0; i < size_min(BLOCK_POINTS, steps - block); i++)
            points[block + i] = unit * dd_add(start, offsets[i]).hi;
    }
}

static dd log2_of(double x)
{
    int exponent = 0;
    const double fraction = frexp(x, &exponent);
    return dd_add_double(dd_div(dd_log(dd_of(fraction)), DD_LN2), exponent);
}

/* fraction * 2^exponent, since the ratio of two doubles may be none. */
typedef struct {
    dd fraction;
    int exponent;
} power_of_two;

static power_of_two exp2_of(dd x)
{
    const double whole = round(x.hi);
    return (power_of_two){dd_exp(dd_mul(dd_add_double(x, -whole), DD_LN2)), (int)whole};
}

static void fill_by_ratio(const point_range *range, size_t steps, double *points)
{
    const dd first = log2_of(range->first);
    const dd step = dd_div_double(dd_sub(log2_of(range->last), first), (double)steps);
    power_of_two offsets[BLOCK_POINTS];
    for (size_t i = 0; i < size_min(BLOCK_POINTS, steps); i++)
        offsets[i] = exp2_of(dd_mul_double(step, (double)i));
    for (size_t block = 0; block < steps; block += BLOCK_POINTS) {
        const power_of_two start = exp2_of(dd_add(first, dd_mul_double(step, (double)block)));
        for (size_t i = 0; i < size_min(BLOCK_POINTS, steps - block); i++)
            points[block + i] = ldexp(dd_mul(start.fraction, offsets[i].fraction).hi,
                                      start.exponent + offsets[i].exponent);
    }
}

double *point_range_generate(const point_range *range)
{
    double *points = memory_doubles(range->count);
    if (!points)
        return NULL;
    if (range->list) {
        bool has_negative = false;
        read_list(range->list, points, &has_negative);
        return points;
    }
    const size_t steps = range->count - 1;
    if (range->first == range->last) {
        for (size_t i = 0; i < steps; i++)
            points[i] = range->first;
    } else if (range->logarithmic) {
        fill_by_ratio(range, steps, points);
    } else {
        fill_evenly(range, steps, points);
    }
    points[0] = range->first;
    points[steps] = range->last;
    return points;
}

point_range point_range_survey(const double *points, size_t count)
{
    point_range range = {points[0], points[0], count, false, NULL};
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

point_range point_range_reciprocal(point_range rows, hankel_convention convention)
{
    const double unit = convention == HANKEL_CYCLES ? 2 * M_PI : 1;
    if (rows.logarithmic)
        return (point_range){1 / rows.last / unit, 1 / rows.first / unit, rows.count, true, NULL};
    const double spacing = (rows.last - rows.first) / (double)(rows.count - 1);
    return (point_range){0, M_PI / unit / spacing, rows.count, false, NULL};
}
