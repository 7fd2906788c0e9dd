/* Checks and lists the QDHT's grid and its weights, and lists the bare roots that it is made of. */
#include "task/qdht/state.h"

#include "bessel/debye.h"
#include "table/radial.h"
#include "task/task.h"

/* Every r_n and k_n is then a normal double: j_n and S / j_n are below 1e11. */
#define LEAST_RADIUS 1e-290
#define GREATEST_RADIUS 1e290

/* The first mode behind an insulated wall is divided by J_mu(a_1), which must be above this. */
#define LEAST_WALL_VALUE 1e-200

grid_spec qdht_grid_spec(const hankel_problem *problem)
{
    return (grid_spec){problem->size,
                       {fabs(problem->order), radial_excess(problem)},
                       problem->boundary == HANKEL_NEUMANN};
}

/* At a small order a_1^2 is nearly 2 nu (mu + 1), and at any other it is less. */
static const char *wall_fault(const hankel_problem *problem)
{
    if ((unsigned)problem->boundary > HANKEL_NEUMANN) {
        return "the boundary is unknown";
    }
    const double nu = fabs(problem->order);
    const double mu = radial_bessel_order(problem);
    if (problem->boundary == HANKEL_NEUMANN && nu > 0.0 &&
        sqrt(2.0 * nu * (mu + 1.0)) < debye_negligible_below(mu, LEAST_WALL_VALUE)) {
        return "behind an insulated wall in this dimension, an order so near 0 must be 0";
    }
    return NULL;
}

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
    fault = fault ? fault : wall_fault(problem);
    return fault ? fault : task_size_fault(problem->size);
}

dd qdht_grid_step(const hankel_problem *problem, dd edge, bool in_k)
{
    const dd radius = dd_of(problem->radius);
    return in_k ? dd_div(dd_of(1.0), dd_mul(radius, radial_frequency_unit(problem)))
                : dd_div(radius, edge);
}

dd qdht_grid_end(const hankel_problem *problem, dd edge, bool in_k)
{
    return in_k ? dd_mul(edge, qdht_grid_step(problem, edge, true)) : dd_of(problem->radius);
}

double task_grid_end(const hankel_problem *problem)
{
    if (qdht_grid_fault(problem)) {
        return 0.0;
    }
    const grid_spec spec = qdht_grid_spec(problem);
    grid_pair grids;
    const double end = grid_pair_create(&grids, &spec)
                           ? qdht_grid_end(problem, grids.edge, problem->task == HANKEL_QDHT).hi
                           : 0.0;
    grid_pair_destroy(&grids);
    return end;
}

/* Writes something about each point of one grid. */
typedef hankel_status grid_writer(const hankel_problem *problem, const grid_pair *grids, bool in_k,
                                  double *out);

static hankel_status write_points(const hankel_problem *problem, const grid_pair *grids, bool in_k,
                                  double *out)
{
    const points grid = grid_points(grids, in_k, qdht_grid_step(problem, grids->edge, in_k));
    points_read(&grid, 0, grid.count, out, NULL);
    return HANKEL_OK;
}

/* The weight is X^D v_n p_n^2 / S, where X is the grid's end. */
static hankel_status write_weights(const hankel_problem *problem, const grid_pair *grids, bool in_k,
                                   double *out)
{
    const wide end = wide_of_dd(qdht_grid_end(problem, grids->edge, in_k));
    const scaled factor =
        scaled_of_wide(wide_div(wide_pow(end, dd_of(problem->dimension)), wide_of_dd(grids->edge)));
    const power_law law = power_law_of(dd_of(2.0 * grids->spec.order.alpha));
    const points grid = grid_points(grids, in_k, dd_div(dd_of(1.0), grids->edge));
    grid_weights(grids, in_k, 0, grid.count, out);
    size_t first = 0;
    if (in_k && grids->spec.is_insulated) {
        const wide power = grid_first_power(grids);
        out[0] = scaled_times(scaled_mul(factor, scaled_of_wide(wide_mul(power, power))), out[0]);
        first = 1;
    }
    for (; first < grid.count; first += RUN_LENGTH) {
        point_run x;
        points_read_run(&grid, first, &x);
        for (size_t i = 0; i < x.count; i++) {
            const scaled square = power_law_at(&law, (dd){x.hi[i], x.lo[i]});
            out[first + i] = scaled_times(scaled_mul(factor, square), out[first + i]);
        }
    }
    return isfinite(grid.simd->largest(out, grid.count)) ? HANKEL_OK : HANKEL_OVERFLOW;
}

static hankel_status list_grids(const hankel_problem *problem, grid_writer *write, double *r,
                                double *k)
{
    hankel_problem whole;
    if (task_complete_problem(problem, &whole) || qdht_grid_fault(&whole)) {
        return HANKEL_INVALID;
    }
    const grid_spec spec = qdht_grid_spec(&whole);
    grid_pair grids;
    hankel_status status = grid_pair_create(&grids, &spec) ? HANKEL_OK : HANKEL_NO_MEMORY;
    if (status == HANKEL_OK && r) {
        status = write(&whole, &grids, false, r);
    }
    if (status == HANKEL_OK && k) {
        status = write(&whole, &grids, true, k);
    }
    grid_pair_destroy(&grids);
    return status;
}

hankel_status task_grid(const hankel_problem *problem, double *r, double *k)
{
    return list_grids(problem, write_points, r, k);
}

hankel_status task_grid_weights(const hankel_problem *problem, double *r, double *k)
{
    return list_grids(problem, write_weights, r, k);
}

/* They are the grid in k of the unit disc. */
hankel_status task_roots(double order, hankel_boundary boundary, size_t count, double *roots)
{
    if (!roots || range_order_fault(order, false)) {
        return HANKEL_INVALID;
    }
    hankel_problem disc = HANKEL_PROBLEM_INIT;
    disc.threads = 1;
    disc.order = order;
    disc.boundary = boundary;
    disc.size = count;
    return task_grid(&disc, NULL, roots);
}
