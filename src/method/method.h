/* What a method is: a way to compute f_k = sum c_n J_nu(omega_n r_k). */
#ifndef HANKEL_METHOD_METHOD_H
#define HANKEL_METHOD_METHOD_H

#include "bessel/bessel.h"
#include "bessel/block.h"
#include "bessel/points.h"
#include "hankel.h"
#include "method/explanation.h"

/* The error that rounding leaves in a sum, over sum |c_n|, whatever epsilon is asked for. It is the
 * floor that the manual promises for direct and multilevel, and `make accuracy` holds them to it.
 */
#define SUM_ERROR_FLOOR 2e-15

/* An entry below this share of the tolerance may be taken for zero. */
#define SHARE_NEGLIGIBLE (1.0 / 64.0)

/* Which of the paper's sums the points make, if any. PATTERN_ROOTS is none of them, but lies like
 * the DHT: omega is one list of roots, and r another over its last. */
typedef enum {
    PATTERN_ANY,
    PATTERN_SCHLOMILCH,
    PATTERN_FOURIER_BESSEL,
    PATTERN_DHT,
    PATTERN_ROOTS
} sum_pattern;

/* Whether the caller gives the points, which else follow from the pattern. */
static inline bool pattern_is_given(sum_pattern pattern)
{
    return pattern == PATTERN_ANY || pattern == PATTERN_ROOTS;
}

/* All that is known of a sum before its points exist. */
typedef struct {
    sum_pattern pattern;
    size_t sources, targets; /* how many omega_n and r_k */
    double order;            /* nu >= 0, or -1/2 */
    double shift;            /* PATTERN_SCHLOMILCH: gamma */
    double roots_order;      /* PATTERN_FOURIER_BESSEL: mu */
    double most_argument;    /* given points: a bound on omega r, if known, or 0 */
    double epsilon;
    size_t vector_count; /* expected in one call */
    size_t executions;   /* calls expected; 0 counts as 1 */
    double memory_limit; /* on the bytes that are stored to make those calls faster */
    bool keeps_values;   /* a plan may store values, if every result stays the same bit for bit */
    int threads;         /* at least 1 */
    int partitions;      /* the paper's P, or -1 */
} sum_spec;

static inline double sum_executions(const sum_spec *spec)
{
    return spec->executions > 1 ? (double)spec->executions : 1.0;
}

/* A bound on omega r; 0 if the points are listed and it is not known. */
static inline double sum_most_argument(const sum_spec *spec)
{
    const double sources = (double)spec->sources;
    switch (spec->pattern) {
    case PATTERN_SCHLOMILCH:
        return M_PI * (sources + spec->shift);
    case PATTERN_FOURIER_BESSEL:
        return M_PI * (sources + 0.5 * spec->roots_order);
    case PATTERN_DHT:
        return M_PI * (sources + 0.5 * spec->order);
    default:
        return spec->most_argument;
    }
}

/* The sum itself. It outlives any method's state for it. */
typedef struct {
    sum_spec spec;
    points omega, r; /* ascending, from 0 up */
    const bessel *j;
    const kernels *simd;
} bessel_sum;

/* Nanoseconds for planning and all the executions, on the scale of prices.h. */
typedef struct {
    double least, most;
} cost_range;

typedef struct {
    hankel_method id; /* what the user knows it as */
    double floor;     /* the error is at most max(epsilon, floor) sum |c_n| */

    /* NULL, or why the method does not cover this sum. A method that covers every sum leaves this
     * pointer NULL. */
    const char *(*refusal)(const sum_spec *spec);

    /* An upper estimate of the bytes that create and one apply allocate. */
    double (*memory)(const sum_spec *spec);

    /* What the sum will cost, as far as that is quick to say. NULL if the sizes alone
     * decide for or against the method. */
    cost_range (*estimate)(const bessel_sum *sum);
    /* Plans just far enough to know the cost, which is infinite if the method cannot do the sum.
     * NULL if the estimate is always a single figure. */
    hankel_status (*draft)(const bessel_sum *sum, void **state, double *cost);
    /* Completes *state, which is the method's draft if it has one. Whatever this or `draft` leaves
     * there is to be destroyed, even after a failure. In a cancelled call their parallel loops skip
     * the remaining work, so those may leave only numbers unset. */
    hankel_status (*create)(const bessel_sum *sum, void **state);

    /* Adds the sums to v.out, on up to `threads` threads. Calls may run at once on one state.
     * The inputs are finite, and far from overflow and underflow. It fills the open stage of
     * progress (numeric/call.h). In a cancelled call it should return soon, with any status, and
     * its parallel loops skip their remaining work. */
    hankel_status (*apply)(const void *state, vector_set v, int threads);

    /* The bytes that the state stores, within spec.memory_limit. NULL if the method stores nothing.
     */
    double (*stored)(const void *state);

    /* Its first line is `algorithm`, which names what really runs. */
    void (*explain)(const void *state, explanation *text);
    void (*destroy)(void *state);
} method;

extern const method method_direct; /* whose state is a stored_block */
extern const method method_corners;
extern const method method_bands;
extern const method method_sine;
extern const method method_townsend;

/* Whether method_direct stores rows of the matrix, because that costs less than computing them. */
bool direct_stores(const sum_spec *spec);

/* The costs of the methods that need no points to tell, in the units of a cost_range. That of
 * method_sine is infinite if it does not take the sum. */
double direct_cost(const sum_spec *spec);
double sine_cost(const sum_spec *spec);

#endif
