/* The plan behind hankel.h, and how a caller's vectors become a task's. */
#ifndef HANKEL_API_PLAN_H
#define HANKEL_API_PLAN_H

#include "numeric/call.h"
#include "simd/kernels.h"
#include "task/task.h"

typedef struct order_list order_list;

/* With a list of orders, `problem` and `state` are those of the first. */
struct hankel_plan {
    hankel_problem problem; /* without its arrays */
    const task *kind;
    task_state *state;
    const kernels *simd;
    call_callbacks callbacks;
    callback_turn turn;
    pool_list *pools; /* of scratch: &own_pools, or NULL in a plan for one execution */
    pool_list own_pools;
    order_list *list; /* NULL if there is one order, and one point b */
    bool is_complex;  /* some order's result is times i */
};

/* call_end, with the status that the public function returns. */
hankel_status plan_end_call(call *c, hankel_status status);

/* The plan, or its transpose, on `vectors` of `parts` doubles a value, inside a call that has
 * begun. */
hankel_status plan_execute(const hankel_plan *plan, const double *in, double *out, size_t vectors,
                           size_t parts, bool transposes);

/* Real vectors go to the task this many at a time, so that copies stay small and in the cache. */
size_t plan_group(const hankel_problem *problem);

/* The plan's result is this times the task's: the problem's scale, unless the task has units and
 * applies it itself; and J_{-n} = (-1)^n J_n. */
double plan_factor(const hankel_plan *plan);

/* Whether it is also times i: the part of an odd order's phase that no task can apply. */
static inline bool plan_turns(const hankel_problem *problem)
{
    return problem->task == HANKEL_TRANSFORM && problem->phase &&
           fabs(fmod(problem->order, 2.0)) == 1.0;
}

/* From `length` results of `parts` doubles each to the task's real vectors: as plan_separate, and
 * without the constant that was added or the factor i. */
void plan_take_result(const hankel_plan *plan, const double *out, size_t parts, int exponent,
                      double *to);

/* Sets the power of two to take out of an input vector, 0 for all but extreme ones. False if the
 * vector is not finite. */
bool plan_exponent(const hankel_plan *plan, const double *in, size_t length, int *exponent);

/* From `length` numbers of `parts` doubles each to `parts` real vectors, times 2^-exponent. It
 * stops short in a call that is cancelled. */
void plan_separate(const double *from, size_t length, size_t parts, int exponent, double *to);

/* The same for one input vector, less the constant that the problem subtracts from it. */
hankel_status plan_take_input(const hankel_plan *plan, const double *in, size_t inputs,
                              size_t parts, int exponent, double *to);

/* Adds a constant to `count` values that are `stride` apart. */
void plan_shift(double *values, size_t count, size_t stride, double constant);

/* ---- A list of orders: order_list.c. Its *members* are plans of one order each. A product that
 * has several points b makes a list too, with a member for each b at each order. */

static inline size_t problem_points_b(const hankel_problem *problem)
{
    return problem->task == HANKEL_TRANSFORM && problem->times_count > 1 ? problem->times_count : 1;
}

static inline bool problem_has_list(const hankel_problem *problem)
{
    return problem->order_count > 0 || problem_points_b(problem) > 1;
}

static inline size_t problem_members(const hankel_problem *problem)
{
    return (problem->order_count ? problem->order_count : 1) * problem_points_b(problem);
}

/* Whether that holds at any order of a problem, which need not have a list. */
bool order_list_any(const hankel_problem *problem, bool (*holds)(const hankel_problem *));

static inline bool problem_is_complex(const hankel_problem *problem)
{
    return problem->phase && order_list_any(problem, plan_turns);
}

/* These three take a whole problem that has a list. The first is as a task's `fault`; the last sets
 * the plan's state and list. */
const char *order_list_fault(const hankel_problem *problem, hankel_status *status);
double order_list_memory(const hankel_problem *problem);
hankel_status order_list_create(hankel_plan *plan, const hankel_problem *problem);

void order_list_destroy(hankel_plan *plan);
void order_list_explain(const hankel_plan *plan, explanation *text);

/* The blocks in one output vector, and in one input vector. */
static inline size_t plan_orders(const hankel_plan *plan)
{
    return plan->list ? problem_members(&plan->problem) : 1;
}

static inline size_t plan_input_blocks(const hankel_plan *plan)
{
    return plan->problem.paired && plan->list ? plan_orders(plan) / problem_points_b(&plan->problem)
                                              : 1;
}

/* The block of the input that goes to order number `index` of a vector. */
static inline size_t plan_input_block(const hankel_plan *plan, size_t vector, size_t index)
{
    const size_t blocks = plan_input_blocks(plan);
    return vector * blocks + (blocks > 1 ? index / problem_points_b(&plan->problem) : 0);
}

typedef struct {
    /* Does the work of order number `index`, and fills the open stage of progress. */
    hankel_status (*work)(const void *context, const hankel_plan *member, size_t index);
    /* NULL, or whether that order may be left out, since number `done` stands for it. */
    bool (*skips)(const void *context, size_t index, size_t done);
    const void *context;
    bool computes; /* it does more than choose */
    bool in_turn;  /* no two orders may be worked on at once */
} order_job;

/* Goes through the orders in a sequence of its own, which is always the same. A plan without a
 * list is its own one member. */
hankel_status order_list_run(const hankel_plan *plan, const order_job *job);

/* The modulus of order number `index`. */
double order_list_at(const hankel_plan *plan, size_t index);

#endif
