/* A Bessel sum, planned: makes the points of a pattern, and runs the method that is chosen. */
#include "method/engine.h"

#include "method/stored/stored_block.h"
#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/once.h"
#include "numeric/parallel.h"

struct engine {
    bessel_sum sum;
    bessel *j;
    bessel_roots *roots;
    chosen_method chosen;
    hankel_method wanted;
    once_slot mirror; /* the sum with omega and r exchanged; NULL until it is needed */
};

sum_spec engine_spec(const hankel_problem *problem, sum_pattern pattern)
{
    const double order = fabs(problem->order);
    return (sum_spec){
        .pattern = pattern,
        .sources = pattern == PATTERN_ANY ? problem->point_count : problem->size,
        .targets = pattern == PATTERN_ANY ? problem->at_count : problem->size,
        .order = order,
        .shift = problem->shift,
        .roots_order = problem->roots_order == HANKEL_DEFAULT ? order : problem->roots_order,
        .epsilon = problem->epsilon,
        .vector_count = problem->columns,
        .executions = problem->executions,
        .memory_limit = problem->memory_limit,
        .keeps_values = problem->keeps_values != 0,
        .threads = problem->threads,
        .partitions = problem->partitions,
    };
}

static bool make_pattern(engine *e)
{
    bessel_sum *sum = &e->sum;
    const sum_spec *spec = &sum->spec;
    const dd one = dd_of(1.0);
    sum->r = points_even(dd_div(one, dd_of((double)spec->targets)), one, spec->targets, sum->simd);
    if (spec->pattern == PATTERN_SCHLOMILCH) {
        sum->omega = points_even(DD_PI, dd_sum(1.0, spec->shift), spec->sources, sum->simd);
        return true;
    }
    const bool is_own = spec->pattern == PATTERN_DHT || spec->roots_order == spec->order;
    e->roots = is_own ? roots_create(e->j) : roots_of_order(spec->roots_order, sum->simd);
    if (!e->roots)
        return false;
    sum->omega = points_roots(e->roots, one, spec->sources, sum->simd);
    if (spec->pattern == PATTERN_DHT)
        sum->r = points_roots(e->roots, dd_div(one, roots_at(e->roots, spec->sources)),
                              spec->targets, sum->simd);
    return true;
}

static hankel_status build(engine *e, const points *omega, const points *r)
{
    e->sum.simd = kernels_select();
    if (!e->sum.simd)
        return HANKEL_INVALID;
    e->sum.j = e->j = bessel_create(e->sum.spec.order, e->sum.simd);
    if (!e->j)
        return HANKEL_NO_MEMORY;
    if (pattern_is_given(e->sum.spec.pattern)) {
        e->sum.omega = *omega;
        e->sum.r = *r;
        e->sum.spec.sources = omega->count;
        e->sum.spec.targets = r->count;
    } else if (!make_pattern(e)) {
        return HANKEL_NO_MEMORY;
    }
    const bool dropped = parallel_drop_if_cancelled(true);
    const hankel_status status = choice_create(&e->sum, e->wanted, &e->chosen);
    parallel_drop_if_cancelled(dropped);
    return status;
}

hankel_status engine_create(engine **result, const sum_spec *spec, hankel_method wanted,
                            const points *omega, const points *r)
{
    *result = NULL;
    hankel_status status = HANKEL_OK;
    if (engine_refusal(spec, wanted, &status))
        return status;
    engine *e = memory_zeroed(1, sizeof *e);
    if (!e)
        return HANKEL_NO_MEMORY;
    e->sum.spec = *spec;
    e->wanted = wanted;

    status = build(e, omega, r);
    if (status == HANKEL_OK)
        *result = e;
    else
        engine_destroy(e);
    return status;
}

void engine_destroy(engine *e)
{
    if (!e)
        return;
    engine_destroy(e->mirror);
    if (e->chosen.state)
        e->chosen.how->destroy(e->chosen.state);
    roots_destroy(e->roots);
    bessel_destroy(e->j);
    memory_free(e);
}

const bessel_sum *engine_sum(const engine *e)
{
    return &e->sum;
}

const method *engine_method(const engine *e)
{
    return e->chosen.how;
}

