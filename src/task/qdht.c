/* The quasi-discrete Hankel transform, its inverse and its grid. With p_n = (j_n / S)^(D/2 - 1),
 * the transform is F = (R^2 / S)^(D/2) Q (p f) / p, and the inverse has the same form. */
#include "numeric/memory.h"
#include "task/involution.h"
#include "task/radial.h"
#include "task/spline.h"
#include "task/task.h"

#include <math.h>
#include <stdlib.h>

/* Limits on the binary exponents of p_1 and of the constant factor, which keep the work within the
 * range of doubles for inputs within 2^-200 .. 2^200. */
#define WIDEST_WEIGHTS 700.0
#define WIDEST_FACTOR 1000.0

/* These leave room for the factors j_n / S and j_n. */
#define LEAST_RADIUS 1e-290
#define GREATEST_RADIUS 1e290

typedef struct {
    task_state base;
    involution q;
    double *powers; /* p_n; NULL in two dimensions, where all are 1 */
    double factor;
    dd output_step; /* output n lies at j_n times this */

    /* Only with resampling: */
    spline_table table;
    double *stations; /* where the spline is read, in the table's units */
    size_t covered;   /* how many of them the table reaches */
} qdht_state;

/* The same problem in two dimensions, at the order of its Bessel grid. */
static hankel_problem flattened(const hankel_problem *problem)
{
    hankel_problem flat = *problem;
    flat.order += radial_excess(problem);
    return flat;
}

static dd radius_step(const hankel_problem *problem, dd edge)
{
    return dd_div(dd_of(problem->radius), edge);
}

static dd frequency_step(const hankel_problem *problem)
{
    return dd_div(dd_of(1.0), dd_mul(dd_of(problem->radius), radial_frequency_unit(problem)));
}

static long double forward_factor(const hankel_problem *problem, dd edge)
{
    const long double ratio = radial_widen(radial_frequency_unit(problem)) * problem->radius *
                              problem->radius / radial_widen(edge);
    return powl(ratio, problem->dimension / 2.0);
}

static const char *grid_fault(const hankel_problem *problem)
{
    if (!(problem->radius > 0.0)) {
        return "the radius must be positive";
    }
    if (problem->radius < LEAST_RADIUS || problem->radius > GREATEST_RADIUS) {
        return "the radius must be from 1e-290 to 1e290";
    }
    const char *fault = radial_fault(problem);
    return fault ? fault : task_size_fault(problem->size);
}

static const char *range_fault(const hankel_problem *problem)
{
    const double order = flattened(problem).order;
    const double edge = M_PI * ((double)problem->size + 1.0 + order / 2.0); /* above S */
    if (radial_excess(problem) * log2(edge / (order + 2.0)) > WIDEST_WEIGHTS) {
        return "in this dimension and at this size, r^(D/2 - 1) leaves the range of a double";
    }
    if (!(fabsl(log2l(forward_factor(problem, dd_of(edge)))) <= WIDEST_FACTOR)) {
        return "the radius to the power of the dimension leaves the range of a double";
    }
    return NULL;
}

static const char *qdht_fault(const hankel_problem *problem, hankel_status *status)
{
    const char *fault = grid_fault(problem);
    if (!fault) {
        fault = range_fault(problem);
    }
    if (!fault && problem->points) {
        fault = spline_table_fault(problem->points, problem->point_count);
    }
    const hankel_problem flat = flattened(problem);
    return fault ? fault : involution_fault(&flat, status);
}

static double qdht_memory(const hankel_problem *problem)
{
    const hankel_problem flat = flattened(problem);
    const double vector = (double)problem->size * sizeof(double);
    double bytes = involution_memory(&flat, problem->task == HANKEL_IQDHT);
    if (problem->dimension > 2.0) {
        bytes += vector;
    }
    if (problem->points) {
        bytes += vector + splines_memory(problem->point_count, 1);
    }
    return bytes;
}

static bool create_powers(qdht_state *s, double excess)
{
    s->powers = memory_doubles(s->q.size);
    double *lo = memory_doubles(s->q.size);
    const bool allocated = s->powers && lo;
    if (allocated) {
        const points grid = involution_grid(&s->q, dd_div(dd_of(1.0), s->q.edge));
        points_read(&grid, 0, grid.count, s->powers, lo);
        for (size_t n = 0; n < grid.count; n++) {
            s->powers[n] = radial_power((dd){s->powers[n], lo[n]}, excess);
        }
    }
    free(lo);
    return allocated;
}

static bool create_stations(qdht_state *s, const hankel_problem *problem, dd input_step)
{
    s->stations = memory_doubles(s->q.size);
    if (!s->stations ||
        !spline_table_create(&s->table, problem->points, problem->point_count, true, 0.0)) {
        return false;
    }
    const points grid = involution_grid(&s->q, input_step);
    points_read(&grid, 0, grid.count, s->stations, NULL);

    /* A cubic is trusted for one interval below the table, which reaches 0 on the usual grids.
     * Below that its value is held. */
    const double *x = s->table.knots.values;
    const double lowest = x[0] - (x[1] - x[0]);
    for (size_t n = 0; n < grid.count; n++) {
        s->stations[n] = fmax(lowest, ldexp(s->stations[n], -s->table.exponent));
        s->covered += s->stations[n] <= x[problem->point_count - 1];
    }
    s->base.inputs = problem->point_count;
    return true;
}

