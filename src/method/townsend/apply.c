/* The product of section 4.2: J^EVAL by direct summation, and J^ASY rectangle by rectangle. */
#include "method/townsend/townsend.h"

#include "numeric/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Direct sums report their progress after about this many entries, a tenth of a second's worth,
 * but take enough rows at a time to share among threads. */
enum { SLICE_ENTRIES = 1 << 27, SLICE_ROWS = 256 };

/* Less work than this, in nanoseconds, is done sooner than threads start. */
static const double THREADED_COST = 2e5;

/* Work is counted in rough nanoseconds: one for an entry summed directly. */
typedef struct {
    const sum_spec *spec;
    double done, total;
} progress;

static void advance(progress *meter, double work)
{
    if (!meter->spec->progress)
        return;
#pragma omp critical(hankel_townsend_progress)
    {
        meter->done += work;
        meter->spec->progress(meter->spec->progress_context, fmin(meter->done / meter->total, 1.0));
    }
}

/* These entries are taken at their true points, so they need none of the three expansions. */
static void add_direct(const bessel_sum *sum, townsend_rectangle block, vectors v, int threads,
                       progress *meter)
{
    const points omega = points_slice(&sum->omega, block.columns.first, block.columns.count);
    const size_t step = size_max(SLICE_ENTRIES / omega.count, SLICE_ROWS);
    for (size_t done = 0; done < block.rows.count; done += step) {
        const size_t first = block.rows.first + done;
        const points r = points_slice(&sum->r, first, size_min(step, block.rows.count - done));
        const vectors part = {v.in + block.columns.first, v.in_stride, v.out + first, v.out_stride,
                              v.count};
        block_add(sum->j, &omega, &r, part, threads);
        advance(meter, (double)r.count * (double)omega.count);
    }
}

static bool same_box(townsend_rectangle a, townsend_rectangle b)
{
    return a.rows.count == b.rows.count && a.columns.count == b.columns.count;
}

/* f = the job's rectangle of J^ASY times c, from the rectangle's first row on. */
static bool run_job(const townsend_plan *plan, const townsend_job *job, const double *c, double *f,
                    progress *meter)
{
    double *space = memory_doubles(townsend_job_doubles(job));
    if (!space)
        return false;
    double *vector = space + job->space;
    memset(f, 0, job->rectangle.rows.count * sizeof *f);

    townsend_tiling tiling = {0};
    for (size_t i = 0; i < job->supports.count; i++) {
        const townsend_support *support = &job->supports.items[i];
        if (!same_box(support->box, tiling.box)) {
            tiling = townsend_tile(support->box);
            townsend_chirp_prepare(&plan->chirp, &tiling, space);
        }
        townsend_scale_columns(&plan->diagonals, support, c + support->box.columns.first, vector);
        townsend_chirp_apply(&plan->chirp, &tiling, space, support->term.d1, support->term.d2,
                             vector, vector);
        townsend_add_scaled_rows(&plan->diagonals, &plan->schedule.parameters, support, vector, f);
        advance(meter, townsend_tiling_cost(&tiling));
    }
    free(space);
    return true;
}

/* The jobs run side by side, each into its own part of `results`. Those are added in a fixed order,
 * so f does not depend on the threads. */
static bool add_expanded(const townsend_plan *plan, const double *c, double *f, double *results,
                         int threads, progress *meter)
{
    const townsend_schedule *schedule = &plan->schedule;
    const townsend_job *jobs = schedule->jobs;
    const int team =
        schedule->cost < THREADED_COST ? 1 : (int)size_min((size_t)threads, schedule->job_count);
    (void)team;
    int failures = 0;
#pragma omp parallel for schedule(dynamic) num_threads(team) reduction(+ : failures)
    for (size_t i = 0; i < schedule->job_count; i++)
        failures += !run_job(plan, &jobs[i], c, results + jobs[i].result, meter);
    if (failures > 0)
        return false;

    for (size_t i = 0; i < schedule->job_count; i++) {
        const townsend_range rows = jobs[i].rectangle.rows;
        for (size_t k = 0; k < rows.count; k++)
            f[rows.first + k] += results[jobs[i].result + k];
    }
    return true;
}

hankel_status townsend_apply(const void *state, vectors v, int threads)
{
    const townsend_plan *plan = state;
    const townsend_schedule *schedule = &plan->schedule;
    progress meter = {&plan->sum->spec, 0.0,
                      schedule->direct_entries + (double)v.count * schedule->cost};

    const townsend_rectangles *direct = &schedule->partition.direct;
    for (size_t i = 0; i < direct->count; i++)
        add_direct(plan->sum, direct->items[i], v, threads, &meter);
    if (schedule->job_count == 0)
        return HANKEL_OK;

    double *results = memory_doubles(schedule->result_rows);
    bool done = results != NULL;
    for (size_t i = 0; done && i < v.count; i++)
        done = add_expanded(plan, v.in + i * v.in_stride, v.out + i * v.out_stride, results,
                            threads, &meter);
    free(results);
    return done ? HANKEL_OK : HANKEL_NO_MEMORY;
}
