/* Running a plan. Tasks see real vectors. Complex data are dealt with here, and so are extreme
 * magnitudes and the scale, unless the task has units and sees to those itself. */
#include "api/front.h"
#include "api/plan.h"
#include "numeric/memory.h"
#include "simd/scan.h"

#include <math.h>
#include <string.h>

static double find_largest(const hankel_plan *plan, const double *values, size_t length)
{
    return scan_largest(plan->simd, values, length, plan->problem.threads);
}

bool plan_exponent(const hankel_plan *plan, const double *in, size_t length, int *exponent)
{
    const double largest = find_largest(plan, in, length);
    if (!isfinite(largest))
        return false;
    *exponent = 0;
    if (!plan->kind->has_units && !scaled_is_moderate(largest))
        (void)frexp(largest, exponent);
    return true;
}

void plan_separate(const double *from, size_t length, size_t parts, int exponent, double *to)
{
    for (size_t i = 0; i < length && !call_cancelled_at(i); i++) {
        for (size_t p = 0; p < parts; p++) {
            const double x = from[i * parts + p];
            to[p * length + i] = exponent ? ldexp(x, -exponent) : x;
        }
    }
}

void plan_shift(double *values, size_t count, size_t stride, double constant)
{
    for (size_t i = 0; constant != 0.0 && i < count && !call_cancelled_at(i); i++)
        values[i * stride] += constant;
}

hankel_status plan_take_input(const hankel_plan *plan, const double *in, size_t inputs,
                              size_t parts, int exponent, double *to)
{
    if (parts == 2 && exponent == 0) {
        for (size_t i = 0; i < inputs && !(i > 0 && call_cancelled()); i += CALL_STRETCH)
            plan->simd->separate(in + 2 * i, size_min(CALL_STRETCH, inputs - i), to + i,
                                 to + inputs + i);
    } else {
        plan_separate(in, inputs, parts, exponent, to);
    }
    plan_shift(to, inputs, 1, -plan->state->subtracted);
    if (call_cancelled())
        return HANKEL_CANCELLED;
    const bool overflows =
        plan->state->subtracted != 0.0 && !isfinite(find_largest(plan, to, inputs));
    return overflows ? HANKEL_OVERFLOW : HANKEL_OK;
}

void plan_take_result(const hankel_plan *plan, const double *out, size_t parts, int exponent,
                      double *to)
{
    const size_t outputs = plan->state->outputs;
    plan_separate(out, outputs, parts, exponent, to);
    plan_shift(to, outputs, 1, -ldexp(plan->state->added, -exponent));
    for (size_t i = 0; plan_turns(&plan->problem) && i < outputs; i++) {
        const double real = to[i];
        to[i] = to[outputs + i];
        to[outputs + i] = -real;
    }
}

static void times_i(double *pairs, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const double real = pairs[2 * i];
        pairs[2 * i] = 0.0 - pairs[2 * i + 1]; /* no -0 */
        pairs[2 * i + 1] = real;
    }
}

/* The reverse of plan_separate, times factor 2^exponent. With one part, `from` may be `to`. */
static void join(const kernels *simd, const double *from, size_t length, size_t parts,
                 double factor, int exponent, double *to)
{
    if (exponent != 0) { /* the factor may undo an extreme exponent, or add to it */
        int more;
        factor = frexp(factor, &more);
        exponent += more;
    }
    for (size_t i = 0; i < length && !(i > 0 && call_cancelled()); i += CALL_STRETCH) {
        const size_t count = size_min(CALL_STRETCH, length - i);
        if (parts == 2)
            simd->join(from + i, from + length + i, factor, count, to + 2 * i);
        else
            simd->scale(from + i, NULL, factor, count, to + i);
        for (size_t k = parts * i; exponent != 0 && k < parts * (i + count); k++)
            to[k] = ldexp(to[k], exponent);
    }
}

/* Copies for one group of vectors, each made when first needed. */
typedef struct {
    const hankel_plan *plan;
    bool transposes;
    size_t inputs, outputs; /* of this direction */
    size_t parts;
    size_t most; /* vectors in a group */
    int *exponents;
    double *in, *out;
} group_copies;

static double *copy_space(double **copy, const group_copies *s, size_t length)
{
    if (!*copy)
        *copy = memory_array(s->most * s->parts, length * sizeof(double));
    return *copy;
}

