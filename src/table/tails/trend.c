/* Fits the ends of a table. A power law is the least-squares line of log |f| against log r over the
 * last stretch of rows; the next two stretches say how steady it is. */
#include "table/tails/trend.h"

#include "numeric/memory.h"

/* A stretch spans this ratio in r, or one interval. That is short enough to be the end, and long
 * enough that values printed to six digits leave the exponent five. */
#define STRETCH_RATIO 1.1

/* A fit is taken if it is expected to get all but this share of the tail right. */
#define MOST_DOUBT 0.3

/* The change of exponent between the second and third stretch counts this much. It is only there
 * for when the first two agree by chance, and so raises the drift by at most the second factor. */
#define INNER_WEIGHT 0.3
#define MOST_CHANCE 20.0

/* A function that suits a high order starts as r^nu, so a fitted exponent may be this many times
 * the order, where that is more than TAIL_MOST_EXPONENT. */
#define MOST_EXPONENT_AN_ORDER 1.25

/* Exponents that differ by less are equal but for rounding. */
#define EXPONENT_ROUNDING 1e-12

/* The polynomial's rows are at least this ratio apart in r: neighbours on an even or a bin-centred
 * table, and far enough on a fine one that their rounding is not magnified. */
#define ORIGIN_RATIO 1.3
enum { ORIGIN_TERMS = 3 };

/* The next term of the polynomial understates its error by about this where f has a cusp at 0. */
#define CUSP_FACTOR 10.0

/* The usable rows, numbered inwards from one end. */
typedef struct {
    const double *x, *f;
    size_t end_knot, count;
    bool from_top;
    double stretch_ratio;
} end_rows;

static size_t knot_of(const end_rows *rows, size_t i)
{
    return rows->from_top ? rows->end_knot - i : rows->end_knot + i;
}

static end_rows rows_at(const spline_table *table, const double *values, table_end end)
{
    const double *x = table->knots.values;
    end_rows rows = {x,
                     values,
                     trend_end_knot(table, end),
                     table->knots.count - trend_end_knot(table, LOW_END),
                     end == HIGH_END,
                     STRETCH_RATIO};
    for (size_t i = 1; table->jumps > 0 && i < rows.count; i++) {
        if (x[knot_of(&rows, i)] == x[knot_of(&rows, i - 1)])
            rows.count = i;
    }
    /* A narrow table has room for three stretches too. */
    const double span = x[knot_of(&rows, rows.count - 1)] / x[rows.end_knot];
    rows.stretch_ratio = fmin(STRETCH_RATIO, cbrt(fmax(span, 1.0 / span)));
    return rows;
}

size_t trend_rows(const spline_table *table, table_end end)
{
    return rows_at(table, NULL, end).count;
}

/* Of the larger r to the smaller. */
static double ratio_between(const end_rows *rows, size_t outer, size_t inner)
{
    const double a = rows->x[knot_of(rows, outer)];
    const double b = rows->x[knot_of(rows, inner)];
    return rows->from_top ? a / b : b / a;
}

static double log_ratio(double a, double b)
{
    const double ratio = fabs(a / b);
    return isnormal(ratio) ? log(ratio) : log(fabs(a)) - log(fabs(b));
}

typedef struct {
    size_t last;          /* its innermost row, where the next stretch starts */
    double width, centre; /* in log r; the centre is counted from the end row */
    double largest;
    size_t sign_changes;
    bool has_law;
    double exponent;
} stretch;

/* For first + 1 < rows->count. */
static stretch stretch_from(const end_rows *rows, size_t first)
{
    stretch s = {.last = first + 1, .has_law = true};
    while (s.last + 1 < rows->count &&
           ratio_between(rows, first, s.last + 1) <= rows->stretch_ratio)
        s.last++;
    s.width = log(ratio_between(rows, first, s.last));
    s.centre = log(ratio_between(rows, 0, first)) + 0.5 * s.width;
    double signed_value = 0.0; /* the last that was not 0 */
    for (size_t i = first; i <= s.last; i++) {
        const double value = rows->f[knot_of(rows, i)];
        s.largest = fmax(s.largest, fabs(value));
        s.has_law &= value != 0.0;
        s.sign_changes +=
            value != 0.0 && signed_value != 0.0 && (value < 0.0) != (signed_value < 0.0);
        signed_value = value != 0.0 ? value : signed_value;
    }
    s.has_law &= s.sign_changes == 0 && s.width > 0.0;

    double sum_x = 0.0, sum_y = 0.0, sum_xx = 0.0, sum_xy = 0.0;
    for (size_t i = first + 1; s.has_law && i <= s.last; i++) {
        const double x = log_ratio(rows->x[knot_of(rows, i)], rows->x[knot_of(rows, first)]);
        const double y = log_ratio(rows->f[knot_of(rows, i)], rows->f[knot_of(rows, first)]);
        sum_x += x;
        sum_y += y;
        sum_xx += x * x;
        sum_xy += x * y;
    }
    const double count = (double)(s.last - first + 1);
    if (s.has_law)
        s.exponent = (count * sum_xy - sum_x * sum_y) / (count * sum_xx - sum_x * sum_x);
    return s;
}

static double drift_between(const stretch *outer, const stretch *inner)
{
    if (!outer->has_law || !inner->has_law)
        return INFINITY;
    return fabs(outer->exponent - inner->exponent) / (inner->centre - outer->centre);
}

double trend_doubt(const trend *t, double distance)
{
    /* Most corrections to a power law die away, so the drift is taken to last for one e-fold. */
    return (t->slip + t->drift * fmin(distance, 1.0)) * distance;
}

