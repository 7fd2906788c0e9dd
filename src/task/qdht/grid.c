/* Checks and lists the QDHT's grid, and lists the bare roots that it is made of. */
#include "task/qdht/state.h"

#include "bessel/points.h"
#include "table/radial.h"
#include "task/task.h"

/* Every r_n and k_n is then a normal double: j_n and S / j_n are below 1e11. */
#define LEAST_RADIUS 1e-290
#define GREATEST_RADIUS 1e290

const char *qdht_grid_fault(const hankel_problem *problem)
{
    if (!(problem->radius > 0.0)) {
        return "the radius must be positive";
    }
    if (problem->radius < LEAST_RADIUS || problem->radius > GREATEST_RADIUS) {
        return "the radius must be from 1e-290 to 1e290";
    }
    if (problem->convention == HANKEL_INVERSE_FOURIER) {
        return "the convention inverse-fourier is for transform only; iqdht with the convention "
               "fourier undoes qdht";
    }
    const char *fault = radial_fault(problem);
    return fault ? fault : task_size_fault(problem->size);
}

dd qdht_radius_step(const hankel_problem *problem, dd edge)
{
    return dd_div(dd_of(problem->radius), edge);
}

dd qdht_frequency_step(const hankel_problem *problem)
{
    return dd_div(dd_of(1.0), dd_mul(dd_of(problem->radius), radial_frequency_unit(problem)));
}

static void read_grid(const bessel_roots *roots, dd step, size_t count, double *out)
{
    if (out) {
        const points grid = points_roots(roots, step, count, kernels_select());
        points_read(&grid, 0, count, out, NULL);
    }
}

hankel_status task_grid(const hankel_problem *problem, double *r, double *k)
{
    hankel_problem whole;
    if (task_complete_problem(problem, &whole) || qdht_grid_fault(&whole)) {
        return HANKEL_INVALID;
    }
    bessel_roots *roots = roots_of_order(radial_bessel_order(&whole), kernels_select());
    if (!roots) {
        return HANKEL_NO_MEMORY;
    }
    read_grid(roots, qdht_radius_step(&whole, roots_at(roots, whole.size)), whole.size, r);
    read_grid(roots, qdht_frequency_step(&whole), whole.size, k);
    roots_destroy(roots);
    return HANKEL_OK;
}

hankel_status task_roots(double order, size_t count, double *roots)
{
    if (!kernels_select() || !roots || range_order_fault(order, false) || task_size_fault(count)) {
        return HANKEL_INVALID;
    }
    bessel_roots *all = roots_of_order(order, kernels_select());
    if (!all) {
        return HANKEL_NO_MEMORY;
    }
    read_grid(all, dd_of(1.0), count, roots);
    roots_destroy(all);
    return HANKEL_OK;
}
