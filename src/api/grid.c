/* What needs no plan: roots, and the QDHT's grid. */
#include "api/front.h"
#include "api/plan.h"

hankel_status hankel_roots(double order, size_t count, double *roots)
{
    call c;
    call_begin(&c, NULL);
    return plan_end_call(&c, task_roots(order, HANKEL_DIRICHLET, count, roots));
}

hankel_status hankel_slope_roots(double order, size_t count, double *roots)
{
    call c;
    call_begin(&c, NULL);
    return plan_end_call(&c, task_roots(order, HANKEL_NEUMANN, count, roots));
}

hankel_status hankel_grid(const hankel_problem *problem, double *r, double *k)
{
    call c;
    call_begin(&c, NULL);
    return plan_end_call(&c, task_grid(problem, r, k));
}

hankel_status hankel_grid_weights(const hankel_problem *problem, double *r_weights,
                                  double *k_weights)
{
    call c;
    call_begin(&c, NULL);
    return plan_end_call(&c, task_grid_weights(problem, r_weights, k_weights));
}

double front_grid_end(const hankel_problem *problem)
{
    call c;
    call_begin(&c, NULL);
    const double end = task_grid_end(problem);
    call_end(&c, true);
    return end;
}
