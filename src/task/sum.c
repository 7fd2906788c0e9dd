/* The tasks that are one Bessel sum as it stands. The task `sum` takes any points: it sorts both
 * sides, and carries vectors to and from that order. The paper's three series have points that
 * follow from N, and are in order already. */
#include "method/engine.h"
#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/sort.h"
#include "task/task.h"

/* Roughly the share of planning that sorting takes. */
#define SORTING_SHARE 0.8

/* Up to here a double holds n + shift to 1e-4, so that neighbouring frequencies stay well apart. */
static const double MOST_SHIFT = 1e12;

typedef struct {
    task_state common;
    sorted_list omega, r; /* of a series, only the counts */
    engine *sum;
} sum_state;

static sum_spec spec_of(const hankel_problem *problem)
{
    return engine_spec(problem, problem->task == HANKEL_SUM          ? PATTERN_ANY
                                : problem->task == HANKEL_DHT        ? PATTERN_DHT
                                : problem->task == HANKEL_SCHLOMILCH ? PATTERN_SCHLOMILCH
                                                                     : PATTERN_FOURIER_BESSEL);
}

static const char *series_fault(const hankel_problem *problem, hankel_status *status)
{
    const sum_spec spec = spec_of(problem);
    const char *fault = range_order_fault(problem->order, spec.pattern != PATTERN_DHT);
    if (fault)
        return fault;
    if (spec.pattern == PATTERN_SCHLOMILCH && !(spec.shift > -1.0 && spec.shift <= MOST_SHIFT))
        return "the shift must be above -1, and at most 1e12";
    if (spec.pattern == PATTERN_FOURIER_BESSEL && range_order_fault(spec.roots_order, false))
        return "the order of the roots must be from 0 to " RANGE_MAX_ORDER;
    fault = task_size_fault(problem->size);
    return fault ? fault : engine_refusal(&spec, problem->method, status);
}

static const char *sum_order_fault(const hankel_problem *problem, hankel_status *status)
{
    const char *fault = range_order_fault(problem->order, true);
    const sum_spec spec = spec_of(problem);
    return fault ? fault : engine_refusal(&spec, problem->method, status);
}

static const char *sum_fault(const hankel_problem *problem, hankel_status *status)
{
    const char *fault = range_points_fault(problem->points, problem->point_count);
    fault = fault ? fault : range_points_fault(problem->at, problem->at_count);
    return fault ? fault : sum_order_fault(problem, status);
}

static double sum_memory(const hankel_problem *problem)
{
    const kernels *simd = kernels_select();
    sum_spec spec = spec_of(problem);
    if (spec.pattern != PATTERN_ANY)
        return engine_memory(&spec, problem->method);
    spec.most_argument =
        simd->largest(problem->points, spec.sources) * simd->largest(problem->at, spec.targets);
    /* Sorting frees half of its bytes before the vectors are reordered. */
    const double each =
        fmax(SORT_BYTES, SORT_BYTES / 2.0 + sizeof(double) * (double)problem->columns);
    return each * (double)(spec.sources + spec.targets) + engine_memory(&spec, problem->method);
}

static void sum_forget(task_state *state)
{
    if (state)
        engine_destroy(((sum_state *)state)->sum);
    memory_free(state);
}

static void sum_destroy(task_state *state)
{
    sum_state *s = (sum_state *)state;
    sorted_destroy(&s->omega);
    sorted_destroy(&s->r);
    sum_forget(state);
}

/* Any listed points must have been sorted. */
static hankel_status plan_sum(sum_state *s, const hankel_problem *problem)
{
    const sum_spec spec = spec_of(problem);
    const points omega = points_listed(s->omega.values, NULL, s->omega.count);
    const points r = points_listed(s->r.values, NULL, s->r.count);
    const hankel_status status = engine_create(&s->sum, &spec, problem->method, &omega, &r);
    if (status == HANKEL_OK)
        s->common = (task_state){s->omega.count, s->r.count, engine_method(s->sum)->id,
                                 .tolerance = engine_tolerance(s->sum)};
    return status;
}

static hankel_status sum_derive(const task_state *base, const hankel_problem *problem,
                                bool computes, task_state **state)
{
    (void)computes;
    sum_forget(*state);
    sum_state *s = memory_array(1, sizeof *s);
    *state = (task_state *)s;
    if (!s)
        return HANKEL_NO_MEMORY;
    *s = *(const sum_state *)base;
    s->sum = NULL;
    return plan_sum(s, problem);
}

static bool sort_side(sorted_list *list, const double *values, size_t count, const sum_spec *spec)
{
    const bool sorted = sorted_create(list, values, count);
    stage_advance(SORTING_SHARE * (double)count / (double)(spec->sources + spec->targets));
    return sorted;
}

