/* Three ranges of Z have a formula each. Small Z: K's power series, integrated term by term.
 * Large Z: Lommel's asymptotic series for the high moment. Between: Gauss's rule, stepping from one
 * of those in the direction in which errors do not grow. The two moments add up to a ratio of gamma
 * functions, which gives either from the other. */
#include "table/tails/moments.h"

#include "bessel/debye.h"
#include "numeric/call.h"
#include "numeric/memory.h"

#include <stdlib.h>
#include <string.h>

/* With s = a - alpha, Lommel's series falls below NEGLIGIBLE within LOMMEL_TERMS from
 * Z = this + 2 hypot(s, mu) on. Its least term is then at most 2e-19, near s = -25 and mu = 0. */
#define LEAST_LARGE 56.0
enum { LOMMEL_TERMS = 60 };
#define NEGLIGIBLE 1e-17

/* A step covers this many radians, or e-folds of the integrand, and at most this share of its
 * distance from 0. So many nodes then err by less than 1e-19. */
#define STEP_REACH 4.0
#define STEP_SHARE (1.0 / 3.0)
enum { STEP_NODES = 12 };

/* Stepping down cancels by (large / Z)^s. It goes on while that is at most this and J_mu
 * oscillates: at high orders the whole moment is far larger there than the high one. */
#define MOST_CANCELLING 8.0

moment_tables *moment_tables_create(const radial_kernel *kernel, const kernels *simd)
{
    moment_tables *tables = malloc(sizeof *tables);
    if (!tables)
        return NULL;
    tables->kernel = *kernel;
    tables->j = bessel_create(kernel->bessel_order, simd);
    tables->next = bessel_create(kernel->bessel_order + 1.0, simd);
    gauss_rule_init(&tables->rule, STEP_NODES);
    if (tables->j && tables->next)
        return tables;
    moment_tables_destroy(tables);
    return NULL;
}

void moment_tables_destroy(void *made)
{
    moment_tables *tables = made;
    if (tables) {
        bessel_destroy(tables->j);
        bessel_destroy(tables->next);
    }
    memory_free(tables);
}

/* A "bare" moment is that of t^s J_mu(Z t): the moment without its factor (Z / turn)^-alpha. */
typedef struct {
    const moment_tables *tables;
    const radial_kernel *kernel;
    const points *k;
    double r_0, a, s;
    double small, large;                /* the Z at which the middle range starts and ends, */
    size_t first_middle, first_large;   /* and the frequencies at which it does */
    bool vanishes;                      /* J_mu counts as zero below it */
    double series[KERNEL_SERIES_TERMS]; /* of G, in Z / small */
    power_law shrink;                   /* x^-alpha */
    scaled *moments;
} moment_job;

static double moment_z(const moment_job *w, size_t i)
{
    return w->k->hi[i] * w->r_0;
}

/* A moment from the bare one. */
static scaled moment_of_bare(const moment_job *w, double z, double bare)
{
    return scaled_mul(scaled_of(bare), power_law_at(&w->shrink, dd_of(z / w->kernel->turn)));
}

/* ---- Small Z. At high orders the kernel counts as zero there, and has no series. */

/* From about order 300 on, J_mu is below this wherever its series serves. It then counts as zero up
 * to the Z at which it has this size, and the middle range starts there. */
#define LEAST_BESSEL 1e-250

/* J_mu's leading term at `small`, which is above LEAST_BESSEL unless it vanishes. */
static double leading_at_small(const moment_job *w)
{
    return pow(w->small / w->kernel->turn, w->kernel->bessel_order);
}

/* Sets `small`, `vanishes` and `series`. */
static void begin_small(moment_job *w)
{
    w->small = kernel_series_reach(w->kernel);
    kernel_series(w->kernel, w->small, KERNEL_SERIES_TERMS, w->series);
    w->vanishes = leading_at_small(w) < LEAST_BESSEL;
    if (w->vanishes)
        w->small = debye_negligible_below(w->kernel->bessel_order, LEAST_BESSEL);
}

static double low_series(const moment_job *w, double x)
{
    const double first = w->a + w->kernel->order + 1.0;
    double sum = 0.0;
    double power = 1.0;
    for (size_t m = 0; m < KERNEL_SERIES_TERMS && power > NEGLIGIBLE; m++) {
        sum += w->series[m] * power / (first + 2.0 * (double)m);
        power *= x * x;
    }
    return sum;
}

/* Sets the low moments below `first_middle`, and returns the bare one at `small`. */
static double low_small(const moment_job *w)
{
    if (w->vanishes) {
        memset(w->moments, 0, w->first_middle * sizeof *w->moments);
        return 0.0;
    }
    const power_law rise = power_law_of(dd_of(w->kernel->order));
    for (size_t i = 0; i < w->first_middle && !call_cancelled_at(i); i++) {
        const double z = moment_z(w, i);
        w->moments[i] = scaled_mul(scaled_of(low_series(w, z / w->small)),
                                   power_law_at(&rise, dd_of(z / w->kernel->turn)));
    }
    return leading_at_small(w) * low_series(w, 1.0);
}

