/* Holds a result against direct summation, and the Bessel values that both rest on against GSL's.
 */
#include "api/plan.h"
#include "bessel/bessel.h"
#include "numeric/memory.h"
#include "table/radial.h"

#include <math.h>

/* The row that comes closest to its bound, so far. */
typedef struct {
    double ratio; /* its error over its bound */
    hankel_report report;
} finding;

typedef struct {
    const hankel_plan *plan;
    task_audit audit;
    double *in, *out; /* one vector, as the task saw it */
    finding *found;
    double *errors;
} checker;

/* Ascending rows from the first to the last: half spread logarithmically, half evenly. */
static void sample_rows(size_t total, size_t count, size_t *rows)
{
    const size_t logarithmic = count / 2;
    const size_t even = count - logarithmic;
    size_t a = 0;
    size_t b = 1;
    for (size_t i = 0; i < count; i++) {
        const double by_log =
            a < logarithmic ? pow((double)total, (double)a / (double)logarithmic) : INFINITY;
        const double by_step = (double)total * (double)b / (double)even;
        a += by_log <= by_step;
        b += by_log > by_step;
        const size_t wanted = (size_t)fmax(fmin(by_log, by_step), 1.0) - 1;
        rows[i] = size_min(size_max(wanted, i > 0 ? rows[i - 1] + 1 : 0), total - (count - i));
    }
}

/* Keeps the row that comes closest to its bound. The audit's figures are in the task's units: times
 * `unit` 2^exponent they are in the caller's. */
static void record(checker *k, size_t vector, double unit, int exponent)
{
    const task_audit *audit = &k->audit;
    for (size_t i = 0; i < audit->count; i++) {
        const double imaginary = audit->parts == 2 ? audit->errors[audit->count + i] : 0.0;
        const double error = hypot(audit->errors[i], imaginary);
        const double bound = k->plan->state->tolerance * audit->l1_norm * audit->weights[i];
        const double ratio = error == 0.0 ? 0.0 : isnan(error) ? INFINITY : error / bound;
        const double shown = ldexp(error * unit, exponent);
        if (k->errors)
            k->errors[audit->rows[i]] = fmax(k->errors[audit->rows[i]], shown);
        if (ratio > k->found->ratio) {
            k->found->ratio = ratio;
            k->found->report = (hankel_report){
                .rows_checked = audit->count,
                .worst_row = audit->rows[i],
                .worst_column = vector,
                .max_abs_error = shown,
                .l1_norm = ldexp(audit->l1_norm * unit, exponent),
                .bound = ldexp(bound * unit, exponent),
                .passed = ratio <= 1.0 || unit == 0.0,
            };
        }
    }
}

static hankel_status check_vector(checker *k, const double *in, const double *out, size_t vector)
{
    const task_state *state = k->plan->state;
    const size_t parts = k->audit.parts;
    int exponent;
    if (!plan_exponent(k->plan, in, parts * state->inputs, &exponent))
        return HANKEL_NOT_FINITE;
    int more;
    const double factor = frexp(plan_factor(k->plan), &more);

    plan_take_result(k->plan, out, parts, exponent + more, k->out);
    hankel_status status =
        plan_take_input(k->plan, in, k->plan->state->inputs, parts, exponent, k->in);
    if (status != HANKEL_OK)
        return status;
    for (size_t i = 0; factor != 0.0 && i < parts * state->outputs; i++)
        k->out[i] /= factor;
    for (size_t i = 0; i < k->audit.count; i++)
        k->audit.weights[i] = 1.0;
    k->audit.exponent = 0;

    status = k->plan->kind->audit(state, &k->audit);
    if (status == HANKEL_OK)
        record(k, vector, fabs(factor), exponent + more + k->audit.exponent);
    return status;
}

/* If the order's Bessel values are wrong, no row's figures mean anything. The finding then becomes
 * the worst value's, which has no rows. */
