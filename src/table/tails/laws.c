/* Picks rows at one end of a table, and fits laws to them. */
#include "table/tails/laws.h"

#include "numeric/memory.h"

#include <math.h>

/* In s, picks are LEAST_STEP apart, or STEP_GROWTH of their distance from the end. They stop at
 * MOST_DEPTH once there are LEAST_PICKS. All shrinks on a table that spans less than FULL_SPAN. */
#define LEAST_STEP 0.0117
#define STEP_GROWTH 0.11
#define MOST_DEPTH 2.3
#define FULL_SPAN 0.8
enum { LEAST_PICKS = 7 };

/* Of Newton's method, from the exponent 0. The equation is nearly linear wherever the law is good.
 */
enum { NEWTON_STEPS = 3 };

/* The polynomial's rows are at least this ratio apart in r: neighbours on an even or a bin-centred
 * table, and far enough on a fine one that their rounding is not magnified. */
#define ORIGIN_RATIO 1.3
enum { ORIGIN_TERMS = 3 };

static const law NO_LAW = {NAN, NAN};

end_rows end_rows_of(const spline_table *table, const double *values, table_end end)
{
    const double *x = table->knots.values;
    const size_t lowest = x[0] == 0.0;
    end_rows rows = {x, values, end == LOW_END ? lowest : table->knots.count - 1,
                     table->knots.count - lowest, end};
    for (size_t i = 1; table->jumps > 0 && i < rows.count; i++) {
        if (x[end_knot(&rows, i)] == x[end_knot(&rows, i - 1)])
            rows.count = i;
    }
    return rows;
}

static double log_ratio(double a, double b)
{
    const double ratio = fabs(a / b);
    return isnormal(ratio) ? log(ratio) : log(fabs(a)) - log(fabs(b));
}

/* The next row whose r differs from that row's by at least `ratio`, or else the count. */
static size_t row_beyond(const end_rows *rows, size_t row, double ratio)
{
    const double r = rows->x[end_knot(rows, row)];
    const double below = r / ratio, above = r * ratio;
    for (row++; row < rows->count; row++) {
        if (rows->x[end_knot(rows, row)] <= below || rows->x[end_knot(rows, row)] >= above)
            break;
    }
    return row;
}

void picks_take(picks *p, const spline_table *table, const double *values, table_end end)
{
    const end_rows *rows = &p->rows;
    p->rows = end_rows_of(table, values, end);
    const double r_0 = rows->x[rows->knot];
    p->scale =
        fmin(1.0, fabs(log_ratio(rows->x[end_knot(rows, rows->count - 1)], r_0)) / FULL_SPAN);
    p->unit = 0.0;
    p->count = p->row[0] = 0;
    for (bool goes_on = true; goes_on;) {
        const size_t i = p->count++, row = p->row[i];
        p->s[i] = log_ratio(rows->x[end_knot(rows, row)], r_0);
        p->f[i] = values[end_knot(rows, row)];
        p->unit = fmax(p->unit, fabs(p->f[i]));
        const double step = fmax(LEAST_STEP * p->scale, STEP_GROWTH * fabs(p->s[i]));
        p->row[i + 1] = rows->count <= LEAST_PICKS ? row + 1 : row_beyond(rows, row, 1.0 + step);
        goes_on = p->row[i + 1] < rows->count && p->count < MOST_PICKS &&
                  (p->count < LEAST_PICKS || fabs(p->s[i]) < MOST_DEPTH);
    }
    for (size_t i = 0; p->unit > 0.0 && i < p->count; i++)
        p->f[i] /= p->unit;
}

void picks_average(picks *p)
{
    const end_rows *rows = &p->rows;
    for (size_t i = 0; i < p->count; i++) {
        const double inverse = 1.0 / rows->x[end_knot(rows, p->row[i])];
        double width = 0.0, sum = 0.0, first = 0.0, second = 0.0; /* moments of r / r_i - 1 */
        for (size_t row = p->row[i]; row < p->row[i + 1]; row++) {
            const size_t outer = row - (row > 0), inner = row + (row + 1 < rows->count);
            const double gap = rows->x[end_knot(rows, outer)] - rows->x[end_knot(rows, inner)];
            const double weight = fabs(gap) * inverse * (inner - outer == 2 ? 0.5 : 1.0);
            const double excess = rows->x[end_knot(rows, row)] * inverse - 1.0;
            width += weight;
            sum += weight * (rows->f[end_knot(rows, row)] / p->unit);
            first += weight * excess;
            second += weight * excess * excess;
        }
        const double centre = first / width;
        p->cell[i].s = p->s[i] + log1p(centre);
        p->cell[i].f = sum / width;
        p->cell[i].width = width / (1.0 + centre);
        p->cell[i].variance = (second / width - centre * centre) / (1.0 + centre) / (1.0 + centre);
    }
}

size_t picks_reach(const picks *p, size_t first, double width)
{
    size_t last = first + 1;
    while (last + 1 < p->count && fabs(p->s[last] - p->s[first]) < width * p->scale)
        last++;
    return last;
}