static hankel_status execute_group(group_copies *s, const double *in, double *out, size_t vectors)
{
    const hankel_plan *plan = s->plan;
    const size_t parts = s->parts;
    const size_t inputs = s->inputs;
    const size_t outputs = s->outputs;
    bool copied = parts > 1 || plan->state->subtracted != 0.0;
    for (size_t v = 0; v < vectors; v++) {
        if (!plan_exponent(plan, in + v * parts * inputs, parts * inputs, s->exponents + v))
            return HANKEL_NOT_FINITE;
        copied |= s->exponents[v] != 0;
    }
    double *result = parts > 1 ? copy_space(&s->out, s, outputs) : out;
    if (!result || (copied && !copy_space(&s->in, s, inputs)))
        return HANKEL_NO_MEMORY;
    hankel_status status = call_cancelled() ? HANKEL_CANCELLED : HANKEL_OK;
    for (size_t v = 0; status == HANKEL_OK && copied && v < vectors; v++)
        status = plan_take_input(plan, in + v * parts * inputs, inputs, parts, s->exponents[v],
                                 s->in + v * parts * inputs);
    if (status == HANKEL_OK)
        status = (s->transposes ? plan->kind->transpose : plan->kind->apply)(
            plan->state, copied ? s->in : in, result, vectors * parts);
    const double factor = plan_factor(plan);
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
        const size_t first = v * parts * outputs;
        if (copied || factor != 1.0)
            join(plan->simd, result + first, outputs, parts, factor, s->exponents[v], out + first);
        if (parts == 2 && plan_turns(&plan->problem))
            times_i(out + first, outputs);
        plan_shift(out + first, outputs, parts, plan->state->added);
        if (!isfinite(find_largest(plan, out + first, parts * outputs)))
            status = HANKEL_OVERFLOW;
    }
    return status;
}

static hankel_status execute_groups(const hankel_plan *plan, const double *in, double *out,
                                    size_t vectors, size_t parts, bool transposes)
{
    const size_t inputs = transposes ? plan->state->outputs : plan->state->inputs;
    const size_t outputs = transposes ? plan->state->inputs : plan->state->outputs;
    const size_t most = size_min(vectors, plan_group(&plan->problem) / parts);
    group_copies s = {
        plan, transposes, inputs, outputs, parts, most, memory_array(most, sizeof(int)),
        NULL, NULL};

    hankel_status status = s.exponents ? HANKEL_OK : HANKEL_NO_MEMORY;
    for (size_t v = 0; status == HANKEL_OK && v < vectors && !call_cancelled(); v += most) {
        const size_t count = size_min(most, vectors - v);
        stage group;
        stage_open(&group, (double)count / (double)vectors);
        status = execute_group(&s, in + v * parts * inputs, out + v * parts * outputs, count);
        stage_close(&group);
    }
    memory_free(s.exponents);
    memory_free(s.in);
    memory_free(s.out);
    return status;
}

/* An execution with a list of orders. */
typedef struct {
    const double *in;
    double *out;
    size_t vectors, parts;
    bool transposes;
    size_t inputs, outputs;       /* the doubles in a block, of this direction, */
    size_t in_blocks, out_blocks; /* and the blocks in a vector */
    size_t members;
    bool adds; /* the results of several members add up in one block */
} list_execution;

static void put_block(const list_execution *e, const double *from, double *to)
{
    for (size_t i = 0; i < e->outputs; i++)
        to[i] = e->adds ? to[i] + from[i] : from[i];
}

/* The member takes all the vectors at once, so its blocks are copied to lie side by side. */
static hankel_status execute_order(const void *context, const hankel_plan *member, size_t index)
{
    const list_execution *e = context;
    const double *in = e->in + index / (e->members / e->in_blocks) * e->inputs;
    double *out = e->out + index / (e->members / e->out_blocks) * e->outputs;
    if (e->vectors == 1 && !e->adds)
        return execute_groups(member, in, out, 1, e->parts, e->transposes);

    const size_t gathered = e->in_blocks > 1 ? e->inputs : 0;
    double *results = memory_array(e->vectors, (e->outputs + gathered) * sizeof(double));
    if (!results)
        return HANKEL_NO_MEMORY;
    double *blocks = results + e->vectors * e->outputs;
    for (size_t v = 0; gathered && v < e->vectors; v++)
        memcpy(blocks + v * gathered, in + v * e->in_blocks * gathered, gathered * sizeof *in);
    const hankel_status status = execute_groups(member, gathered ? blocks : in, results, e->vectors,
                                                e->parts, e->transposes);
    for (size_t v = 0; status == HANKEL_OK && v < e->vectors; v++)
        put_block(e, results + v * e->outputs, out + v * e->out_blocks * e->outputs);
    memory_free(results);
    return status;
}

