/* The method's entry points: what it covers, its plan and its explanation. */
#include "method/townsend/townsend.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"

#include <math.h>
#include <stdatomic.h>
#include <string.h>

/* The diagonals' share of the time that planning takes. The chirp's sines and cosines take the
 * rest. */
static const double DIAGONALS_SHARE = 0.2;

static const char *refusal(const sum_spec *spec)
{
    if (spec->pattern == PATTERN_ANY)
        return "the townsend method does not take arbitrary points; use multilevel";
    if (spec->pattern == PATTERN_ROOTS)
        return "the townsend method has no insulated wall; use multilevel";
    if (spec->pattern == PATTERN_DHT && spec->order != 0.0)
        return "the townsend method has a discrete Hankel transform of order 0 only; "
               "use multilevel";
    if (spec->order != floor(spec->order))
        return "the townsend method takes integer orders only; use multilevel";
    if (spec->order > TOWNSEND_MAX_ORDER)
        return "the townsend method takes orders up to 200 only; use multilevel";
    if (spec->pattern == PATTERN_FOURIER_BESSEL && spec->roots_order != 0.0)
        return "the townsend method sums on the roots of J_0 only; ask for roots of order 0, "
               "or use multilevel";
    return NULL;
}

static double memory(const sum_spec *spec)
{
    const townsend_parameters p = townsend_choose(spec, townsend_default_M(spec->epsilon));
    townsend_schedule schedule;
    const double bytes = townsend_schedule_create(&schedule, &p)
                             ? townsend_schedule_memory(&schedule, spec->threads)
                             : HUGE_VAL;
    townsend_schedule_destroy(&schedule);
    return bytes;
}

static void destroy(void *state)
{
    townsend_plan *plan = state;
    townsend_chirp_destroy(&plan->chirp);
    memory_free(plan->diagonals.column_decay);
    townsend_schedule_destroy(&plan->schedule);
    memory_free(plan);
}

static bool make_tables(townsend_plan *plan)
{
    const townsend_schedule *schedule = &plan->schedule;
    const townsend_lattice *lattice = &schedule->parameters.lattice;
    if (!townsend_diagonals_create(&plan->diagonals, lattice, plan->sum))
        return false;
    stage_advance(DIAGONALS_SHARE);
    stage chirp;
    stage_open(&chirp, 1.0 - DIAGONALS_SHARE);
    const bool has_chirp = townsend_chirp_create(&plan->chirp, lattice);
    stage_close(&chirp);
    if (!has_chirp)
        return false;
    for (size_t job = 0; job < schedule->job_count; job++) {
        const townsend_supports *supports = &schedule->jobs[job].supports;
        for (size_t i = 0; i < supports->count; i++) {
            const townsend_tiling tiling = townsend_tile(supports->items[i].box);
            if (!townsend_chirp_plan(&plan->chirp, &tiling))
                return false;
        }
    }
    return true;
}

hankel_status townsend_create(const bessel_sum *sum, int M, void **state)
{
    townsend_plan *plan = *state = memory_zeroed(1, sizeof *plan);
    if (!plan)
        return HANKEL_NO_MEMORY;
    plan->sum = sum;
    const townsend_parameters p = townsend_choose(&sum->spec, M);
    const bool made = townsend_schedule_create(&plan->schedule, &p) &&
                      (plan->schedule.job_count == 0 || make_tables(plan));
    return made ? HANKEL_OK : HANKEL_NO_MEMORY;
}

static hankel_status create(const bessel_sum *sum, void **state)
{
    return townsend_create(sum, townsend_default_M(sum->spec.epsilon), state);
}

/* ---- The product of section 4.2: J^EVAL by direct summation, and J^ASY rectangle by rectangle. */

/* Progress is counted in rough nanoseconds. An entry that is summed directly takes one, for all
 * the vectors together. */
static double total_cost(const townsend_schedule *schedule, size_t vectors)
{
    return schedule->direct_entries + (double)vectors * schedule->cost;
}

/* These entries are taken at their true points, so they need none of the three expansions. */
static void add_direct(const townsend_plan *plan, townsend_rectangle block, vector_set v,
                       int threads)
{
    const bessel_sum *sum = plan->sum;
    const points omega = points_slice(&sum->omega, block.columns.first, block.columns.count);
    const points r = points_slice(&sum->r, block.rows.first, block.rows.count);
    v.in += block.columns.first;
    v.out += block.rows.first;
    stage step;
    stage_open(&step, townsend_area(block) / total_cost(&plan->schedule, v.count));
    block_add(sum->j, &omega, &r, NULL, v, threads);
    stage_close(&step);
}

