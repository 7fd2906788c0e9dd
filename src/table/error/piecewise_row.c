/* Integrates each interval's four basis polynomials (spline/spline.c) against the kernel: by
 * Gauss's rule, or by the series at a piece's ends where the kernel turns often. The spline's
 * transposed fit then carries the weights of its leads and trails onto the values. */
#include "table/error/piecewise_row.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/curve/transpose.h"
#include "table/rule/piecewise/near.h"

#define TOLERANCE 1e-8

/* The series needs this phase over a piece, and a z of this many times the order and the power, low
 * ones counting as the least. Then each term after the cubic's two is 256 times smaller. */
#define SERIES_PHASE 8.0
#define SERIES_MARGIN 16.0
#define SERIES_LEAST_ORDER 16.0
enum { SERIES_TERMS = 6 };

/* The piece at r = 0 is this share of the first interval and of 1 / k; one node leaves its square.
 */
#define ORIGIN_SHARE 1e-4

/* The trapezoid rule's node at r = 0 stands at this share of the next, where it has its limit. */
#define NEARLY_ZERO 1e-100

hankel_status piecewise_rows_init(piecewise_rows *rows, const integral *whole, hankel_rule rule)
{
    const radial_kernel *kernel = &whole->kernel;
    const double q = kernel->power - kernel->excess;
    *rows = (piecewise_rows){.whole = whole,
                             .rule = rule,
                             .zero_below = near_zero_below(kernel->bessel_order),
                             .least_z = SERIES_MARGIN *
                                        fmax(SERIES_LEAST_ORDER, hypot(kernel->bessel_order, q)),
                             .of_r = power_law_of(dd_of(kernel->power)),
                             .rise = power_law_of(dd_of(kernel->order)),
                             .shrink = power_law_of(dd_of(-kernel->excess))};
    gauss_limits_init(&rows->gauss, rule == HANKEL_SPLINE ? 3 : 1,
                      1.0 + fmax(fabs(kernel->power + kernel->order), fabs(q)), TOLERANCE);
    ends_mix(kernel->bessel_order, 1.0, q, SERIES_TERMS, rows->first, rows->second);
    kernel_series(kernel, 1.0, KERNEL_SERIES_TERMS, rows->series);
    return integral_moments(whole, &rows->tables);
}

/* Nodes, or ends of pieces, that wait for their Bessel values. They ascend. */
typedef struct {
    size_t count;
    double r[RUN_LENGTH];
    double weight[RUN_LENGTH]; /* of an end: its sign */
    size_t interval[RUN_LENGTH];
} queue;

typedef struct {
    const piecewise_rows *rows;
    const double *x;
    double k, k_lo;
    int exponent; /* that is taken out of the weights */
    double *values, *leads, *trails;
    queue nodes, ends;
} row_job;

/* From number `first` on. */
static void bessel_at(const row_job *job, const queue *q, size_t first, const bessel *j,
                      double *values)
{
    const points r = points_listed(q->r, NULL, q->count);
    argument_run run;
    points_read_run(&r, first, &run.x);
    bessel_kernels(j)->prepare(&run);
    bessel_kernels(j)->bessel(bessel_data(j), (dd){job->k, job->k_lo}, &run, values);
}

/* x r^P (z / turn)^exponent, in the weights' units. */
static double weighted(const row_job *job, double x, double r, const power_law *law)
{
    scaled product = scaled_mul(scaled_of(x), power_law_at(&job->rows->of_r, dd_of(r)));
    if (law->exponent.hi != 0.0)
        product = scaled_mul(product,
                             power_law_at(law, dd_of(job->k * r / job->rows->whole->kernel.turn)));
    return scaled_value(product, -job->exponent);
}

static double series_at(const piecewise_rows *rows, double z)
{
    double sum = 0.0;
    for (size_t m = KERNEL_SERIES_TERMS; m-- > 0;)
        sum = sum * (z * z) + rows->series[m];
    return sum;
}

/* Adds the sum of c_j p^(j)(t) for each basis polynomial p, with t from 0 to 1 over the interval.
 */
static inline void add_basis(const row_job *job, size_t interval, double r,
                             const double c[SPLINE_TERMS])
{
    const double t = (r - job->x[interval]) / (job->x[interval + 1] - job->x[interval]);
    const double first = c[0] * t + c[1]; /* these three are the sums for t, t^2 and t^3 */
    const double second = (c[0] * t + 2.0 * c[1]) * t + 2.0 * c[2];
    const double third = ((c[0] * t + 3.0 * c[1]) * t + 6.0 * c[2]) * t + 6.0 * c[3];
    job->values[interval] += c[0] - first;
    job->values[interval + 1] += first;
    job->leads[interval] += first - 2.0 * second + third;
    job->trails[interval] += third - second;
}

static void flush_nodes(row_job *job)
{
    const piecewise_rows *rows = job->rows;
    queue *q = &job->nodes;
    const double reach = kernel_series_reach(&rows->whole->kernel);
    size_t small = 0;
    for (; small < q->count && job->k * q->r[small] < reach; small++) {
        const double value = q->weight[small] * series_at(rows, job->k * q->r[small]);
        const double c[SPLINE_TERMS] = {weighted(job, value, q->r[small], &rows->rise)};
        add_basis(job, q->interval[small], q->r[small], c);
    }
    if (small < q->count) {
        _Alignas(64) double j[RUN_LENGTH];
        bessel_at(job, q, small, rows->tables->j, j);
        for (size_t i = small; i < q->count; i++) {
            const double c[SPLINE_TERMS] = {
                weighted(job, q->weight[i] * j[i - small], q->r[i], &rows->shrink)};
            add_basis(job, q->interval[i], q->r[i], c);
        }
    }
    q->count = 0;
}

