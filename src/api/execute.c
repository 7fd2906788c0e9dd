/* Running a plan. Tasks see real vectors of moderate size; complex data, extreme magnitudes and
 * the plan's factor are dealt with here. */
#include "api/plan.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"

#include <math.h>
#include <stdlib.h>

/* Within 2^-200 .. 2^200 no intermediate value overflows, or underflows where it matters. */
enum { MODERATE_EXPONENT = 200 };

enum { SCAN_PIECES = 16 };

typedef struct {
    const kernels *simd;
    const double *values;
    size_t length;
    double *largest; /* of each piece */
} scan_job;

static void scan_piece(const void *context, size_t piece, size_t thread)
{
    (void)thread;
    const scan_job *job = context;
    const size_t first = job->length * piece / SCAN_PIECES;
    const size_t end = job->length * (piece + 1) / SCAN_PIECES;
    job->largest[piece] = job->simd->largest(job->values + first, end - first);
}

/* The largest magnitude, which is not finite if any value is not. */
static double find_largest(const hankel_plan *plan, const double *values, size_t length)
{
    const int threads = parallel_worth(plan->problem.threads, (double)length);
    if (threads == 1)
        return plan->simd->largest(values, length);
    double largest[SCAN_PIECES];
    parallel_for(SCAN_PIECES, threads, scan_piece,
                 &(scan_job){plan->simd, values, length, largest});
    return plan->simd->largest(largest, SCAN_PIECES);
}

bool plan_exponent(const hankel_plan *plan, const double *in, size_t length, int *exponent)
{
    const double largest = find_largest(plan, in, length);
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

/* Copies for one group of vectors, each made when first needed. */
typedef struct {
    const hankel_plan *plan;
    size_t parts;
    size_t most; /* vectors in a group */
    int *exponents;
    double *in, *out;
} staging;

static double *stage(double **copy, const staging *s, size_t length)
{
    if (!*copy)
        *copy = memory_array(s->most * s->parts, length * sizeof(double));
    return *copy;
}

static hankel_status execute_group(staging *s, const double *in, double *out, size_t columns)
{
    const hankel_plan *plan = s->plan;
    const size_t parts = s->parts;
    const size_t inputs = plan->state->inputs;
    const size_t outputs = plan->state->outputs;
    bool copied = parts > 1;
    for (size_t c = 0; c < columns; c++) {
        if (!plan_exponent(plan, in + c * parts * inputs, parts * inputs, s->exponents + c))
            return HANKEL_NOT_FINITE;
        copied |= s->exponents[c] != 0;
    }
    double *result = parts > 1 ? stage(&s->out, s, outputs) : out;
    if (!result || (copied && !stage(&s->in, s, inputs)))
        return HANKEL_NO_MEMORY;
    for (size_t c = 0; copied && c < columns; c++)
        plan_separate(in + c * parts * inputs, inputs, parts, s->exponents[c],
                      s->in + c * parts * inputs);

    hankel_status status =
        plan->kind->apply(plan->state, copied ? s->in : in, result, columns * parts);
    const double factor = plan_factor(plan);
    for (size_t c = 0; status == HANKEL_OK && c < columns; c++) {
        const size_t first = c * parts * outputs;
        if (copied || factor != 1.0)
            join(result + first, outputs, parts, factor, s->exponents[c], out + first);
        if (!isfinite(find_largest(plan, out + first, parts * outputs)))
            status = HANKEL_OVERFLOW;
    }
    return status;
}

static hankel_status execute(const hankel_plan *plan, const double *in, double *out, size_t columns,
                             size_t parts)
{
    if (!plan || !in || !out || in == out)
        return HANKEL_INVALID;
    const size_t most = size_min(columns, plan_group(&plan->problem) / parts);
    staging s = {plan, parts, most, memory_array(most, sizeof(int)), NULL, NULL};

    hankel_status status = s.exponents ? HANKEL_OK : HANKEL_NO_MEMORY;
    for (size_t c = 0; status == HANKEL_OK && c < columns; c += most)
        status = execute_group(&s, in + c * parts * plan->state->inputs,
                               out + c * parts * plan->state->outputs, size_min(most, columns - c));
    free(s.exponents);
    free(s.in);
    free(s.out);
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