static bool same_box(townsend_rectangle a, townsend_rectangle b)
{
    return a.rows.count == b.rows.count && a.columns.count == b.columns.count;
}

/* J^ASY times one vector. */
typedef struct {
    const townsend_plan *plan;
    const double *c;
    double *results; /* each job has a part of its own */
    double total_cost;
    atomic_bool *out_of_memory;
} product;

static void run_job(const void *context, size_t index, size_t thread)
{
    (void)thread;
    const product *work = context;
    const townsend_plan *plan = work->plan;
    const townsend_job *job = &plan->schedule.jobs[index];
    double *space = memory_doubles(townsend_job_doubles(job));
    if (!space) {
        *work->out_of_memory = true;
        return;
    }
    double *vector = space + job->space;
    const double *c = work->c + job->rectangle.columns.first;
    double *f = work->results + job->result;
    memset(f, 0, job->rectangle.rows.count * sizeof *f);

    townsend_tiling tiling = {0};
    for (size_t i = 0; i < job->supports.count && !call_cancelled(); i++) {
        const townsend_support *support = &job->supports.items[i];
        if (!same_box(support->box, tiling.box)) {
            tiling = townsend_tile(support->box);
            townsend_chirp_prepare(&plan->chirp, &tiling, space);
        }
        townsend_scale_columns(&plan->diagonals, support, c, vector);
        townsend_chirp_apply(&plan->chirp, &tiling, space, support->term.d1, support->term.d2,
                             vector, vector);
        townsend_add_scaled_rows(&plan->diagonals, &plan->schedule.parameters, support, vector, f);
        stage_advance(townsend_tiling_cost(&tiling) / work->total_cost);
    }
    memory_free(space);
}

/* In a fixed order, so that f does not depend on the threads. */
static void add_results(const townsend_schedule *schedule, const double *results, double *f)
{
    for (size_t i = 0; i < schedule->job_count; i++) {
        const townsend_job *job = &schedule->jobs[i];
        for (size_t k = 0; k < job->rectangle.rows.count; k++)
            f[job->rectangle.rows.first + k] += results[job->result + k];
    }
}

static bool add_expanded(const townsend_plan *plan, vector_set v, int threads)
{
    const townsend_schedule *schedule = &plan->schedule;
    double *results = memory_doubles(schedule->result_rows);
    atomic_bool out_of_memory = results == NULL;
    for (size_t i = 0; results && !out_of_memory && i < v.count && !call_cancelled(); i++) {
        const product work = {plan, v.in + i * v.in_stride, results, total_cost(schedule, v.count),
                              &out_of_memory};
        parallel_for(schedule->job_count, parallel_worth(threads, schedule->cost), run_job, &work);
        if (!out_of_memory && !call_cancelled())
            add_results(schedule, results, v.out + i * v.out_stride);
    }
    memory_free(results);
    return !out_of_memory;
}

static hankel_status apply(const void *state, vector_set v, int threads)
{
    const townsend_plan *plan = state;
    const townsend_rectangles *direct = &plan->schedule.partition.direct;
    for (size_t i = 0; i < direct->count; i++)
        add_direct(plan, direct->items[i], v, threads);
    return add_expanded(plan, v, threads) ? HANKEL_OK : HANKEL_NO_MEMORY;
}

/* ---- The explanation, and the method */

static void explain(const void *state, explanation *text)
{
    const townsend_schedule *schedule = &((const townsend_plan *)state)->schedule;
    const townsend_parameters *p = &schedule->parameters;
    explain_algorithm(text, "townsend");
    explain_count(text, "M", (size_t)p->M);
    explain_number(text, "s", p->s);
    explain_number(text, "alpha", p->alpha);
    explain_number(text, "beta", p->beta);
    explain_count(text, "P", (size_t)p->P);
    explain_count(text, "K", (size_t)p->K);
    explain_count(text, "T", (size_t)p->T);
    explain_number(text, "p_K", p->p_K);
    explain_number(text, "q_T", p->q_T);
    explain_count(text, "evaluations", townsend_evaluations(p));
    explain_count(text, "rectangles", schedule->job_count);
    explain_count(text, "transforms", schedule->transforms);
    explain_count(text, "direct_entries", (size_t)schedule->direct_entries);
}

const method method_townsend = {.id = HANKEL_TOWNSEND,
                                .floor = TOWNSEND_FLOOR,
                                .refusal = refusal,
                                .memory = memory,
                                .create = create,
                                .apply = apply,
                                .explain = explain,
                                .destroy = destroy};
