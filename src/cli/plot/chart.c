/* Chooses a chart's axes from its data, and thins its curves to what a picture can show. */
#include "cli/plot/chart.h"

#include "cli/options/point_range.h"
#include "cli/plot/gnuplot.h"
#include "numeric/memory.h"

#include <float.h>
#include <math.h>
#include <stdint.h>

enum {
    MOST_CURVES = 8, /* gnuplot's colours repeat after these */
    SLICES = 2000, /* of the x axis, two to a pixel; each keeps its lowest and its highest point */
    MOST_MARKED_ROWS = 64 /* few enough to mark each */
};

/* Values below FLAT_SHARE of the largest look flat on a linear axis. The axis is logarithmic when
 * over FLAT_PART of them are such. */
#define FLAT_SHARE 1e-2
#define FLAT_PART 0.5
#define FLAT_PART_OVER_LOG 0.2 /* over a logarithmic coordinate, power laws are the rule */
/* Over a linear coordinate it stays linear if they fall below TAIL_SHARE of the largest, as a
 * Gaussian's tail does, or if a curve crosses zero so often that its modulus would be a comb. */
#define TAIL_SHARE 1e-12
#define MOST_CROSSINGS 3
/* A logarithmic axis stops here, where rounding errors have long taken over. */
#define LEAST_SHARE_SHOWN 1e-20

/* A narrower range has ticks that all read the same. */
#define LEAST_RELATIVE_RANGE 1e-9

/* The axis of errors goes this far above the bound, whose line would otherwise cross the key. */
#define KEY_CLEARANCE 20.0

/* The axis of values goes past them: by this part of their range or, if logarithmic, this factor.
 */
#define MARGIN_PART 20.0
#define MARGIN_FACTOR 2.0

#define MARK "pointtype 7 pointsize 0.6"

typedef struct {
    const chart *shown;
    size_t parts, curves;
    point_range x;
    bool log_y;
    bool has_negatives;
    size_t crossings;   /* changes of sign from one row to the next */
    double peak, least; /* the largest modulus, and the least above zero */
} chart_axes;

/* Curves run through the columns, real part before imaginary. */
static double value_at(const chart_axes *axes, size_t curve, size_t row)
{
    const size_t column = curve / axes->parts;
    return axes->shown->y[(column * axes->shown->rows + row) * axes->parts + curve % axes->parts];
}

static void survey_values(chart_axes *axes)
{
    const chart *shown = axes->shown;
    axes->least = INFINITY;
    for (size_t curve = 0; curve < axes->curves; curve++)
        for (size_t row = 0; row < shown->rows; row++) {
            const double value = value_at(axes, curve, row);
            if (value == 0 || !isfinite(value) || (shown->shows_errors && value < 0))
                continue;
            axes->has_negatives |= value < 0;
            axes->crossings += row > 0 && (value < 0) != (value_at(axes, curve, row - 1) < 0);
            axes->peak = fmax(axes->peak, fabs(value));
            axes->least = fmin(axes->least, fabs(value));
        }
}

static bool values_are_logarithmic(const chart_axes *axes)
{
    if (axes->shown->shows_errors)
        return axes->peak > 0;
    const bool oscillates = axes->crossings > MOST_CROSSINGS * axes->curves;
    if (!axes->x.logarithmic && (oscillates || axes->least < TAIL_SHARE * axes->peak))
        return false;
    size_t flat = 0;
    for (size_t curve = 0; curve < axes->curves; curve++)
        for (size_t row = 0; row < axes->shown->rows; row++) {
            const double size = fabs(value_at(axes, curve, row));
            flat += size > 0 && size < FLAT_SHARE * axes->peak;
        }
    return (double)flat > (axes->x.logarithmic ? FLAT_PART_OVER_LOG : FLAT_PART) *
                              (double)(axes->curves * axes->shown->rows);
}

static chart_axes choose_axes(const chart *shown)
{
    chart_axes axes = {.shown = shown, .parts = shown->is_complex ? 2 : 1};
    axes.curves = size_min(shown->columns * axes.parts, MOST_CURVES);
    axes.x = point_range_survey(shown->x, shown->rows);
    survey_values(&axes);
    axes.log_y = values_are_logarithmic(&axes);
    return axes;
}

static size_t slice_of(const point_range *range, double x)
{
    const double place = range->logarithmic
                             ? (log(x) - log(range->first)) / (log(range->last) - log(range->first))
                             : (x - range->first) / (range->last - range->first);
    return place > 0 ? (size_t)(fmin(place, 1) * (SLICES - 1)) : 0;
}

/* NaN for a point that the axes cannot show. */
static double height_at(const chart_axes *axes, size_t curve, size_t row)
{
    const double value = value_at(axes, curve, row);
    if ((axes->x.logarithmic && axes->shown->x[row] == 0) || (axes->log_y && value == 0) ||
        (axes->shown->shows_errors && value < 0))
        return NAN;
    return axes->log_y ? fabs(value) : value;
}

typedef struct {
    bool is_used;
    size_t lowest, highest; /* rows */
} slice;