double engine_tolerance(const engine *e)
{
    return fmax(e->sum.spec.epsilon, e->chosen.how->floor);
}

static hankel_status add(const method *how, const void *state, vector_set v, int threads)
{
    const bool dropped = parallel_drop_if_cancelled(true);
    const hankel_status status =
        v.count == 0 || call_cancelled() ? HANKEL_OK : how->apply(state, v, threads);
    parallel_drop_if_cancelled(dropped);
    return call_cancelled() ? HANKEL_CANCELLED : status;
}

/* Sets v.out, whose vectors lie one after another. */
static hankel_status apply(const method *how, const void *state, vector_set v, int threads)
{
    const bool dropped = parallel_drop_if_cancelled(true);
    memory_zero(v.out, v.out_stride * v.count, threads);
    parallel_drop_if_cancelled(dropped);
    v.count = v.in_stride == 0 || v.out_stride == 0 ? 0 : v.count;
    return add(how, state, v, threads);
}

hankel_status engine_apply(const engine *e, const double *in, double *out, size_t vectors)
{
    const sum_spec *spec = &e->sum.spec;
    return apply(e->chosen.how, e->chosen.state,
                 (vector_set){in, spec->sources, out, spec->targets, vectors}, spec->threads);
}

hankel_status engine_add(const engine *e, vector_set v)
{
    const sum_spec *spec = &e->sum.spec;
    v.count = spec->sources == 0 || spec->targets == 0 ? 0 : v.count;
    return add(e->chosen.how, e->chosen.state, v, spec->threads);
}

double engine_stored(const engine *e)
{
    return e->chosen.how->stored ? e->chosen.how->stored(e->chosen.state) : 0.0;
}

matrix *engine_matrix(engine *e)
{
    const stored_block *b = e->chosen.how == &method_direct ? e->chosen.state : NULL;
    return b && b->rows == b->r.count ? b->values : NULL;
}

static hankel_status plan_mirror(const void *context, void **mirror)
{
    const engine *e = context;
    sum_spec spec = e->sum.spec;
    spec.pattern = PATTERN_ANY;
    spec.sources = e->sum.spec.targets;
    spec.targets = e->sum.spec.sources;
    spec.memory_limit -= engine_stored(e);
    /* The paper's method needs the paper's points. */
    const hankel_method wanted = e->wanted == HANKEL_TOWNSEND ? HANKEL_AUTO : e->wanted;
    engine *made;
    const hankel_status status = engine_create(&made, &spec, wanted, &e->sum.r, &e->sum.omega);
    *mirror = made;
    return status;
}

static void destroy_mirror(void *mirror)
{
    engine_destroy(mirror);
}

hankel_status engine_transpose(const engine *e, const double *in, double *out, size_t vectors)
{
    if (e->sum.spec.pattern == PATTERN_DHT && e->sum.spec.sources == e->sum.spec.targets)
        return engine_apply(e, in, out, vectors);
    const hankel_status status =
        once_fill((once_slot *)&e->mirror, (once_recipe){plan_mirror, destroy_mirror, e, 0.0});
    return status == HANKEL_OK ? engine_apply(e->mirror, in, out, vectors) : status;
}

hankel_status engine_reference(const engine *e, const double *in, size_t vectors,
                               const size_t *rows, size_t count, double *out)
{
    double *hi = memory_doubles(2 * count);
    if (!hi)
        return HANKEL_NO_MEMORY;
    double *lo = hi + count;
    for (size_t i = 0; i < count; i++)
        points_read(&e->sum.r, rows[i], 1, hi + i, lo + i);

    const stored_block sample = {e->sum.j, e->sum.omega, points_listed(hi, lo, count), .rows = 0};
    const hankel_status status =
        apply(&method_direct, &sample, (vector_set){in, sample.omega.count, out, count, vectors},
              e->sum.spec.threads);
    memory_free(hi);
    return status;
}

void engine_explain(const engine *e, explanation *text)
{
    explain_word(text, "instruction_set", e->sum.simd->name);
    e->chosen.how->explain(e->chosen.state, text);
    if (engine_stored(e) > 0.0)
        explain_count(text, "stored_bytes", (size_t)engine_stored(e));
}