static hankel_status create_factors(qdht_state *s, const hankel_problem *problem)
{
    const dd r_step = radius_step(problem, s->q.edge);
    const dd k_step = frequency_step(problem);
    const long double factor = forward_factor(problem, s->q.edge);
    s->base = involution_task_state(&s->q);
    s->factor = (double)(s->q.inverse ? 1.0L / factor : factor);
    s->output_step = s->q.inverse ? r_step : k_step;
    if (problem->dimension > 2.0 && !create_powers(s, radial_excess(problem))) {
        return HANKEL_NO_MEMORY;
    }
    if (problem->points && !create_stations(s, problem, s->q.inverse ? k_step : r_step)) {
        return HANKEL_NO_MEMORY;
    }
    return HANKEL_OK;
}

static void qdht_destroy(task_state *state)
{
    qdht_state *s = (qdht_state *)state;
    involution_destroy(&s->q);
    spline_table_destroy(&s->table);
    free(s->powers);
    free(s->stations);
    free(s);
}

static hankel_status qdht_create(const hankel_problem *problem, task_state **state)
{
    qdht_state *s = calloc(1, sizeof *s);
    if (!s) {
        return HANKEL_NO_MEMORY;
    }
    const hankel_problem flat = flattened(problem);
    hankel_status status = involution_create(&s->q, &flat, problem->task == HANKEL_IQDHT);
    if (status == HANKEL_OK) {
        status = create_factors(s, problem);
    }
    if (status != HANKEL_OK) {
        qdht_destroy(&s->base);
        return status;
    }
    *state = &s->base;
    return HANKEL_OK;
}

static double power_at(const qdht_state *s, size_t n)
{
    return s->powers ? s->powers[n] : 1.0;
}

static bool resample(const qdht_state *s, const double *samples, double *values)
{
    splines spline;
    if (!splines_create(&spline, &s->table, samples, 1)) {
        return false;
    }
    splines_evaluate(&spline, s->stations, NULL, s->covered, values, 0);
    splines_destroy(&spline);
    for (size_t n = s->covered; n < s->q.size; n++) {
        values[n] = 0.0;
    }
    return true;
}

/* x = p f on the grid. False when out of memory. */
static bool weigh_input(const qdht_state *s, const double *in, double *x, size_t columns)
{
    for (size_t c = 0; c < columns; c++, in += s->base.inputs, x += s->q.size) {
        if (s->stations && !resample(s, in, x)) {
            return false;
        }
        const double *values = s->stations ? x : in;
        for (size_t n = 0; n < s->q.size; n++) {
            x[n] = power_at(s, n) * values[n];
        }
    }
    return true;
}

static hankel_status qdht_apply(const task_state *state, const double *in, double *out,
                                size_t columns)
{
    const qdht_state *s = (const qdht_state *)state;
    const bool weighed = s->powers || s->stations;
    if (weighed && !weigh_input(s, in, out, columns)) {
        return HANKEL_NO_MEMORY;
    }
    const hankel_status status = involution_apply(&s->q, weighed ? out : in, out, columns);
    for (size_t c = 0; status == HANKEL_OK && c < columns; c++, out += s->q.size) {
        for (size_t n = 0; n < s->q.size; n++) {
            out[n] = (s->powers ? out[n] / s->powers[n] : out[n]) * s->factor;
        }
    }
    return status;
}

/* From the units of Q to those of the forward transform's result. */
static void rescale_audit(const qdht_state *s, task_audit *audit)
{
    const double factor = s->q.inverse ? 1.0 : s->factor;
    audit->l1_norm *= factor;
    for (size_t i = 0; i < audit->count; i++) {
        const double power = power_at(s, audit->rows[i]);
        audit->weights[i] /= power;
        for (size_t part = 0; part < audit->parts; part++) {
            double *error = &audit->errors[part * audit->count + i];
            *error = *error / power * factor;
        }
    }
}

static hankel_status qdht_audit(const task_state *state, task_audit *audit)
{
    const qdht_state *s = (const qdht_state *)state;
    const size_t count = audit->parts * s->q.size;
    double *x = memory_doubles(2 * count);
    hankel_status status = HANKEL_NO_MEMORY;
    if (x && weigh_input(s, audit->in, x, audit->parts)) {
        double *y = x + count;
        for (size_t first = 0; first < count; first += s->q.size) {
            for (size_t n = 0; n < s->q.size; n++) {
                y[first + n] = audit->out[first + n] / s->factor * power_at(s, n);
            }
        }
        status = involution_audit(&s->q, x, y, audit);
    }
    if (status == HANKEL_OK) {
        rescale_audit(s, audit);
    }
    free(x);
    return status;
}

static void qdht_coordinates(const task_state *state, double *coordinates)
{
    const qdht_state *s = (const qdht_state *)state;
    const points grid = involution_grid(&s->q, s->output_step);
    points_read(&grid, 0, grid.count, coordinates, NULL);
}

static void qdht_explain(const task_state *state, explanation *text)
{
    involution_explain(&((const qdht_state *)state)->q, text);
}

const task task_qdht = {qdht_fault, qdht_memory,      qdht_create,  qdht_apply,
                        qdht_audit, qdht_coordinates, qdht_explain, qdht_destroy};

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
    if (task_complete_problem(problem, &whole) || grid_fault(&whole)) {
        return HANKEL_INVALID;
    }
    bessel *j = bessel_create(flattened(&whole).order, kernels_select());
    bessel_roots *roots = j ? roots_create(j) : NULL;
    const hankel_status status = roots ? HANKEL_OK : HANKEL_NO_MEMORY;
    if (roots) {
        read_grid(roots, radius_step(&whole, roots_at(roots, whole.size)), whole.size, r);
        read_grid(roots, frequency_step(&whole), whole.size, k);
    }
    roots_destroy(roots);
    bessel_destroy(j);
    return status;
}
