/* Builds the schedule, and counts its work and memory. */
#include "method/townsend/schedule.h"

#include "method/townsend/chirp.h"
#include "numeric/memory.h"

#include <math.h>

/* The lists, the FFTs' plans and twiddle factors, and the rounding of large arrays to huge pages.
 */
static const double FIXED_BYTES = 16e6;

static void count_job(townsend_schedule *schedule, townsend_job *job)
{
    job->result = schedule->result_rows;
    schedule->result_rows += job->rectangle.rows.count;
    schedule->transforms += job->supports.count;
    for (size_t i = 0; i < job->supports.count; i++) {
        const townsend_tiling tiling = townsend_tile(job->supports.items[i].box);
        job->space = size_max(job->space, townsend_tiling_space(&tiling));
        schedule->cost += townsend_tiling_cost(&tiling);
    }
}

static bool add_jobs(townsend_schedule *schedule)
{
    const townsend_rectangles *expanded = &schedule->partition.expanded;
    townsend_terms terms = {0};
    schedule->jobs = memory_zeroed(expanded->count, sizeof *schedule->jobs);
    bool done = schedule->jobs && townsend_terms_create(&terms, &schedule->parameters);
    for (size_t i = 0; done && i < expanded->count; i++) {
        townsend_job *job = &schedule->jobs[schedule->job_count++];
        job->rectangle = expanded->items[i];
        done =
            townsend_supports_create(&job->supports, &schedule->parameters, &terms, job->rectangle);
        count_job(schedule, job);
    }
    memory_free(terms.items);
    return done;
}

bool townsend_schedule_create(townsend_schedule *schedule, const townsend_parameters *p)
{
    *schedule = (townsend_schedule){.parameters = *p};
    townsend_partition *partition = &schedule->partition;
    if (!townsend_partition_create(partition, p))
        return false;
    for (size_t i = 0; i < partition->direct.count; i++)
        schedule->direct_entries += townsend_area(partition->direct.items[i]);
    return partition->expanded.count == 0 || add_jobs(schedule);
}

void townsend_schedule_destroy(townsend_schedule *schedule)
{
    for (size_t i = 0; i < schedule->job_count; i++)
        memory_free(schedule->jobs[i].supports.items);
    memory_free(schedule->jobs);
    townsend_partition_destroy(&schedule->partition);
}

size_t townsend_job_doubles(const townsend_job *job)
{
    return job->space + size_max(job->rectangle.rows.count, job->rectangle.columns.count);
}

double townsend_schedule_memory(const townsend_schedule *schedule, int threads)
{
    double largest = 0.0;
    double all = 0.0;
    for (size_t i = 0; i < schedule->job_count; i++) {
        const double doubles = (double)townsend_job_doubles(&schedule->jobs[i]);
        largest = fmax(largest, doubles);
        all += doubles;
    }
    const townsend_lattice *lattice = &schedule->parameters.lattice;
    const size_t tables = (TOWNSEND_CHIRP_DOUBLES + townsend_diagonal_count(lattice)) * lattice->N;
    const double doubles = (double)(tables + schedule->result_rows) + fmin(all, threads * largest);
    return doubles * sizeof(double) + FIXED_BYTES;
}
