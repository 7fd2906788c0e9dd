/* The method's entry points: what it covers, its plan and its explanation. */
#include "method/townsend/townsend.h"

#include "numeric/call.h"
#include "numeric/memory.h"

#include <math.h>

/* The diagonals' share of the time that planning takes. The chirp's sines and cosines take the
 * rest. */
static const double DIAGONALS_SHARE = 0.2;

static const char *refusal(const sum_spec *spec)
{
    if (spec->pattern == PATTERN_ANY)
        return "the townsend method does not take arbitrary points; use multilevel";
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
    townsend_diagonals_destroy(&plan->diagonals);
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
                                .apply = townsend_apply,
                                .explain = explain,
                                .destroy = destroy};
