/* Running a plan. Tasks see real vectors of moderate size; complex data, extreme magnitudes and
 * the plan's factor are dealt with here. */
#include "numeric/memory.h"
#include "transform/plan.h"

#include <math.h>
#include <stdlib.h>

/* Within 2^-200 .. 2^200 no intermediate value overflows, or underflows where it matters. */
enum { MODERATE_EXPONENT = 200 };

bool plan_exponent(const hankel_plan *plan, const double *in, size_t length, int *exponent)
{
    const double largest = plan->simd->largest(in, length);
    if (!isfinite(largest))
        return false;
    (void)frexp(largest, exponent);
    if (abs(*exponent) <= MODERATE_EXPONENT)
        *exponent = 0;
    return true;
}

void plan_separate(const double *from, size_t length, size_t parts, int exponent, double *to)
{
    for (size_t i = 0; i < length; i++) {
        for (size_t p = 0; p < parts; p++) {
            const double x = from[i * parts + p];
            to[p * length + i] = exponent ? ldexp(x, -exponent) : x;
        }
    }
}

/* The reverse, times factor 2^exponent. With one part, `from` may be `to`. */
static void join(const double *from, size_t length, size_t parts, double factor, int exponent,
                 double *to)
{
    if (exponent != 0) { /* the factor may undo an extreme exponent, or add to it */
        int more;
        factor = frexp(factor, &more);
        exponent += more;
    }
    for (size_t i = 0; i < length; i++) {
        for (size_t p = 0; p < parts; p++) {
            const double x = from[p * length + i] * factor + 0.0; /* never -0 */
            to[i * parts + p] = exponent ? ldexp(x, exponent) : x;
        }
    }
}

static hankel_status apply_scaled(const hankel_plan *plan, const double *in, double *out,
                                  size_t columns, size_t parts, const int *exponents, bool copied)
{
    const size_t inputs = plan->state->inputs;
    const size_t outputs = plan->state->outputs;
    double *real_in = copied ? memory_array(columns * parts, inputs * sizeof(double)) : NULL;
    double *real_out = parts > 1 ? memory_array(columns * parts, outputs * sizeof(double)) : NULL;
    double *result = parts > 1 ? real_out : out;

    hankel_status status = HANKEL_NO_MEMORY;
    if (result && (real_in || !copied)) {
        for (size_t c = 0; copied && c < columns; c++)
            plan_separate(in + c * parts * inputs, inputs, parts, exponents[c],
                          real_in + c * parts * inputs);
        status = plan->kind->apply(plan->state, copied ? real_in : in, result, columns * parts);
    }
    const double factor = plan_factor(plan);
    for (size_t c = 0; status == HANKEL_OK && c < columns; c++) {
        const size_t first = c * parts * outputs;
        if (copied || factor != 1.0)
            join(result + first, outputs, parts, factor, exponents[c], out + first);
        if (!isfinite(plan->simd->largest(out + first, parts * outputs)))
            status = HANKEL_OVERFLOW;
    }
    free(real_in);
    free(real_out);
    return status;
}

static hankel_status execute(const hankel_plan *plan, const double *in, double *out, size_t columns,
                             size_t parts)
{
    if (!plan || !in || !out || in == out)
        return HANKEL_INVALID;
    if (columns == 0)
        return HANKEL_OK;
    int *exponents = memory_array(columns, sizeof(int));
    if (!exponents)
        return HANKEL_NO_MEMORY;

    const size_t length = parts * plan->state->inputs;
    bool finite = true;
    bool copied = parts > 1;
    for (size_t c = 0; finite && c < columns; c++) {
        finite = plan_exponent(plan, in + c * length, length, exponents + c);
        copied |= finite && exponents[c] != 0;
    }
    const hankel_status status =
        finite ? apply_scaled(plan, in, out, columns, parts, exponents, copied) : HANKEL_NOT_FINITE;
    free(exponents);
    return status;
}

hankel_status hankel_execute(const hankel_plan *plan, const double *in, double *out, size_t columns)
{
    return execute(plan, in, out, columns, 1);
}

hankel_status hankel_execute_complex(const hankel_plan *plan, const double *in, double *out,
                                     size_t columns)
{
    return execute(plan, in, out, columns, 2);
}
