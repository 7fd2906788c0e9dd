/* Newton's form of the polynomial, one row at a time. Its terms are taken in pairs, since one alone
 * may vanish by chance, and the sum stops at the smallest pair, like an asymptotic series. */
#include "task/spline/midpoints.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "task/scaled.h"

#include <math.h>

enum {
    DEGREE = 7,
    REACH = DEGREE - 1, /* rows that it may take on one side of the interval */
    CHUNK = 256,
    WIDTH = CHUNK + 2 * REACH + 1
};

/* Rows are taken from the two sides in turn, unless the other side's divided difference is this
 * many times smaller. Then a jump, or a close pair of noisy rows, lies on the first. */
#define SMOOTHER 3.0

/* The divided differences of `count` knots: of[n][i] = f[x_i .. x_(i+n)]. */
typedef struct {
    const double *x;
    size_t count;
    double of[DEGREE + 1][WIDTH];
} differences;

static void differences_fill(differences *d, const double *x, const double *f, size_t count)
{
    d->x = x;
    d->count = count;
    for (size_t i = 0; i < count; i++)
        d->of[0][i] = f[i];
    for (size_t n = 1; n <= DEGREE && n < count; n++) {
#pragma omp simd
        for (size_t i = 0; i < count - n; i++)
            d->of[n][i] = (d->of[n - 1][i + 1] - d->of[n - 1][i]) / (x[i + n] - x[i]);
    }
}

/* Sets terms 2 .. DEGREE at the interval's middle, and returns the last for which there are rows.
 */
static size_t newton_terms(const differences *d, size_t interval, double terms[DEGREE + 1])
{
    const double middle = 0.5 * (d->x[interval] + d->x[interval + 1]);
    double product = (middle - d->x[interval]) * (middle - d->x[interval + 1]);
    size_t first = interval;
    size_t n = 2;
    for (; n <= DEGREE && n < d->count; n++) {
        bool downwards = first + n == d->count;
        if (first > 0 && !downwards) {
            const double below = fabs(d->of[n][first - 1]);
            const double above = fabs(d->of[n][first]);
            const bool its_turn = middle - d->x[first - 1] < d->x[first + n] - middle;
            downwards = its_turn ? below <= SMOOTHER * above : SMOOTHER * below < above;
        }
        first -= downwards;
        terms[n] = d->of[n][first] * product;
        product *= middle - d->x[downwards ? first : first + n];
    }
    return n - 1;
}

/* Of f over the interval and its two neighbours. */
static double range_near(const differences *d, size_t interval)
{
    double least = INFINITY;
    double most = -INFINITY;
    for (size_t i = interval - (interval > 0); i < size_min(interval + 3, d->count); i++) {
        least = d->of[0][i] < least ? d->of[0][i] : least;
        most = d->of[0][i] > most ? d->of[0][i] : most;
    }
    return most - least;
}

/* A difference may overflow where rows are very close. Its pair then never is the smallest. */
static void settle(const differences *d, size_t interval, double *rise, double *doubt)
{
    double terms[DEGREE + 1] = {0.0};
    const size_t last = newton_terms(d, interval, terms);
    double sum = terms[2] + terms[3];
    double least = fabs(terms[2]) + fabs(terms[3]);
    const double range = range_near(d, interval);
    *rise = 0.0;
    *doubt = least < range ? least : range;
    for (size_t n = 4; n <= last; n += 2) {
        const double pair = fabs(terms[n]) + fabs(terms[n + 1]);
        sum += terms[n] + terms[n + 1];
        if (pair < *doubt) {
            *rise = sum;
            *doubt = pair;
        }
    }
}

static void settle_side(midpoints *m, const double *x, size_t side, size_t end)
{
    for (size_t first = side; first + 1 < end && !call_cancelled(); first += CHUNK) {
        const size_t from = first - size_min(REACH, first - side);
        differences d;
        differences_fill(&d, x + from, m->values + from,
                         size_min(first + CHUNK + REACH + 1, end) - from);
        for (size_t i = first; i < size_min(first + CHUNK, end - 1); i++)
            settle(&d, i - from, &m->rise[i], &m->doubt[i]);
    }
    m->rise[end - 1] = m->doubt[end - 1] = 0.0; /* the jump's own interval */
}

static bool add_spline(midpoints *m, const spline_table *table)
{
    const spline_table view = spline_table_view(table, true);
    splines f;
    if (!splines_create(&f, &view, spline_fit, m->values, 1))
        return false;
    for (size_t i = 0; i < view.rows; i++)
        m->spline[i] = (f.leads[i] - f.trails[i]) / 8.0;
    splines_destroy(&f);
    return true;
}

bool midpoints_create(midpoints *m, const spline_table *table, const double *values)
{
    const size_t count = table->knots.count;
    m->values = memory_doubles(4 * count);
    if (!m->values)
        return false;
    m->rise = m->values + count;
    m->doubt = m->rise + count;
    m->spline = m->doubt + count;
    m->exponent =
        scaled_take_exponent(values, count, table->simd->largest(values, count), m->values);
    for (size_t side = 0, end = 0; side < count; side = end) {
        end = spline_side_end(table, side);
        settle_side(m, table->knots.values, side, end);
    }
    if (!call_cancelled() && add_spline(m, table))
        return true;
    midpoints_destroy(m);
    return false;
}

void midpoints_destroy(midpoints *m)
{
    memory_free(m->values);
    m->values = NULL;
}