double trend_usual_doubt(const trend *t, const radial_kernel *kernel)
{
    return trend_doubt(t, 1.0 / fmax(1.0, fabs(t->exponent + kernel->power + 1.0)));
}

trend trend_of(const spline_table *table, const radial_kernel *kernel, const double *values,
               table_end end)
{
    const end_rows rows = rows_at(table, values, end);
    const double value = values[rows.end_knot];
    trend t = {.knot = rows.end_knot, .stopped = value == 0.0, .size = fabs(value)};
    t.slip = t.drift = INFINITY;
    if (rows.count < 2)
        return t;
    const stretch outer = stretch_from(&rows, 0);
    t.has_law = outer.has_law;
    const double most = fmax(TAIL_MOST_EXPONENT, MOST_EXPONENT_AN_ORDER * kernel->order);
    t.exponent = fmax(-most, fmin(outer.exponent, most));
    t.size = outer.largest;
    if (outer.last + 1 == rows.count)
        return t;

    const stretch middle = stretch_from(&rows, outer.last);
    stretch inner = middle;
    size_t sign_changes = outer.sign_changes + middle.sign_changes;
    t.drift = drift_between(&outer, &middle);
    if (middle.last + 1 < rows.count) {
        inner = stretch_from(&rows, middle.last);
        sign_changes += inner.sign_changes;
        const double further_in = INNER_WEIGHT * drift_between(&middle, &inner);
        t.drift = inner.has_law ? fmax(t.drift, fmin(further_in, MOST_CHANCE * t.drift)) : INFINITY;
    }
    t.slip = 0.5 * outer.width * t.drift;
    t.follows = trend_usual_doubt(&t, kernel) <= MOST_DOUBT;
    t.levels = fabs(outer.exponent) <= fabs(middle.exponent) + EXPONENT_ROUNDING;
    if (outer.largest > 0.0 && inner.largest > 0.0)
        t.size_exponent = log_ratio(outer.largest, inner.largest) / (inner.centre - outer.centre) *
                          (rows.from_top ? 1.0 : -1.0);
    /* One more change of sign may lie just outside these rows. */
    if (sign_changes > 0)
        t.turns = M_PI * (double)(sign_changes + 1) / (inner.centre + 0.5 * inner.width);
    return t;
}

/* Up to `most` rows, ORIGIN_RATIO apart if the table allows three such. Returns how many. */
static size_t pick_origin_rows(const end_rows *rows, size_t most, size_t *picked)
{
    size_t count = 1;
    picked[0] = 0;
    for (size_t i = 1; i < rows->count && count < most; i++) {
        if (ratio_between(rows, picked[count - 1], i) >= ORIGIN_RATIO)
            picked[count++] = i;
    }
    if (count >= ORIGIN_TERMS || rows->count < TAIL_MOST_TERMS)
        return count;
    picked[1] = rows->count / 2;
    picked[2] = rows->count - 1;
    return ORIGIN_TERMS;
}

origin_fit origin_fit_of(const spline_table *table, const radial_kernel *kernel,
                         const double *values)
{
    enum { ROWS = ORIGIN_TERMS + 1 }; /* the last is only for the doubt */
    const end_rows rows = rows_at(table, values, LOW_END);
    size_t picked[ROWS];
    const size_t count = pick_origin_rows(&rows, ROWS, picked);
    origin_fit fit = {.size = fabs(values[rows.end_knot]), .doubt = INFINITY};
    if (count < ORIGIN_TERMS)
        return fit;

    double u[ROWS], weight[ROWS], y[ROWS]; /* y = f / (r / r_0)^nu at u = (r / r_0)^2 */
    for (size_t i = 0; i < count; i++) {
        const double ratio = ratio_between(&rows, 0, picked[i]);
        u[i] = ratio * ratio;
        weight[i] = pow(ratio, -kernel->order);
        y[i] = weight[i] * values[knot_of(&rows, picked[i])];
    }
    if (u[1] == u[0] || u[2] == u[1]) /* the rows are all but one */
        return fit;
    tail *p = &fit.polynomial;
    p->terms = ORIGIN_TERMS;
    for (size_t i = 0; i < ORIGIN_TERMS; i++) { /* Lagrange's basis, in powers of u */
        const double a = u[(i + 1) % ORIGIN_TERMS];
        const double b = u[(i + 2) % ORIGIN_TERMS];
        p->exponent[i] = kernel->order + 2.0 * (double)i;
        p->knot[i] = knot_of(&rows, picked[i]);
        p->mix[0][i] = weight[i] * (a / (u[i] - a)) * (b / (u[i] - b));
        p->mix[1][i] = -weight[i] * (a + b) / (u[i] - a) / (u[i] - b);
        p->mix[2][i] = weight[i] / (u[i] - a) / (u[i] - b);
    }

    double product = 1.0; /* Newton's form at u = 0, term by term */
    for (size_t order = 1; order < count; order++) {
        for (size_t i = 0; i + order < count; i++)
            y[i] = (y[i + 1] - y[i]) / (u[i + order] - u[i]);
        product *= u[order - 1];
        fit.size += fabs(y[0] * product);
        fit.doubt = CUSP_FACTOR * fabs(y[0] * product);
    }
    fit.fits = fit.doubt <= MOST_DOUBT * fit.size;
    return fit;
}

bool origin_fit_is_better(const origin_fit *fit, const trend *low, const radial_kernel *kernel)
{
    return fit->fits && (!low->follows || fit->doubt < trend_usual_doubt(low, kernel) * fit->size);
}
