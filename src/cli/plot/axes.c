/* Makes an axis logarithmic where a linear one would squeeze the data against an edge. */
#include "cli/plot/chart.h"

#include "numeric/memory.h"

#include <float.h>
#include <math.h>

/* Coordinates span decades from this ratio on. */
#define DECADES_RATIO 100.0
/* They are graded if their lower decades hold so many times the rows that an even spacing would. */
#define GRADED_EXCESS 3.0
/* A curve is squeezed if over SQUEEZED_PART of its rises and falls lie in the first EDGE_SHARE of a
 * linear axis, some 15 pixels. */
#define EDGE_SHARE 0.02
#define SQUEEZED_PART 0.5

/* Values below FLAT_SHARE of the largest look flat on a linear axis. The axis is logarithmic when
 * over FLAT_PART of them are such. */
#define FLAT_SHARE 1e-2
#define FLAT_PART 0.5
#define FLAT_PART_OVER_LOG 0.1 /* over graded coordinates, power laws are the rule */
/* Over others it stays linear if over TAIL_PART of them lie below TAIL_SHARE of the largest, as in
 * a Gaussian's tail or the errors that it sinks into, or if a curve crosses zero so often that its
 * modulus would be a comb. */
#define TAIL_SHARE 1e-7
#define TAIL_PART 0.2
#define MOST_CROSSINGS 3
/* A logarithmic axis stops here, where rounding errors have long taken over. */
#define LEAST_SHARE_SHOWN 1e-20

/* The axis of errors goes this far above the bound, whose line would otherwise cross the key. */
#define KEY_CLEARANCE 20.0

/* The axis of values goes past them: by this part of their range or, if logarithmic, this factor.
 */
#define MARGIN_PART 20.0
#define MARGIN_FACTOR 2.0

typedef struct {
    size_t crossings;   /* changes of sign from one row to the next */
    double peak, least; /* the largest modulus, and the least above zero */
} value_survey;

static bool is_graded(const chart *shown, double least_positive, double greatest)
{
    const double mean = sqrt(least_positive) * sqrt(greatest);
    size_t below = 0;
    for (size_t row = 0; row < shown->rows; row++)
        below += shown->x[row] > least_positive && shown->x[row] <= mean;
    return below > 1 && (double)below > GRADED_EXCESS * (double)shown->rows * (mean / greatest);
}

/* A logarithmic axis would not help with the step from x = 0, so that does not count. */
static bool is_squeezed(const chart_axes *axes)
{
    const double *x = axes->shown->x;
    double near_edge = 0;
    double all = 0;
    for (size_t curve = 0; curve < axes->curves; curve++)
        for (size_t row = 1; row < axes->shown->rows; row++) {
            const double step =
                fabs(axes_value(axes, curve, row) - axes_value(axes, curve, row - 1));
            all += step;
            if (fmin(x[row], x[row - 1]) > 0 &&
                fmax(x[row], x[row - 1]) <= EDGE_SHARE * axes->x.last)
                near_edge += step;
        }
    return near_edge > SQUEEZED_PART * all;
}

/* Returns whether the coordinates are graded. */
static bool choose_x(chart_axes *axes)
{
    const chart *shown = axes->shown;
    axes->x = point_range_survey(shown->x, shown->rows);
    if (axes->x.logarithmic)
        return true;
    double least = INFINITY;
    for (size_t row = 0; row < shown->rows; row++)
        least = shown->x[row] > 0 ? fmin(least, shown->x[row]) : least;
    const bool spans_decades = axes->x.last >= DECADES_RATIO * least;
    const bool graded = spans_decades && is_graded(shown, least, axes->x.last);
    if (graded ||
        (spans_decades && (shown->prefers_log_x || (!shown->shows_errors && is_squeezed(axes))))) {
        axes->x.logarithmic = true;
        axes->x.first = least;
    }
    return graded;
}