/* With x = Z / small and e = a + nu + 2m + 1, term m gives (x^-(a+1) - x^(nu+2m)) / e. This is
 * their sum over the larger of x^-(a+1) and x^nu; `from_above` is the share of all beyond `small`.
 */
static double high_series(const moment_job *w, double x, double from_above)
{
    const double first = w->a + w->kernel->order + 1.0;
    const double log_x = log(x);
    const double lesser = exp(fabs(first) * log_x);
    const double outer = first < 0.0 ? lesser : 1.0;
    double inner = first < 0.0 ? 1.0 : lesser;
    double sum = outer * from_above;
    for (size_t m = 0; m < KERNEL_SERIES_TERMS; m++) {
        const double e = first + 2.0 * (double)m;
        if (fabs(e * log_x) > 1.0)
            sum += w->series[m] * (outer - inner) / e;
        else /* the difference would cancel */
            sum -= w->series[m] * outer * (e == 0.0 ? log_x : expm1(e * log_x) / e);
        inner *= x * x;
    }
    return sum;
}

static void high_by_series(const moment_job *w, double bare_at_small)
{
    const double nu = w->kernel->order;
    const power_law larger = power_law_of(w->a + nu + 1.0 < 0.0 ? dd_of(nu) : dd_sum(-w->a, -1.0));
    const scaled factor = scaled_of(pow(w->small / w->kernel->turn, nu));
    const double from_above = bare_at_small / leading_at_small(w);
    for (size_t i = 0; i < w->first_middle && !call_cancelled_at(i); i++) {
        const double x = moment_z(w, i) / w->small;
        if (x == 0.0)
            w->moments[i] = scaled_of(nu == 0.0 ? -1.0 / (w->a + 1.0) : 0.0);
        else
            w->moments[i] = scaled_mul(scaled_mul(factor, scaled_of(high_series(w, x, from_above))),
                                       power_law_at(&larger, dd_of(x)));
    }
}

/* Where J_mu vanishes, all of a high moment comes from beyond `small`. */
static void high_vanishing(const moment_job *w, double bare_at_small)
{
    const power_law fall = power_law_of(dd_sum(-w->a, -1.0));
    const scaled at_small = moment_of_bare(w, w->small, bare_at_small);
    for (size_t i = 0; i < w->first_middle && !call_cancelled_at(i); i++) {
        const double x = moment_z(w, i) / w->small;
        w->moments[i] =
            x == 0.0 ? scaled_of(0.0) : scaled_mul(at_small, power_law_at(&fall, dd_of(x)));
    }
}

/* ---- Large Z */

/* The bare high moment, from J_mu(z) and J_{mu+1}(z) (DLMF 11.9.9). */
static double lommel(const moment_job *w, double z, double j, double next)
{
    const double mu = w->kernel->bessel_order;
    const double inverse_square = 1.0 / (z * z);
    double sum = 0.0;
    double derivative = 0.0;
    double exponent = w->s - 1.0;
    double term = 1.0;
    for (size_t m = 0; m < LOMMEL_TERMS && fabs(term) > NEGLIGIBLE; m++) {
        sum += term;
        derivative += exponent * term;
        term *= (mu - exponent) * (mu + exponent) * inverse_square;
        exponent -= 2.0;
    }
    return ((mu * j - z * next) * sum - j * derivative) * inverse_square;
}

/* J at r times the points of a run. */
static void values_of(const bessel *j, double r, const argument_run *run, double *values)
{
    bessel_kernels(j)->bessel(bessel_data(j), dd_of(r), run, values);
}

static void read_run(const moment_job *w, const points *p, size_t first, argument_run *run)
{
    points_read_run(p, first, &run->x);
    bessel_kernels(w->tables->j)->prepare(run);
}

/* The bare high moments at r times the points from `first` on, as many as one run holds. */
static size_t high_run(const moment_job *w, const points *p, size_t first, double r, double *bare)
{
    argument_run run;
    _Alignas(64) double next[RUN_LENGTH];
    read_run(w, p, first, &run);
    values_of(w->tables->j, r, &run, bare);
    values_of(w->tables->next, r, &run, next);
    for (size_t i = 0; i < run.x.count; i++)
        bare[i] = lommel(w, r * run.x.hi[i], bare[i], next[i]);
    return run.x.count;
}

static void high_large(const moment_job *w)
{
    for (size_t first = w->first_large; first < w->k->count && !call_cancelled();
         first += RUN_LENGTH) {
        _Alignas(64) double bare[RUN_LENGTH];
        const size_t count = high_run(w, w->k, first, w->r_0, bare);
        for (size_t i = 0; i < count; i++)
            w->moments[first + i] = moment_of_bare(w, moment_z(w, first + i), bare[i]);
    }
}

/* ---- Between */

/* A bare moment at some Z. Low ones are carried upwards, and high ones downwards. */
typedef struct {
    double z, bare;
} anchor;

