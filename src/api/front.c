/* The policy that the command and Python share. */
#include "api/front.h"

#include "api/plan.h"
#include "numeric/cgroup.h"
#include "numeric/memory.h"
#include "table/variant.h"
#include "task/task.h"

#include <math.h>
#include <unistd.h>

/* No task refuses this size: an insulated wall in 402 dimensions needs 27 points. */
enum { HARMLESS_SIZE = 32 };

hankel_problem front_problem(void)
{
    hankel_problem problem = HANKEL_PROBLEM_INIT;
    problem.rule = HANKEL_RULE_AUTO;
    return problem;
}

/* Of cgroups in versions 1 and 2. Slurm sets its limit on the job, two levels above the task's own
 * group. */
double front_machine_memory(bool *is_cgroup)
{
    const double pages = (double)sysconf(_SC_PHYS_PAGES);
    const double machine = pages > 0 ? pages * (double)sysconf(_SC_PAGESIZE) : INFINITY;
    const double group =
        fmin(cgroup_least(&(cgroup_limit){"memory", "memory.limit_in_bytes", NULL}),
             cgroup_least(&(cgroup_limit){"", "memory.max", NULL}));
    *is_cgroup = group < machine;
    return fmin(machine, group);
}

bool front_pairs(size_t vectors, size_t orders, int *paired)
{
    *paired = vectors == orders;
    return *paired || vectors == 1;
}

void front_let_callbacks_overlap(hankel_plan *plan)
{
    plan->callbacks.turn = NULL;
}

bool front_is_complex(const hankel_problem *problem)
{
    return problem_is_complex(problem);
}

bool front_plan_is_complex(const hankel_plan *plan)
{
    return plan->is_complex;
}

bool front_excludes_zero(const hankel_problem *problem)
{
    return problem->output_power < 0.0 || order_list_any(problem, variant_is_singular);
}

size_t front_orders(const hankel_plan *plan)
{
    return plan_orders(plan);
}

void front_coordinates(const hankel_plan *plan, double *coordinates)
{
    call c;
    call_begin(&c, NULL);
    plan->kind->coordinates(plan->state, coordinates);
    for (size_t i = 0; plan->problem.bins && i < plan->state->outputs; i++)
        coordinates[i] /= plan->problem.at_unit;
    call_end(&c, true);
}

const char *front_option_fault(const hankel_problem *problem, size_t *blamed)
{
    *blamed = problem->order_count;
    hankel_problem one;
    hankel_status status = HANKEL_INVALID;
    const char *fault = task_complete_problem(problem, &one);
    if (fault)
        return fault;
    const task *kind = task_of(one.task);
    if (!kind->order_fault) { /* a size past the limit is refused with the memory it would take */
        one.size = one.size == 0 || one.size > HANKEL_MAX_SIZE ? HARMLESS_SIZE : one.size;
        return kind->fault(&one, &status);
    }
    size_t first = 0;
    bool one_is_sound = false;
    for (size_t m = 0; m < size_max(one.order_count, 1) && !(fault && one_is_sound); m++) {
        one.order = one.order_count ? one.orders[m] : one.order;
        const char *found = kind->order_fault(&one, &status);
        one_is_sound |= !found;
        first = fault ? first : m;
        fault = fault ? fault : found;
    }
    if (fault && one_is_sound)
        *blamed = first;
    return fault;
}