static value_survey survey_values(chart_axes *axes)
{
    const chart *shown = axes->shown;
    value_survey seen = {.least = INFINITY};
    for (size_t curve = 0; curve < axes->curves; curve++)
        for (size_t row = 0; row < shown->rows; row++) {
            const double value = axes_value(axes, curve, row);
            if (value == 0 || !isfinite(value) || (shown->shows_errors && value < 0))
                continue;
            axes->has_negatives |= value < 0;
            seen.crossings += row > 0 && (value < 0) != (axes_value(axes, curve, row - 1) < 0);
            seen.peak = fmax(seen.peak, fabs(value));
            seen.least = fmin(seen.least, fabs(value));
        }
    return seen;
}

/* The part of the values whose modulus is above zero and below `limit`. */
static double part_below(const chart_axes *axes, double limit)
{
    size_t below = 0;
    for (size_t curve = 0; curve < axes->curves; curve++)
        for (size_t row = 0; row < axes->shown->rows; row++) {
            const double size = fabs(axes_value(axes, curve, row));
            below += size > 0 && size < limit;
        }
    return (double)below / (double)(axes->curves * axes->shown->rows);
}

static bool values_are_logarithmic(const chart_axes *axes, value_survey seen, bool graded)
{
    if (axes->shown->shows_errors)
        return seen.peak > 0;
    const bool oscillates = seen.crossings > MOST_CROSSINGS * axes->curves;
    if (!graded && (oscillates || part_below(axes, TAIL_SHARE * seen.peak) > TAIL_PART))
        return false;
    return part_below(axes, FLAT_SHARE * seen.peak) > (graded ? FLAT_PART_OVER_LOG : FLAT_PART);
}

/* Bands widen the axis by no more than the curves' own range each way, lest those turn flat. */
static void span_values(chart_axes *axes)
{
    const chart *shown = axes->shown;
    double low = INFINITY;
    double high = -INFINITY;
    double band_low = INFINITY;
    double band_high = -INFINITY;
    for (size_t curve = 0; curve < axes->curves; curve++)
        for (size_t row = 0; row < shown->rows; row++) {
            if (axes->x.logarithmic && shown->x[row] == 0)
                continue;
            const size_t index = axes_index(axes, curve, row);
            low = fmin(low, shown->y[index]);
            high = fmax(high, shown->y[index]);
            for (size_t band = 0; band < BANDS; band++) {
                const double width = shown->bands[band] ? shown->bands[band][index] : 0;
                band_low = fmin(band_low, shown->y[index] - width);
                band_high = fmax(band_high, shown->y[index] + width);
            }
        }
    const double range = high > low ? high - low : fabs(high);
    axes->low = fmax(band_low, low - range);
    axes->high = fmin(band_high, high + range);
}

static void choose_y_range(chart_axes *axes, value_survey seen)
{
    const chart *shown = axes->shown;
    const double bound = shown->shows_errors && isfinite(shown->bound) ? shown->bound : 0;
    if (axes->log_y) {
        const double high = fmax(seen.peak, KEY_CLEARANCE * bound);
        const double low = bound > 0 ? fmin(seen.least, bound) : seen.least;
        axes->low = fmax(fmax(low, LEAST_SHARE_SHOWN * high) / MARGIN_FACTOR, DBL_TRUE_MIN);
        axes->high = fmin(MARGIN_FACTOR * high, DBL_MAX);
        return;
    }
    axes->high = bound;
    if (!shown->shows_errors)
        span_values(axes);
    /* high - low may overflow. */
    const double margin = axes->high / MARGIN_PART - axes->low / MARGIN_PART;
    axes->low -= margin;
    axes->high += margin;
}

chart_axes axes_choose(const chart *shown)
{
    chart_axes axes = {.shown = shown, .parts = shown->is_complex ? 2 : 1};
    axes.curves = size_min(shown->columns * axes.parts, MOST_CURVES);
    const bool graded = choose_x(&axes);
    const value_survey seen = survey_values(&axes);
    axes.log_y = values_are_logarithmic(&axes, seen, graded);
    choose_y_range(&axes, seen);
    return axes;
}
