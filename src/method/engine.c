/* A Bessel sum, planned: makes the points of a pattern, and picks the method. */
#include "method/engine.h"

#include "numeric/memory.h"

#include <stdlib.h>

/* Bessel tables, roots and small plans. */
static const double FIXED_BYTES = 1e6;

struct engine {
    bessel_sum sum;
    bessel *j;
    bessel *roots_j; /* when the roots are of another order */
    bessel_roots *roots;
    const method *how;
    void *state;
};

sum_spec engine_spec(const hankel_problem *problem, sum_pattern pattern)
{
    const double order = fabs(problem->order);
    return (sum_spec){
        .pattern = pattern,
        .sources = problem->size,
        .targets = problem->size,
        .order = order,
        .shift = problem->shift,
        .roots_order = problem->roots_order == HANKEL_DEFAULT ? order : problem->roots_order,
        .epsilon = problem->epsilon,
        .vector_count = problem->columns,
        .threads = problem->threads,
        .partitions = problem->partitions,
        .progress = problem->progress,
        .progress_context = problem->progress_context,
    };
}

/* The measured crossovers, in entries of the matrix; columns share direct summation's Bessel
 * values. Above them, multilevel's own cost model still sums directly whatever is faster so. */
static bool direct_is_faster(const sum_spec *spec)
{
    const double crossover = spec->vector_count > 1 ? 2e6 : 1.1e6;
    return (double)spec->sources * (double)spec->targets < crossover;
}

static const method *choose_method(const sum_spec *spec, hankel_method wanted)
{
    switch (wanted) {
    case HANKEL_MULTILEVEL:
        return &method_multilevel;
    case HANKEL_TOWNSEND:
        return &method_townsend;
    case HANKEL_DIRECT:
        return &method_direct;
    default:
        return direct_is_faster(spec) ? &method_direct : &method_multilevel;
    }
}

const char *engine_refusal(const sum_spec *spec, hankel_method wanted)
{
    const method *how = choose_method(spec, wanted);
    return how->refusal ? how->refusal(spec) : NULL;
}

double engine_memory(const sum_spec *spec, hankel_method wanted)
{
    return FIXED_BYTES + choose_method(spec, wanted)->memory(spec);
}

static bool make_roots(engine *e, double order)
{
    const bessel *j = e->j;
    if (order != e->sum.spec.order)
        j = e->roots_j = bessel_create(order, e->sum.simd);
    e->roots = j ? roots_create(j) : NULL;
    return e->roots != NULL;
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
    if (!make_roots(e, spec->pattern == PATTERN_DHT ? spec->order : spec->roots_order))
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
    if (e->sum.spec.pattern == PATTERN_ANY) {
        e->sum.omega = *omega;
        e->sum.r = *r;
        e->sum.spec.sources = omega->count;
        e->sum.spec.targets = r->count;
    } else if (!make_pattern(e)) {
        return HANKEL_NO_MEMORY;
    }
    return e->how->create(&e->sum, &e->state);
}

hankel_status engine_create(engine **result, const sum_spec *spec, hankel_method wanted,
                            const points *omega, const points *r)
{
    *result = NULL;
    if (engine_refusal(spec, wanted))
        return HANKEL_UNSUPPORTED;
    engine *e = calloc(1, sizeof *e);
    if (!e)
        return HANKEL_NO_MEMORY;
    e->sum.spec = *spec;
    e->how = choose_method(spec, wanted);
    const hankel_status status = build(e, omega, r);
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
    if (e->state)
        e->how->destroy(e->state);
    roots_destroy(e->roots);
    bessel_destroy(e->roots_j);
    bessel_destroy(e->j);
    free(e);
}

const bessel_sum *engine_sum(const engine *e)
{
    return &e->sum;
}

const method *engine_method(const engine *e)
{
    return e->how;
}

double engine_tolerance(const engine *e)
{
    return fmax(e->sum.spec.epsilon, e->how->floor);
}

hankel_status engine_apply(const engine *e, const double *in, double *out, size_t columns)
{
    const sum_spec *spec = &e->sum.spec;
    memory_zero(out, spec->targets * columns, spec->threads);
    if (spec->sources == 0 || spec->targets == 0 || columns == 0)
        return HANKEL_OK;
    const vector_set v = {in, spec->sources, out, spec->targets, columns};
    return e->how->apply(e->state, v, spec->threads);
}

hankel_status engine_reference(const engine *e, const double *in, size_t columns,
                               const size_t *rows, size_t count, double *out)
{
    double *hi = memory_doubles(2 * count);
    if (!hi)
        return HANKEL_NO_MEMORY;
    double *lo = hi + count;
    for (size_t i = 0; i < count; i++)
        points_read(&e->sum.r, rows[i], 1, hi + i, lo + i);

    bessel_sum sample = e->sum;
    sample.r = points_listed(hi, lo, count);
    memory_zero(out, count * columns, 1);
    const vector_set v = {in, sample.omega.count, out, count, columns};
    const hankel_status status = method_direct.apply(&sample, v, sample.spec.threads);
    free(hi);
    return status;
}

void engine_explain(const engine *e, explanation *text)
{
    explain_word(text, "instruction_set", e->sum.simd->name);
    e->how->explain(e->state, text);
}