static hankel_status sum_create(const hankel_problem *problem, task_state *state)
{
    sum_state *s = (sum_state *)state;
    const sum_spec spec = spec_of(problem);
    s->omega.count = spec.sources;
    s->r.count = spec.targets;
    const bool sorted = spec.pattern != PATTERN_ANY ||
                        (sort_side(&s->omega, problem->points, spec.sources, &spec) &&
                         sort_side(&s->r, problem->at, spec.targets, &spec));
    return sorted ? plan_sum(s, problem) : HANKEL_NO_MEMORY;
}

/* A copy of the vectors in the list's order; NULL when out of memory. This and the next stop short
 * in a call that is cancelled. */
static double *to_sorted(const sorted_list *list, const double *in, size_t vectors)
{
    double *sorted = memory_array(vectors, list->count * sizeof(double));
    for (size_t first = 0; sorted && first < vectors * list->count && !call_cancelled();
         first += list->count) {
        for (size_t i = 0; i < list->count && !call_cancelled_at(i); i++)
            sorted[first + i] = in[first + sorted_origin(list, i)];
    }
    return sorted;
}

static void from_sorted(const sorted_list *list, const double *sorted, size_t vectors, double *out)
{
    for (size_t first = 0; first < vectors * list->count && !call_cancelled();
         first += list->count) {
        for (size_t i = 0; i < list->count && !call_cancelled_at(i); i++)
            out[first + sorted_origin(list, i)] = sorted[first + i];
    }
}

static hankel_status apply_sorted(const sum_state *s, bool transposes, const double *in,
                                  double *out, size_t vectors)
{
    const sorted_list *inputs = transposes ? &s->r : &s->omega;
    const sorted_list *outputs = transposes ? &s->omega : &s->r;
    double *sorted_in = inputs->origin ? to_sorted(inputs, in, vectors) : NULL;
    double *sorted_out =
        outputs->origin ? memory_array(vectors, outputs->count * sizeof(double)) : NULL;
    const double *from = inputs->origin ? sorted_in : in;
    double *to = outputs->origin ? sorted_out : out;

    hankel_status status = HANKEL_NO_MEMORY;
    if (from && to)
        status = (transposes ? engine_transpose : engine_apply)(s->sum, from, to, vectors);
    if (status == HANKEL_OK && sorted_out)
        from_sorted(outputs, sorted_out, vectors, out);
    memory_free(sorted_in);
    memory_free(sorted_out);
    return status;
}

static hankel_status sum_apply(const task_state *state, const double *in, double *out,
                               size_t vectors)
{
    return apply_sorted((const sum_state *)state, false, in, out, vectors);
}

static hankel_status sum_transpose(const task_state *state, const double *in, double *out,
                                   size_t vectors)
{
    return apply_sorted((const sum_state *)state, true, in, out, vectors);
}

static hankel_status sum_audit(const task_state *state, task_audit *audit)
{
    const sum_state *s = (const sum_state *)state;
    double *sorted = s->omega.origin ? to_sorted(&s->omega, audit->in, audit->parts) : NULL;
    size_t *places = s->r.origin ? memory_array(s->r.count, sizeof *places) : NULL;
    for (size_t i = 0; places && i < s->r.count && !call_cancelled_at(i); i++)
        places[s->r.origin[i]] = i;
    const double *in = s->omega.origin ? sorted : audit->in;
    const size_t *rows = s->r.origin ? places : audit->rows;
    hankel_status status = HANKEL_NO_MEMORY;
    if (in && rows && !call_cancelled()) {
        for (size_t i = 0; places && i < audit->count; i++)
            places[i] = places[audit->rows[i]]; /* in place, since audit->rows[i] >= i */
        status = engine_reference(s->sum, in, audit->parts, rows, audit->count, audit->errors);
    }
    if (status == HANKEL_OK)
        task_compare(state, audit);
    memory_free(sorted);
    memory_free(places);
    return status;
}

static void sum_coordinates(const task_state *state, double *coordinates)
{
    const sum_state *s = (const sum_state *)state;
    if (s->r.origin)
        from_sorted(&s->r, s->r.values, 1, coordinates);
    else
        points_read(&engine_sum(s->sum)->r, 0, s->r.count, coordinates, NULL);
}

static void sum_explain(const task_state *state, explanation *text)
{
    engine_explain(((const sum_state *)state)->sum, text);
}

#define ONE_SUM                                                                                    \
    .state_bytes = sizeof(sum_state), .memory = sum_memory, .create = sum_create,                  \
    .apply = sum_apply, .transpose = sum_transpose, .audit = sum_audit,                            \
    .coordinates = sum_coordinates, .explain = sum_explain, .destroy = sum_destroy

const task task_series = {ONE_SUM, .fault = series_fault};
const task task_sum = {ONE_SUM, .fault = sum_fault, .order_fault = sum_order_fault,
                       .derive = sum_derive, .forget = sum_forget};
