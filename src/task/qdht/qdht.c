/* The quasi-discrete Hankel transform and its inverse. With p_n = (j_n / S)^(D/2 - 1), the
 * transform is F = (R^2 / S)^(D/2) Q (p f) / p, and the inverse has the same form. Q is in
 * involution.h. */
#include "numeric/call.h"
#include "numeric/memory.h"
#include "simd/scan.h"
#include "table/radial.h"
#include "task/qdht/state.h"
#include "task/task.h"

#include <math.h>

/* p is from 2^-700 to 2^17. A moderate number (numeric/scaled.h) times p or over p is then in
 * range.
 */
#define MOST_POWER_BITS 700.0

/* The same problem in two dimensions, at the order of its Bessel grid. */
static hankel_problem flattened(const hankel_problem *problem)
{
    hankel_problem flat = *problem;
    flat.order = radial_bessel_order(problem);
    if (problem->task == HANKEL_QDHT) { /* the inverse tightens its own epsilon, in involution.c */
        flat.epsilon = radial_sum_epsilon(radial_excess(problem), problem->epsilon,
                                          involution_edge_above(problem->size, flat.order));
    }
    return flat;
}

static const char *power_fault(const hankel_problem *problem)
{
    const double order = flattened(problem).order;
    const double below_first_root = order + 2.0;
    const double ratio = involution_edge_above(problem->size, order) / below_first_root;
    if (radial_excess(problem) * log2(ratio) > MOST_POWER_BITS) {
        return "in this dimension and at this size, r^(D/2 - 1) leaves the range of a double";
    }
    return NULL;
}