static hankel_status execute_list(const hankel_plan *plan, const double *in, double *out,
                                  size_t vectors, size_t parts, bool transposes)
{
    const task_state *state = plan->state;
    const list_execution e = {.in = in,
                              .out = out,
                              .vectors = vectors,
                              .parts = parts,
                              .transposes = transposes,
                              .inputs = parts * (transposes ? state->outputs : state->inputs),
                              .outputs = parts * (transposes ? state->inputs : state->outputs),
                              .in_blocks = transposes ? plan_orders(plan) : plan_input_blocks(plan),
                              .out_blocks =
                                  transposes ? plan_input_blocks(plan) : plan_orders(plan),
                              .members = plan_orders(plan),
                              .adds = transposes && plan_input_blocks(plan) < plan_orders(plan)};
    if (e.adds)
        memory_zero(out, vectors * e.out_blocks * e.outputs, 1);
    const order_job job = {execute_order, NULL, &e, .computes = true, .in_turn = e.adds};
    const hankel_status status = order_list_run(plan, &job);
    const bool overflows = status == HANKEL_OK && e.adds &&
                           !isfinite(find_largest(plan, out, vectors * e.out_blocks * e.outputs));
    return overflows ? HANKEL_OVERFLOW : status;
}

hankel_status plan_execute(const hankel_plan *plan, const double *in, double *out, size_t vectors,
                           size_t parts, bool transposes)
{
    if (transposes && (plan->state->subtracted != 0.0 || plan->state->added != 0.0))
        return HANKEL_NOT_LINEAR;
    return (plan->list && vectors > 0 ? execute_list : execute_groups)(plan, in, out, vectors,
                                                                       parts, transposes);
}

static bool are_plain(const hankel_plan *plan, const double *in, const double *out, size_t vectors,
                      size_t parts)
{
    const task_state *state = plan->state;
    bool plain = plan->kind->is_plain != NULL;
    for (size_t v = 0; plain && v < vectors; v++)
        plain = plan->kind->is_plain(state, in + v * parts * state->inputs,
                                     out + v * parts * state->outputs, parts);
    return plain;
}

/* `is_plain` is NULL, or as for front_execute. */
static hankel_status execute(const hankel_plan *plan, const double *in, double *out, size_t vectors,
                             size_t parts, bool transposes, bool *is_plain)
{
    if (!plan || !in || !out || in == out)
        return HANKEL_INVALID;
    if (plan->is_complex && parts == 1)
        return HANKEL_NOT_REAL;
    call c;
    call_begin(&c, &plan->callbacks);
    c.scratch = plan->pools ? pool_claim(plan->pools) : NULL;
    const hankel_status status = plan_execute(plan, in, out, vectors, parts, transposes);
    if (is_plain)
        *is_plain = status == HANKEL_OK && are_plain(plan, in, out, vectors, parts);
    return plan_end_call(&c, status);
}

hankel_status front_execute(const hankel_plan *plan, const double *in, double *out, size_t vectors,
                            size_t parts, bool *is_plain)
{
    return execute(plan, in, out, vectors, parts, false, is_plain);
}

hankel_status hankel_execute(const hankel_plan *plan, const double *in, double *out, size_t columns)
{
    return execute(plan, in, out, columns, 1, false, NULL);
}

hankel_status hankel_execute_complex(const hankel_plan *plan, const double *in, double *out,
                                     size_t columns)
{
    return execute(plan, in, out, columns, 2, false, NULL);
}

hankel_status hankel_execute_transpose(const hankel_plan *plan, const double *in, double *out,
                                       size_t columns)
{
    return execute(plan, in, out, columns, 1, true, NULL);
}

hankel_status hankel_execute_transpose_complex(const hankel_plan *plan, const double *in,
                                               double *out, size_t columns)
{
    return execute(plan, in, out, columns, 2, true, NULL);
}