static void flush_ends(row_job *job)
{
    const piecewise_rows *rows = job->rows;
    queue *q = &job->ends;
    if (q->count == 0)
        return;
    _Alignas(64) double j[RUN_LENGTH];
    _Alignas(64) double next[RUN_LENGTH];
    bessel_at(job, q, 0, rows->tables->j, j);
    bessel_at(job, q, 0, rows->tables->next, next);
    for (size_t i = 0; i < q->count; i++) {
        const double r = q->r[i];
        const double inverse_z = 1.0 / (job->k * r);
        double factor = weighted(job, q->weight[i] * r * inverse_z, r, &rows->shrink);
        double c[SPLINE_TERMS];
        for (size_t d = 0; d < SPLINE_TERMS; d++) {
            double sum = 0.0;
            for (size_t m = SERIES_TERMS; m-- > 0;)
                sum = sum * (inverse_z * inverse_z) +
                      (rows->first[m][d] * j[i] * inverse_z + rows->second[m][d] * next[i]);
            c[d] = factor * sum;
            factor *= r / (job->x[q->interval[i] + 1] - job->x[q->interval[i]]);
        }
        add_basis(job, q->interval[i], r, c);
    }
    q->count = 0;
}

static inline void push(row_job *job, queue *q, size_t interval, double r, double weight)
{
    q->r[q->count] = r;
    q->weight[q->count] = weight;
    q->interval[q->count++] = interval;
    if (q->count == RUN_LENGTH)
        (q == &job->nodes ? flush_nodes : flush_ends)(job);
}

static void push_piece(row_job *job, gauss_rules *rules, size_t interval, double a, double b)
{
    if (job->k * b < job->rows->zero_below)
        return;
    if (job->k * (b - a) >= SERIES_PHASE && job->k * a >= job->rows->least_z) {
        push(job, &job->ends, interval, a, -1.0);
        push(job, &job->ends, interval, b, 1.0);
        return;
    }
    const gauss_choice how = gauss_choose(&job->rows->gauss, a, b, job->k);
    const gauss_rule *rule = gauss_rule_of(rules, how.nodes);
    const double length = (b - a) / (double)how.spans;
    for (size_t span = 0; span < how.spans; span++) {
        for (size_t i = 0; i < how.nodes; i++)
            push(job, &job->nodes, interval, a + length * ((double)span + rule->nodes[i]),
                 length * rule->weights[i]);
    }
}

static void push_interval(row_job *job, gauss_rules *rules, size_t interval)
{
    const radial_kernel *kernel = &job->rows->whole->kernel;
    double a = job->x[interval];
    const double b = job->x[interval + 1];
    if (job->rows->rule == HANKEL_TRAPEZOID) {
        push(job, &job->nodes, interval, a > 0.0 ? a : NEARLY_ZERO * b, 0.5 * (b - a));
        push(job, &job->nodes, interval, b, 0.5 * (b - a));
        return;
    }
    if (a == 0.0) {
        a = ORIGIN_SHARE / fmax(1.0 / b, job->k);
        const gauss_node node = gauss_at_origin(kernel->power + kernel->order);
        push(job, &job->nodes, interval, a * node.place, a * node.weight);
    }
    while (a < b) {
        const double end = 2.0 * a < b ? 2.0 * a : b;
        push_piece(job, rules, interval, a, end);
        a = end;
    }
}

/* The power of two of the largest weight, or 0 if that is moderate. The integrand's envelope peaks
 * at an end of the table or at the kernel's turn. */
static int choose_exponent(const integral *whole, double k)
{
    const radial_kernel *kernel = &whole->kernel;
    const double *x = whole->curved.knots.values;
    const double low = log(x[x[0] == 0.0]);
    const double high = log(x[whole->curved.rows - 1]);
    const double places[] = {low, high, fmax(low, fmin(kernel->log_turn.hi - log(k), high))};
    double top = -INFINITY;
    for (size_t i = 0; i < sizeof places / sizeof *places; i++)
        top = fmax(top, (kernel->power + 1.0) * places[i] +
                            kernel_log_envelope(kernel, log(k) + places[i]));
    return isfinite(top) && fabs(top) > M_LN2 * SCALED_MODERATE_BITS ? (int)(top / M_LN2) : 0;
}

void piecewise_row(const piecewise_rows *rows, dd k, gauss_rules *rules, double *scratch,
                   double *weights, scaled *unit)
{
    const spline_table *table = &rows->whole->curved;
    row_job job = {.rows = rows,
                   .x = table->knots.values,
                   .k = k.hi,
                   .k_lo = k.lo,
                   .exponent = choose_exponent(rows->whole, k.hi)};
    job.values = weights;
    job.leads = scratch;
    job.trails = scratch + table->rows;
    memory_zero(weights, table->rows, 1);
    memory_zero(scratch, 2 * table->rows, 1);
    for (size_t i = 0; i + 1 < table->rows && !call_cancelled_at(i); i++) {
        if (job.x[i] < job.x[i + 1])
            push_interval(&job, rules, i);
    }
    flush_nodes(&job);
    flush_ends(&job);
    if (rows->rule == HANKEL_SPLINE)
        spline_transpose(table, job.leads, job.trails, scratch + 2 * table->rows, weights);
    *unit = scaled_of_wide(wide_ldexp(rows->whole->kernel.unit, job.exponent));
}