law law_through_rows(const picks *p, size_t first, double width)
{
    const size_t last = picks_reach(p, first, width);
    const size_t a = end_knot(&p->rows, p->row[first]), b = end_knot(&p->rows, p->row[last]);
    if (p->f[first] == 0.0 || p->f[last] == 0.0 || (p->f[first] < 0.0) != (p->f[last] < 0.0))
        return NO_LAW;
    return (law){p->f[first],
                 log_ratio(p->rows.f[a], p->rows.f[b]) / log_ratio(p->rows.x[a], p->rows.x[b])};
}

law law_through_means(const picks *p, size_t first, double width)
{
    const size_t last = picks_reach(p, first, width);
    /* The window runs from half a cell outside the first to half a cell inside the last. */
    const double from = 1.5 * p->cell[first].s - 0.5 * p->cell[first + 1].s;
    const double to = 1.5 * p->cell[last].s - 0.5 * p->cell[last - 1].s;
    double outer[MOST_PICKS], inner[MOST_PICKS], outer_mean = 0.0, inner_mean = 0.0;
    for (size_t i = first; i <= last; i++) {
        const double x = (p->cell[i].s - from) / (to - from);
        const double bump = p->cell[i].width * x * x * (1.0 - x) * (1.0 - x);
        outer[i] = bump * (1.0 - x);
        inner[i] = bump * x;
        outer_mean += outer[i] * p->cell[i].f;
        inner_mean += inner[i] * p->cell[i].f;
    }
    if (!(outer_mean / inner_mean > 0.0))
        return NO_LAW;
    law fit = {0.0, 0.0};
    for (int step = 0; step < NEWTON_STEPS; step++) {
        const double q = fit.exponent;
        double outer_sum = 0.0, inner_sum = 0.0, outer_s = 0.0, inner_s = 0.0;
        for (size_t i = first; i <= last; i++) {
            const double s = p->cell[i].s - p->s[first];
            const double mean =
                step == 0 ? 1.0 : exp(q * s) * (1.0 + 0.5 * q * (q - 1.0) * p->cell[i].variance);
            outer_sum += outer[i] * mean;
            inner_sum += inner[i] * mean;
            outer_s += outer[i] * mean * s;
            inner_s += inner[i] * mean * s;
        }
        const double change = log(outer_mean / inner_mean * inner_sum / outer_sum) /
                              (outer_s / outer_sum - inner_s / inner_sum);
        fit = (law){outer_mean / outer_sum * exp(-change * outer_s / outer_sum), q + change};
    }
    return isfinite(fit.amplitude + fit.exponent) ? fit : NO_LAW;
}

double law_last_slope(const end_rows *rows)
{
    const size_t count = size_max(row_beyond(rows, 0, 1.1), 2);
    double sum_s = 0.0, sum_y = 0.0, sum_ss = 0.0, sum_sy = 0.0;
    for (size_t row = 1; row < count; row++) {
        const double s = log_ratio(rows->x[end_knot(rows, row)], rows->x[rows->knot]);
        const double y = log(rows->f[end_knot(rows, row)] / rows->f[rows->knot]);
        sum_s += s;
        sum_y += y;
        sum_ss += s * s;
        sum_sy += s * y;
    }
    return ((double)count * sum_sy - sum_s * sum_y) / ((double)count * sum_ss - sum_s * sum_s);
}

tail law_at_origin(const end_rows *rows, size_t first, double order)
{
    tail t = {.is_origin = true};
    if (first + ORIGIN_TERMS > rows->count)
        return t;
    size_t row[ORIGIN_TERMS] = {first, row_beyond(rows, first, ORIGIN_RATIO), rows->count};
    if (row[1] < rows->count)
        row[2] = row_beyond(rows, row[1], ORIGIN_RATIO);
    if (row[2] == rows->count) {
        row[1] = (first + rows->count) / 2;
        row[2] = rows->count - 1;
    }
    double u[ORIGIN_TERMS], weight[ORIGIN_TERMS]; /* (r / r_first)^2, and ^-order */
    for (size_t i = 0; i < ORIGIN_TERMS; i++) {
        t.knot[i] = end_knot(rows, row[i]);
        const double ratio = rows->x[t.knot[i]] / rows->x[t.knot[0]];
        u[i] = ratio * ratio;
        weight[i] = pow(ratio, -order);
    }
    if (u[1] == u[0] || u[2] == u[1]) /* the rows are all but one */
        return t;
    t.terms = ORIGIN_TERMS;
    for (size_t i = 0; i < ORIGIN_TERMS; i++) { /* Lagrange's basis, in powers of u */
        const double a = u[(i + 1) % ORIGIN_TERMS], b = u[(i + 2) % ORIGIN_TERMS];
        t.exponent[i] = order + 2.0 * (double)i;
        t.mix[0][i] = weight[i] * (a / (u[i] - a)) * (b / (u[i] - b));
        t.mix[1][i] = -weight[i] * (a + b) / (u[i] - a) / (u[i] - b);
        t.mix[2][i] = weight[i] / (u[i] - a) / (u[i] - b);
    }
    return t;
}
