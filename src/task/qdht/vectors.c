/* Takes vectors through qdht and iqdht, or their transposes: to the units of Q, through the
 * involution, and back. */
#include "numeric/call.h"
#include "numeric/memory.h"
#include "simd/scan.h"
#include "task/qdht/state.h"

#include <math.h>

static double largest_of(const qdht_state *s, const double *values, size_t count)
{
    return scan_largest(involution_kernels(&s->q), values, count, s->q.problem.threads);
}

/* x = p f 2^-exponent. `f` may be `x`. */
static void weigh(const qdht_state *s, const double *f, int exponent, double *x)
{
    if (exponent == 0) {
        involution_kernels(&s->q)->scale(f, s->in_powers, 1.0, s->q.size, x);
        return;
    }
    for (size_t n = 0; n < s->q.size; n++) {
        x[n] = qdht_power_at(s->in_powers, n) * ldexp(f[n], -exponent);
    }
}

bool qdht_prepare(const qdht_state *s, spline_fitter *fit, const double *input, size_t parts,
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
        top = scaled_top(top, scaled_normalize(largest_of(s, f[part], s->q.size), own[part]));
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
    const bool made = x && qdht_prepare(s, fit, in, parts, x, exponent);
    const scaled factor = qdht_factor_for(s, made ? *exponent : 0);
    for (size_t i = 0; made && i < count && !call_cancelled_at(i); i++) {
        const double power = qdht_power_at(s->out_powers, i < s->q.size ? i : i - s->q.size);
        x[count + i] = qdht_without_factor(out[i], factor) * power;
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
        involution_kernels(&s->q)->scale(y, NULL, factor.mantissa, count, y);
        return;
    }
    for (size_t n = 0; n < count; n++) {
        y[n] = ldexp(y[n] * factor.mantissa, factor.exponent) + 0.0; /* no -0 */
    }
}

static void divide_by_powers(const qdht_state *s, double *y)
{
    if (s->out_powers) {
        involution_kernels(&s->q)->divide(y, s->out_powers, s->q.size, y);
    }
}

static void finish_vector(const qdht_state *s, scaled factor, double *y)
{
    divide_by_powers(s, y);
    scale_by(s, factor, s->q.size, y);
}

/* Whether the transform of these vectors is the involution times a double, as it mostly is. That
 * case needs fewer passes over the vectors, which matters beside a small stored matrix. */
static bool is_plain(const qdht_state *s, const double *in, size_t vectors)
{
    bool plain = !s->resamples && !s->in_powers && s->factor.exponent == 0;
    for (size_t v = 0; plain && v < vectors; v++) {
        plain = scaled_of(largest_of(s, in + v * s->q.size, s->q.size)).exponent == 0;
    }
    return plain;
}

/* Sets each y 2^exponent to the involution of p f, times a factor. */
static hankel_status map(const qdht_state *s, const double *in, double factor, double *y,
                         int *exponents, size_t vectors)
{
    for (size_t v = 0; v < vectors; v++) {
        if (call_cancelled()) {
            return HANKEL_CANCELLED;
        }
        if (!qdht_prepare(s, spline_fit, in + v * s->q.common.inputs, 1, y + v * s->q.size,
                          exponents + v)) {
            return HANKEL_NO_MEMORY;
        }
    }
    return involution_apply(&s->q, y, factor, y, vectors);
}

static hankel_status apply_to_grid(const qdht_state *s, const double *in, double *out,
                                   int *exponents, size_t vectors)
{
    /* Without powers, the factor is applied at the same step as in the plain case, so that a
     * vector's result is the same, bit for bit, in any batch. */
    const double early = s->in_powers ? 1.0 : s->factor.mantissa;
    const double late = s->in_powers ? s->factor.mantissa : 1.0;
    const hankel_status status = map(s, in, early, out, exponents, vectors);
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
        finish_vector(s, scaled_normalize(late, s->factor.exponent + exponents[v]),
                      out + v * s->q.size);
    }
    return status;
}

