/* The plan behind hankel.h, and how a caller's vectors become a task's. */
#ifndef HANKEL_API_PLAN_H
#define HANKEL_API_PLAN_H

#include "numeric/call.h"
#include "simd/kernels.h"
#include "task/task.h"

struct hankel_plan {
    hankel_problem problem; /* without its arrays */
    const task *kind;
    task_state *state;
    const kernels *simd;
    call_callbacks callbacks;
    callback_turn turn;
    pool_list *pools; /* of scratch: &own_pools, or NULL in a plan for one execution */
    pool_list own_pools;
};

/* call_end, with the status that the public function returns. */
hankel_status plan_end_call(call *c, hankel_status status);

/* Real vectors go to the task this many at a time, so that copies stay small and in the cache. */
size_t plan_group(const hankel_problem *problem);

/* The plan's result is this times the task's: the problem's scale, unless the task has units and
 * applies it itself, and J_{-n} = (-1)^n J_n. */
double plan_factor(const hankel_plan *plan);

/* Sets the power of two to take out of an input vector, 0 for all but extreme ones. False if the
 * vector is not finite. */
bool plan_exponent(const hankel_plan *plan, const double *in, size_t length, int *exponent);

/* From `length` numbers of `parts` doubles each to `parts` real vectors, times 2^-exponent. It
 * stops short in a call that is cancelled. */
void plan_separate(const double *from, size_t length, size_t parts, int exponent, double *to);

/* The same for one input vector, less the constant that the problem subtracts from it. */
hankel_status plan_take_input(const hankel_plan *plan, const double *in, size_t parts, int exponent,
                              double *to);

/* The real constants that are taken from the input and added to the result: 0 but for TRANSFORM. */
double plan_subtracted(const hankel_plan *plan);
double plan_added(const hankel_plan *plan);

/* Adds a constant to `count` values that are `stride` apart. */
void plan_shift(double *values, size_t count, size_t stride, double constant);

#endif