static const char *qdht_fault(const hankel_problem *problem, hankel_status *status)
{
    const char *fault = qdht_grid_fault(problem);
    if (!fault) {
        fault = power_fault(problem);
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
    double bytes = involution_memory(&flat, problem->task == HANKEL_IQDHT);
    if (problem->dimension != 2.0) {
        bytes += (double)problem->size * sizeof(double);
    }
    if (problem->points) {
        bytes += resampler_memory(problem->point_count, problem->size);
    }
    return bytes;
}

static hankel_status create_powers(qdht_state *s, double excess)
{
    s->powers = memory_doubles(s->q.size);
    if (!s->powers) {
        return HANKEL_NO_MEMORY;
    }
    const power_law law = power_law_of(dd_of(excess));
    const points grid = involution_grid(&s->q, dd_div(dd_of(1.0), s->q.edge));
    for (size_t first = 0; first < grid.count; first += CALL_POINTS) {
        if (call_cancelled()) {
            return HANKEL_CANCELLED;
        }
        const size_t count = size_min(CALL_POINTS, grid.count - first);
        double *powers = s->powers + first;
        double lo[CALL_POINTS];
        points_read(&grid, first, count, powers, lo);
        for (size_t i = 0; i < count; i++) {
            powers[i] = power_law_plain(&law, (dd){powers[i], lo[i]});
            s->power_norm += s->q.weights[first + i] * powers[i];
        }
    }
    return HANKEL_OK;
}

/* (R^2 / S)^(D/2), times the convention's factor */
static wide forward_factor(const hankel_problem *problem, dd edge)
{
    const wide radius = wide_of(problem->radius);
    const wide area = wide_div(wide_mul(radius, radius), wide_of_dd(edge));
    return wide_mul(wide_pow(area, dd_of(problem->dimension / 2.0)),
                    radial_convention_factor(problem));
}

static hankel_status create_factors(qdht_state *s, const hankel_problem *problem)
{
    const dd r_step = qdht_radius_step(problem, s->q.edge);
    const dd k_step = qdht_frequency_step(problem);
    s->forward = forward_factor(problem, s->q.edge);
    s->problem = *problem;
    s->problem.points = s->problem.at = NULL;
    s->factor =
        scaled_of_wide((s->q.inverse ? wide_div : wide_mul)(wide_of(problem->scale), s->forward));
    s->q.output_points = involution_grid(&s->q, s->q.inverse ? r_step : k_step);
    if (problem->points) {
        const points grid = involution_grid(&s->q, s->q.inverse ? k_step : r_step);
        s->resamples = true;
        s->q.common.inputs = problem->point_count;
        if (!resampler_create(&s->table, problem->points, problem->point_count, &grid)) {
            return HANKEL_NO_MEMORY;
        }
    }
    return problem->dimension != 2.0 ? create_powers(s, radial_excess(problem)) : HANKEL_OK;
}

static void qdht_destroy(task_state *state)
{
    qdht_state *s = (qdht_state *)state;
    resampler_destroy(&s->table);
    memory_free(s->powers);
    involution_destroy(state);
}

static hankel_status qdht_create(const hankel_problem *problem, task_state *state)
{
    qdht_state *s = (qdht_state *)state;
    const hankel_problem flat = flattened(problem);
    const hankel_status status = involution_create(&s->q, &flat, problem->task == HANKEL_IQDHT);
    return status == HANKEL_OK ? create_factors(s, problem) : status;
}

static double largest_on_grid(const qdht_state *s, const double *values)
{
    const bessel_sum *sum = engine_sum(s->q.sum);
    return scan_largest(sum->simd, values, s->q.size, sum->spec.threads);
}

/* x = p f 2^-exponent. `f` may be `x`. */
static void weigh(const qdht_state *s, const double *f, int exponent, double *x)
{
    if (exponent == 0) {
        engine_sum(s->q.sum)->simd->scale(f, s->powers, 1.0, s->q.size, x);
        return;
    }
    for (size_t n = 0; n < s->q.size; n++) {
        x[n] = qdht_power_at(s, n) * ldexp(f[n], -exponent);
    }
}

/* Sets x 2^exponent to p f on the grid, for the parts of one vector, so that the largest x / p is
 * moderate. False when out of memory. */
static bool prepare(const qdht_state *s, spline_fitter *fit, const double *input, size_t parts,
                    double *x, int *exponent)
{
    const double *f[TASK_MOST_PARTS];
    int own[TASK_MOST_PARTS] = {0};
    int top = SCALED_ALL_ZERO;
    for (size_t part = 0; part < parts; part++) {
        const double *in = input + part * s->q.common.inputs;
        double *values = x + part * s->q.size;
        if (s->resamples && !resampler_apply(&s->table, fit, in, values, &own[part])) {
            return false;
        }
        f[part] = s->resamples ? values : in;
        top = scaled_top(top, scaled_normalize(largest_on_grid(s, f[part]), own[part]));
    }
    *exponent = top == SCALED_ALL_ZERO ? 0 : top;
    for (size_t part = 0; part < parts; part++) {
        weigh(s, f[part], *exponent - own[part], x + part * s->q.size);
    }
    return true;
}

double *qdht_in_units_of_q(const qdht_state *s, spline_fitter *fit, const double *in,
                           const double *out, size_t parts, int *exponent)
{
    const size_t count = parts * s->q.size;
    double *x = memory_doubles(2 * count);
    const bool made = x && prepare(s, fit, in, parts, x, exponent);
    const scaled factor = qdht_factor_for(s, made ? *exponent : 0);
    /* The reverse of finish_vector. A factor of 0 leaves nothing to recover. */
    const double divisor = factor.mantissa == 0.0 ? 1.0 : factor.mantissa;
    for (size_t i = 0; made && i < count && !call_cancelled_at(i); i++) {
        const double power = qdht_power_at(s, i < s->q.size ? i : i - s->q.size);
        x[count + i] = scaled_value((scaled){out[i], 0}, -factor.exponent) / divisor * power;
    }
    if (made && !call_cancelled()) {
        return x;
    }
    memory_free(x);
    return NULL;
}

/* Multiplies `count` values by a factor of any size. */
static void scale_by(const qdht_state *s, scaled factor, size_t count, double *y)
{
    if (factor.exponent == 0) {
        engine_sum(s->q.sum)->simd->scale(y, NULL, factor.mantissa, count, y);
        return;
    }
    for (size_t n = 0; n < count; n++) {
        y[n] = ldexp(y[n] * factor.mantissa, factor.exponent) + 0.0; /* no -0 */
    }
}

static void finish_vector(const qdht_state *s, scaled factor, double *y)
{
    if (s->powers) {
        engine_sum(s->q.sum)->simd->divide(y, s->powers, s->q.size, y);
    }
    scale_by(s, factor, s->q.size, y);
}

/* Whether the transform of these vectors is Q or its inverse times a double, as it mostly is.
 * That case needs fewer passes over the vectors, which matters beside a small stored matrix. */
static bool is_plain(const qdht_state *s, const double *in, size_t vectors)
{
    bool plain = !s->resamples && !s->powers && s->factor.exponent == 0;
    for (size_t v = 0; plain && v < vectors; v++) {
        plain = scaled_of(largest_on_grid(s, in + v * s->q.size)).exponent == 0;
    }
    return plain;
}

static hankel_status qdht_apply(const task_state *state, const double *in, double *out,
                                size_t vectors)
{
    const qdht_state *s = (const qdht_state *)state;
    if (is_plain(s, in, vectors)) {
        return involution_apply(&s->q, in, s->factor.mantissa, out, vectors);
    }
    int *exponents = memory_array(vectors, sizeof *exponents);
    hankel_status status = exponents ? HANKEL_OK : HANKEL_NO_MEMORY;
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
        if (call_cancelled()) {
            status = HANKEL_CANCELLED;
        } else if (!prepare(s, spline_fit, in + v * state->inputs, 1, out + v * s->q.size,
                            exponents + v)) {
            status = HANKEL_NO_MEMORY;
        }
    }
    /* Without powers, the factor is applied at the same step as in the plain case above, so that a
     * vector's result is the same, bit for bit, in any batch. */
    const double early = s->powers ? 1.0 : s->factor.mantissa;
    const double late = s->powers ? s->factor.mantissa : 1.0;
    if (status == HANKEL_OK) {
        status = involution_apply(&s->q, out, early, out, vectors);
    }
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
        finish_vector(s, scaled_normalize(late, s->factor.exponent + exponents[v]),
                      out + v * s->q.size);
    }
    memory_free(exponents);
    return status;
}