/* Carries the anchor by Gauss's rule to a z at most one step away. */
static anchor step_to(const moment_job *w, anchor from, double z)
{
    const gauss_rule *rule = &w->tables->rule;
    const double width = from.z - z;       /* which is exact */
    double hi[STEP_NODES], lo[STEP_NODES]; /* a node's rounding would count z times in J's phase */
    for (size_t i = 0; i < STEP_NODES; i++) {
        const dd node = dd_sum(fmin(from.z, z), fabs(width) * rule->nodes[i]);
        hi[i] = node.hi;
        lo[i] = node.lo;
    }
    const points nodes = points_listed(hi, lo, STEP_NODES);
    argument_run run;
    _Alignas(64) double values[RUN_LENGTH];
    read_run(w, &nodes, 0, &run);
    values_of(w->tables->j, 1.0, &run, values);
    double sum = 0.0;
    for (size_t i = 0; i < STEP_NODES; i++)
        sum += rule->weights[i] * exp(w->s * log1p(((hi[i] - z) + lo[i]) / z)) * values[i];
    /* At high orders there are thousands of steps, each of which changes the moment little. */
    const double log_carried = (w->s + 1.0) * log1p(width / z);
    const double own = fabs(width) / z * sum;
    return (anchor){z, log_carried > -M_LN2 ? from.bare + (expm1(log_carried) * from.bare + own)
                                            : exp(log_carried) * from.bare + own};
}

/* Moves the anchor by whole steps only, so that rounding does not add up over close frequencies. */
static double bare_at(const moment_job *w, anchor *near, double z)
{
    for (;;) {
        const double steepness = 1.0 + (fabs(w->s) + fabs(w->kernel->bessel_order)) / near->z;
        const double step = fmin(STEP_REACH / steepness, STEP_SHARE * near->z);
        if (fabs(z - near->z) <= step)
            return step_to(w, *near, z).bare;
        *near = step_to(w, *near, near->z + copysign(step, z - near->z));
    }
}

/* Sets the low moments up to frequency `end`, which is in the middle range. */
static void low_up_to(const moment_job *w, size_t end)
{
    anchor near = {w->small, low_small(w)};
    for (size_t i = w->first_middle; i < end && !call_cancelled_at(i); i++)
        w->moments[i] = moment_of_bare(w, moment_z(w, i), bare_at(w, &near, moment_z(w, i)));
}

/* Sets the middle range's high moments down to frequency `first`. Returns the last anchor. */
static anchor high_down_to(const moment_job *w, size_t first)
{
    _Alignas(64) double bare[RUN_LENGTH];
    const points start = points_listed(&w->large, NULL, 1);
    high_run(w, &start, 0, 1.0, bare);
    anchor near = {w->large, bare[0]};
    for (size_t i = w->first_large; i-- > first && !call_cancelled_at(i);)
        w->moments[i] = moment_of_bare(w, moment_z(w, i), bare_at(w, &near, moment_z(w, i)));
    return near;
}

/* Turns low moments into high ones, or the reverse. */
static void take_from_whole(const moment_job *w, size_t first, size_t end)
{
    if (first == end)
        return;
    const scaled whole = scaled_of_wide(kernel_moment(w->kernel, w->a));
    const power_law fall = power_law_of(dd_sum(-w->a, -1.0));
    for (size_t i = first; i < end && !call_cancelled_at(i - first); i++) {
        const dd z = dd_mul_double(points_at(w->k, i), w->r_0);
        const scaled part = {-w->moments[i].mantissa, w->moments[i].exponent};
        w->moments[i] = scaled_add(scaled_mul(whole, power_law_at(&fall, z)), part);
    }
}

void moments_find(const moment_tables *tables, table_end end, double r_0, double a, const points *k,
                  scaled *moments)
{
    const radial_kernel *kernel = &tables->kernel;
    moment_job w = {.tables = tables, .kernel = kernel, .k = k, .r_0 = r_0, .a = a};
    w.moments = moments;
    w.s = a - kernel->excess;
    begin_small(&w);
    w.large = LEAST_LARGE + 2.0 * hypot(w.s, kernel->bessel_order);
    w.first_middle = points_below(k, w.small / r_0);
    w.first_large = points_below(k, w.large / r_0);
    w.shrink = power_law_of(dd_of(-kernel->excess));

    high_large(&w);
    if (end == LOW_END) {
        low_up_to(&w, w.first_large);
        take_from_whole(&w, w.first_large, k->count);
    } else if (w.s > 0.0) {
        const double least = fmax(kernel->bessel_order, w.large * pow(MOST_CANCELLING, -1.0 / w.s));
        const size_t split = points_below(k, fmax(least, w.small) / r_0);
        low_up_to(&w, split);
        take_from_whole(&w, 0, split);
        high_down_to(&w, split);
    } else {
        anchor near = high_down_to(&w, w.first_middle);
        (w.vanishes ? high_vanishing : high_by_series)(&w, bare_at(&w, &near, w.small));
    }
}