static hankel_status check_values(const hankel_plan *plan, size_t column, finding *found)
{
    const double order =
        plan->kind->has_units ? radial_bessel_order(&plan->problem) : fabs(plan->problem.order);
    bessel *j = bessel_create(order, plan->simd);
    if (!j)
        return HANKEL_NO_MEMORY;
    const bessel_verdict verdict = bessel_verify(j);
    bessel_destroy(j);
    if (verdict.error > verdict.allowed)
        *found = (finding){INFINITY,
                           {.worst_column = column,
                            .max_abs_error = verdict.error,
                            .l1_norm = 1.0,
                            .bound = verdict.allowed}};
    return HANKEL_OK;
}

/* A call of hankel_check. */
typedef struct {
    const hankel_plan *plan;
    const double *in, *out;
    size_t vectors, parts, rows;
    double *errors;
    finding *found; /* for each order */
} request;

static hankel_status check_order(const void *context, const hankel_plan *member, size_t index)
{
    const request *r = context;
    const size_t inputs = r->parts * member->state->inputs;
    const size_t outputs = r->parts * member->state->outputs;
    const size_t count = size_min(r->rows, member->state->outputs);
    double *errors = r->errors ? r->errors + index * member->state->outputs : NULL;
    size_t *sample = memory_array(count, sizeof *sample);
    double *space = memory_doubles(inputs + outputs + (r->parts + 1) * count);

    hankel_status status = HANKEL_NO_MEMORY;
    if (sample && space) {
        double *results = space + inputs + outputs;
        const task_audit audit = {space,           space + inputs, r->parts, sample, count,
                                  results + count, results,        0.0,      0};
        checker k = {member, audit, space, space + inputs, &r->found[index], errors};
        k.found->ratio = -1.0;
        sample_rows(member->state->outputs, count, sample);
        for (size_t i = 0; errors && i < member->state->outputs; i++)
            errors[i] = -1.0;
        status = HANKEL_OK;
        for (size_t v = 0; status == HANKEL_OK && v < r->vectors && !call_cancelled(); v++) {
            const size_t column = v * plan_orders(r->plan) + index;
            stage one;
            stage_open(&one, 1.0 / (double)r->vectors);
            status = check_vector(&k, r->in + plan_input_block(r->plan, v, index) * inputs,
                                  r->out + column * outputs, column);
            stage_close(&one);
        }
    }
    memory_free(sample);
    memory_free(space);
    return status == HANKEL_OK ? check_values(member, index, &r->found[index]) : status;
}

static hankel_status check_orders(request *r, hankel_report *report)
{
    const size_t orders = plan_orders(r->plan);
    r->found = memory_zeroed(orders, sizeof *r->found);
    if (!r->found)
        return HANKEL_NO_MEMORY;
    const order_job job = {check_order, NULL, r, .computes = true};
    const hankel_status status = order_list_run(r->plan, &job);
    const finding *worst = r->found;
    for (size_t m = 1; m < orders; m++)
        worst = r->found[m].ratio > worst->ratio ? &r->found[m] : worst;
    if (status == HANKEL_OK)
        *report = worst->report;
    memory_free(r->found);
    return status;
}

static hankel_status check(const hankel_plan *plan, const double *in, const double *out,
                           size_t vectors, size_t parts, size_t rows, hankel_report *report,
                           double *errors)
{
    if (!plan || !in || !out || !report || vectors == 0 || rows == 0)
        return HANKEL_INVALID;
    if (plan->is_complex && parts == 1)
        return HANKEL_NOT_REAL;
    call c;
    call_begin(&c, &plan->callbacks);
    request r = {plan, in, out, vectors, parts, rows, NULL, NULL};
    r.errors = errors;
    return plan_end_call(&c, check_orders(&r, report));
}

hankel_status hankel_check(const hankel_plan *plan, const double *in, const double *out,
                           size_t columns, size_t rows, hankel_report *report, double *errors)
{
    return check(plan, in, out, columns, 1, rows, report, errors);
}

hankel_status hankel_check_complex(const hankel_plan *plan, const double *in, const double *out,
                                   size_t columns, size_t rows, hankel_report *report,
                                   double *errors)
{
    return check(plan, in, out, columns, 2, rows, report, errors);
}