/* Rows "x height sign", in order of x. */
static void write_curve(FILE *script, const chart_axes *axes, size_t curve)
{
    const double *x = axes->shown->x;
    slice slices[SLICES] = {0};
    for (size_t row = 0; row < axes->shown->rows; row++) {
        const double height = height_at(axes, curve, row);
        if (!isfinite(height))
            continue;
        slice *here = &slices[slice_of(&axes->x, x[row])];
        if (!here->is_used || height < height_at(axes, curve, here->lowest))
            here->lowest = row;
        if (!here->is_used || height > height_at(axes, curve, here->highest))
            here->highest = row;
        here->is_used = true;
    }
    fprintf(script, "$curve%zu << END\n", curve);
    for (const slice *here = slices; here < slices + SLICES; here++) {
        if (!here->is_used)
            continue;
        const bool rises = x[here->lowest] <= x[here->highest];
        const size_t rows[] = {rises ? here->lowest : here->highest,
                               rises ? here->highest : here->lowest};
        const size_t count = rows[0] == rows[1] ? 1 : 2;
        for (size_t i = 0; i < count; i++)
            fprintf(script, "%.17g %.17g %d\n", x[rows[i]], height_at(axes, curve, rows[i]),
                    value_at(axes, curve, rows[i]) < 0 ? -1 : 1);
    }
    fputs("END\n", script);
}

/* Ranges are always given, because gnuplot fails or warns on flat data. */
static void write_range(FILE *script, char axis, bool logarithmic, double low, double high)
{
    if (!logarithmic && high - low <= LEAST_RELATIVE_RANGE * fabs(high)) {
        const double half = high == 0 ? 1 : fabs(high) / 2;
        low -= half;
        high += half;
    }
    fprintf(script, "%s logscale %c\nset %crange [%.17e:%.17e]\n", logarithmic ? "set" : "unset",
            axis, axis, low, high);
}

static void write_y_range(FILE *script, const chart_axes *axes)
{
    const chart *shown = axes->shown;
    const double bound = shown->shows_errors && isfinite(shown->bound) ? shown->bound : 0;
    if (axes->log_y) {
        const double high = fmax(axes->peak, KEY_CLEARANCE * bound);
        const double low = bound > 0 ? fmin(axes->least, bound) : axes->least;
        write_range(script, 'y', true,
                    fmax(fmax(low, LEAST_SHARE_SHOWN * high) / MARGIN_FACTOR, DBL_TRUE_MIN),
                    fmin(MARGIN_FACTOR * high, DBL_MAX));
        return;
    }
    double low = shown->shows_errors ? 0 : INFINITY;
    double high = shown->shows_errors ? bound : -INFINITY;
    for (size_t curve = 0; curve < axes->curves && !shown->shows_errors; curve++)
        for (size_t row = 0; row < shown->rows; row++) {
            low = fmin(low, value_at(axes, curve, row));
            high = fmax(high, value_at(axes, curve, row));
        }
    const double margin = high / MARGIN_PART - low / MARGIN_PART; /* high - low may overflow */
    write_range(script, 'y', false, low - margin, high + margin);
}

/* A full stop joins strings in gnuplot. */
static void write_labels(FILE *script, const chart_axes *axes)
{
    const chart *shown = axes->shown;
    const char *bar = axes->log_y && axes->has_negatives ? "'|'" : "''";
    fputs("set title ", script);
    gnuplot_quote(script, shown->title);
    if (axes->curves < shown->columns * axes->parts)
        fprintf(script, ".' (the first %zu of %zu columns)'", axes->curves / axes->parts,
                shown->columns);
    fputs("\nset xlabel ", script);
    gnuplot_quote(script, shown->x_label);
    fprintf(script, "\nset ylabel %s.", bar);
    gnuplot_quote(script, shown->y_label);
    fprintf(script, ".%s\n", bar);
}

static void write_key_entry(FILE *script, const chart_axes *axes, size_t curve)
{
    const chart *shown = axes->shown;
    const size_t column = curve / axes->parts;
    fprintf(script, " title '%s'", !shown->is_complex ? "" : curve % 2 ? "Im " : "Re ");
    if (shown->columns == 1)
        return;
    fputc('.', script);
    if (shown->names && shown->names[column] && shown->names[column][0])
        gnuplot_quote(script, shown->names[column]);
    else
        fprintf(script, "'column %zu'", shown->first_number + column);
}

static void write_plot_command(FILE *script, const chart_axes *axes)
{
    const chart *shown = axes->shown;
    const char *style = shown->rows <= MOST_MARKED_ROWS ? "linespoints " MARK : "lines";
    for (size_t curve = 0; curve < axes->curves; curve++) {
        fprintf(script, "%s $curve%zu using 1:2 with %s linecolor %zu", curve ? "," : "plot", curve,
                shown->shows_errors ? "points " MARK : style, curve + 1);
        write_key_entry(script, axes, curve);
    }
    for (size_t curve = 0; axes->log_y && axes->has_negatives && curve < axes->curves; curve++)
        fprintf(script,
                ", $curve%zu using 1:($3 < 0 ? $2 : NaN) with points linecolor 'black' "
                "pointtype 7 pointsize 0.25 title '%s'",
                curve, curve ? "" : "negative");
    if (shown->shows_errors && isfinite(shown->bound))
        fprintf(script, ", %.17e with lines linecolor 'red' dashtype 2 title 'bound'",
                shown->bound);
    fputc('\n', script);
}

void chart_write(FILE *script, const chart *shown)
{
    const chart_axes axes = choose_axes(shown);
    for (size_t curve = 0; curve < axes.curves; curve++)
        write_curve(script, &axes, curve);
    write_range(script, 'x', axes.x.logarithmic, axes.x.first, axes.x.last);
    write_y_range(script, &axes);
    write_labels(script, &axes);
    write_plot_command(script, &axes);
}