/* Sets x 2^exponent to f / p, so that the largest x is moderate, and returns the exponent. */
static int divide_by_powers(const qdht_state *s, const double *f, double *x)
{
    const size_t size = s->q.size;
    int exponent = scaled_take_exponent(f, size, largest_on_grid(s, f), x);
    if (s->powers) {
        finish_vector(s, scaled_of(1.0), x);
        exponent += scaled_take_exponent(x, size, largest_on_grid(s, x), x);
    }
    return exponent;
}

/* The steps of qdht_apply, each transposed, from the last to the first. */
static hankel_status qdht_transpose(const task_state *state, const double *in, double *out,
                                    size_t vectors)
{
    const qdht_state *s = (const qdht_state *)state;
    const size_t size = s->q.size;
    int *exponents = memory_array(vectors, sizeof *exponents);
    double *on_grid = s->resamples ? memory_array(vectors, size * sizeof(double)) : out;
    hankel_status status = exponents && on_grid ? HANKEL_OK : HANKEL_NO_MEMORY;
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
        exponents[v] = divide_by_powers(s, in + v * size, on_grid + v * size);
    }
    if (status == HANKEL_OK) {
        status = involution_transpose(&s->q, on_grid, on_grid, vectors);
    }
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
        double *y = on_grid + v * size;
        weigh(s, y, 0, y);
        const scaled factor = qdht_factor_for(s, exponents[v]);
        if (!s->resamples) {
            scale_by(s, factor, size, y);
        } else if (!resampler_transpose(&s->table, y, factor, out + v * state->inputs)) {
            status = HANKEL_NO_MEMORY;
        }
    }
    if (s->resamples) {
        memory_free(on_grid);
    }
    memory_free(exponents);
    return status;
}

const task task_qdht = {.has_units = true,
                        .state_bytes = sizeof(qdht_state),
                        .fault = qdht_fault,
                        .memory = qdht_memory,
                        .create = qdht_create,
                        .apply = qdht_apply,
                        .transpose = qdht_transpose,
                        .audit = qdht_audit,
                        .coordinates = involution_coordinates,
                        .explain = involution_explain,
                        .destroy = qdht_destroy,
                        .judge = qdht_judge,
                        .screen = qdht_screen};
