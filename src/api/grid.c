/* What needs no plan: roots, and the QDHT's grid. */
#include "api/plan.h"

hankel_status hankel_roots(double order, size_t count, double *roots)
{
    call c;
    call_begin(&c, NULL);
    return plan_end_call(&c, task_roots(order, count, roots));
}

hankel_status hankel_grid(const hankel_problem *problem, double *r, double *k)
{
    call c;
    call_begin(&c, NULL);
    return plan_end_call(&c, task_grid(problem, r, k));
}
