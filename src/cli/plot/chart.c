/* Writes a chart for gnuplot, with its curves thinned to what a picture can show. */
#include "cli/plot/chart.h"

#include "cli/plot/gnuplot.h"

#include <math.h>

enum {
    SLICES = 2000, /* of the x axis, two to a pixel; each keeps its lowest and its highest point */
    MOST_MARKED_ROWS = 64 /* few enough to mark each */
};

/* A narrower range has ticks that all read the same. */
#define LEAST_RELATIVE_RANGE 1e-9

/* The key takes about this part of a chart's width, and of its height. */
#define KEY_PART 0.3

#define MARK "pointtype 7 pointsize 0.6"

static const struct {
    const char *title;
    const char *colour; /* NULL: the curve's own */
} band_styles[BANDS] = {[BAND_ESTIMATE] = {"± estimated error", "'#808080'"},
                        [BAND_DEVIATION] = {"± standard deviation", NULL}};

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
    const double value = axes_value(axes, curve, row);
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
                    axes_value(axes, curve, rows[i]) < 0 ? -1 : 1);
    }
    fputs("END\n", script);
}

/* Rows "x bottom top", in order of x: the widest that the band is in each slice, within the axes.
 */
static void write_band(FILE *script, const chart_axes *axes, size_t band, size_t curve)
{
    const chart *shown = axes->shown;
    struct {
        bool is_used;
        double x, bottom, top;
    } slices[SLICES] = {0};
    for (size_t row = 0; row < shown->rows; row++) {
        const double height = height_at(axes, curve, row);
        if (!isfinite(height))
            continue;
        const double width = shown->bands[band][axes_index(axes, curve, row)];
        const size_t i = slice_of(&axes->x, shown->x[row]);
        slices[i].x = shown->x[row];
        slices[i].bottom = fmin(height - width, slices[i].is_used ? slices[i].bottom : INFINITY);
        slices[i].top = fmax(height + width, slices[i].is_used ? slices[i].top : -INFINITY);
        slices[i].is_used = true;
    }
    fprintf(script, "$band%zu_%zu << END\n", band, curve);
    for (size_t i = 0; i < SLICES; i++)
        if (slices[i].is_used)
            fprintf(script, "%.17g %.17g %.17g\n", slices[i].x, fmax(slices[i].bottom, axes->low),
                    fmax(fmin(slices[i].top, axes->high), axes->low));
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

/* The key hides what lies under it, so it goes to the corner with the fewest points. */
static void write_key_place(FILE *script, const chart_axes *axes)
{
    enum { CORNERS = 4 };
    static const char *const corners[CORNERS] = {"top right", "top left", "bottom right",
                                                 "bottom left"};
    const point_range y = {.first = axes->low, .last = axes->high, .logarithmic = axes->log_y};
    const size_t edge = (size_t)(KEY_PART * SLICES);
    size_t points[CORNERS] = {0};
    for (size_t curve = 0; curve < axes->curves; curve++)
        for (size_t row = 0; row < axes->shown->rows; row++) {
            const double height = height_at(axes, curve, row);
            if (!isfinite(height))
                continue;
            const size_t across = slice_of(&axes->x, axes->shown->x[row]);
            const size_t up = slice_of(&y, height);
            const bool is_left = across < edge;
            const bool is_low = up < edge;
            if ((is_left || across >= SLICES - edge) && (is_low || up >= SLICES - edge))
                points[(is_low ? 2U : 0U) + is_left]++;
        }
    size_t best = 0;
    for (size_t corner = 1; corner < CORNERS; corner++)
        best = points[corner] < points[best] ? corner : best;
    fprintf(script, "set key %s\n", corners[best]);
}

static void write_key_entry(FILE *script, const chart_axes *axes, size_t curve)
{
    const chart *shown = axes->shown;
    const size_t column = curve / axes->parts;
    fprintf(script, " title '%s'", !shown->is_complex ? "" : curve % 2 ? "Im " : "Re ");
    if (shown->columns == 1)
        return;
    fputc('.', script);
    gnuplot_quote(script, shown->names[column]);
}

/* Each is followed by a comma. */
static void write_band_entries(FILE *script, const chart_axes *axes)
{
    for (size_t band = 0; band < BANDS; band++)
        for (size_t curve = 0; axes->shown->bands[band] && curve < axes->curves; curve++) {
            fprintf(script,
                    " $band%zu_%zu using 1:2:3 with filledcurves fillstyle transparent solid 0.3 "
                    "noborder title '%s' linecolor ",
                    band, curve, curve ? "" : band_styles[band].title);
            if (band_styles[band].colour)
                fprintf(script, "%s,", band_styles[band].colour);
            else
                fprintf(script, "%zu,", curve + 1);
        }
}

static void write_plot_command(FILE *script, const chart_axes *axes)
{
    const chart *shown = axes->shown;
    const char *style = shown->rows <= MOST_MARKED_ROWS ? "linespoints " MARK : "lines";
    fputs("plot", script);
    write_band_entries(script, axes);
    for (size_t curve = 0; curve < axes->curves; curve++) {
        fprintf(script, "%s $curve%zu using 1:2 with %s linecolor %zu", curve ? "," : "", curve,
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

bool chart_write(FILE *script, const chart *shown)
{
    const chart_axes axes = axes_choose(shown);
    for (size_t curve = 0; curve < axes.curves; curve++) {
        write_curve(script, &axes, curve);
        for (size_t band = 0; band < BANDS; band++)
            if (shown->bands[band])
                write_band(script, &axes, band, curve);
    }
    write_range(script, 'x', axes.x.logarithmic, axes.x.first, axes.x.last);
    write_range(script, 'y', axes.log_y, axes.low, axes.high);
    write_labels(script, &axes);
    write_key_place(script, &axes);
    write_plot_command(script, &axes);
    return axes.x.logarithmic;
}