static hankel_status apply_to_series(const qdht_state *s, const double *in, double *out,
                                     int *exponents, size_t vectors)
{
    const size_t outputs = s->q.common.outputs;
    const double share = s->q.refinements / (s->q.refinements + 1.0); /* of the progress */
    double *coefficients = memory_array(vectors, s->q.size * sizeof(double));
    stage part;
    stage_open(&part, share);
    hankel_status status =
        coefficients ? map(s, in, 1.0, coefficients, exponents, vectors) : HANKEL_NO_MEMORY;
    stage_close(&part);
    stage_open(&part, 1.0 - share);
    if (status == HANKEL_OK) {
        status = qdht_series_sum(s, coefficients, out, vectors);
    }
    stage_close(&part);
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
        scale_by(s, qdht_series_factor(s, exponents[v]), outputs, out + v * outputs);
    }
    memory_free(coefficients);
    return status;
}

hankel_status qdht_apply(const task_state *state, const double *in, double *out, size_t vectors)
{
    const qdht_state *s = (const qdht_state *)state;
    if (!s->series && is_plain(s, in, vectors)) {
        return involution_apply(&s->q, in, s->factor.mantissa, out, vectors);
    }
    int *exponents = memory_array(vectors, sizeof *exponents);
    const hankel_status status =
        exponents ? (s->series ? apply_to_series : apply_to_grid)(s, in, out, exponents, vectors)
                  : HANKEL_NO_MEMORY;
    memory_free(exponents);
    return status;
}

hankel_status qdht_apply_on_grid(const qdht_state *s, const double *in, double *out)
{
    int exponent = 0;
    double *coefficients = memory_doubles(s->q.size);
    hankel_status status =
        coefficients ? map(s, in, 1.0, coefficients, &exponent, 1) : HANKEL_NO_MEMORY;
    if (status == HANKEL_OK) {
        status = crossing_sum(&s->q.there, coefficients, out, 1);
    }
    if (status == HANKEL_OK) {
        finish_vector(s, qdht_factor_for(s, exponent), out);
    }
    memory_free(coefficients);
    return status;
}

/* ---- The transpose: the steps above, each transposed, from the last to the first */

/* Takes out of `count` values the power of two that makes the largest moderate, and returns it. */
static int take_exponent(const qdht_state *s, const double *from, size_t count, double *to)
{
    return scaled_take_exponent(from, count, largest_of(s, from, count), to);
}

/* Sets each x 2^exponent, whose largest value is moderate, to what the transposed involution takes.
 */
static hankel_status undo_finish(const qdht_state *s, const double *in, double *x, int *exponents,
                                 size_t vectors)
{
    const size_t outputs = s->q.common.outputs;
    double *moderate = s->series ? memory_array(vectors, outputs * sizeof(double)) : x;
    if (!moderate) {
        return HANKEL_NO_MEMORY;
    }
    for (size_t v = 0; v < vectors; v++) {
        exponents[v] = take_exponent(s, in + v * outputs, outputs, moderate + v * outputs);
        if (!s->series) {
            divide_by_powers(s, x + v * outputs);
        }
    }
    hankel_status status = HANKEL_OK;
    if (s->series) {
        status = qdht_series_transpose(s, moderate, x, vectors);
        memory_free(moderate);
    }
    for (size_t v = 0; status == HANKEL_OK && s->out_powers && v < vectors; v++) {
        exponents[v] += take_exponent(s, x + v * s->q.size, s->q.size, x + v * s->q.size);
    }
    return status;
}

hankel_status qdht_transpose(const task_state *state, const double *in, double *out, size_t vectors)
{
    const qdht_state *s = (const qdht_state *)state;
    const size_t size = s->q.size;
    int *exponents = memory_array(vectors, sizeof *exponents);
    double *on_grid = s->resamples ? memory_array(vectors, size * sizeof(double)) : out;
    hankel_status status =
        exponents && on_grid ? undo_finish(s, in, on_grid, exponents, vectors) : HANKEL_NO_MEMORY;
    if (status == HANKEL_OK) {
        status = involution_transpose(&s->q, on_grid, on_grid, vectors);
    }
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
        double *y = on_grid + v * size;
        weigh(s, y, 0, y);
        const scaled factor = (s->series ? qdht_series_factor : qdht_factor_for)(s, exponents[v]);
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
