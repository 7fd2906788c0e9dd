/* The product of section 4.2: J^EVAL by direct summation, and J^ASY rectangle by rectangle. */
#include "method/townsend/townsend.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"

#include <stdatomic.h>
#include <string.h>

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

hankel_status townsend_apply(const void *state, vector_set v, int threads)
{
    const townsend_plan *plan = state;
    const townsend_rectangles *direct = &plan->schedule.partition.direct;
    for (size_t i = 0; i < direct->count; i++)
        add_direct(plan, direct->items[i], v, threads);
    return add_expanded(plan, v, threads) ? HANKEL_OK : HANKEL_NO_MEMORY;
}
