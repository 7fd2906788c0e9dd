/* What is to be integrated: a table's points, the kernel and the frequencies. It is settled once
 * from the public problem, and every rule is planned for one. */
#ifndef HANKEL_TABLE_INTEGRAL_H
#define HANKEL_TABLE_INTEGRAL_H

#include "method/method.h"
#include "numeric/scaled.h"
#include "table/curve/table.h"
#include "table/kernel.h"

#include <float.h>

/* A limit this near the end row, relatively, counts as inside the table. */
#define RANGE_ROUNDING (4.0 * DBL_EPSILON)

/* A stretch of r, in the table's units. */
typedef struct {
    double from, to;
} r_range;

typedef struct {
    spline_table table; /* a view, for values that are in the order of the knots */
    r_range range;      /* the limits of integration; 0 and infinity where none is stated */
    bool ends_at_zero;  /* as after a taper, for any samples: a high tail then adds nothing */
    radial_kernel kernel;
    hankel_method method; /* that is wanted for Bessel sums, */
    sum_spec work;        /* and their epsilon, threads, vectors, executions and memory limit */

    double *at; /* the points at which results are wanted, as the caller gave them */
    dd k_unit;  /* the angular frequency that the caller calls 1 */
    /* The same points as frequencies: sorted, angular, and in the inverse of the table's unit. */
    sorted_list k;
    double *k_lo; /* their low parts, or NULL */
    size_t zeros; /* how many of them are 0 */
    /* NULL, or both edges of each bin, as frequencies. The points are then the bins' means. */
    double *edges;
    /* The least power of r with which any result's kernel falls while it keeps its sign, but for
     * k = 0; or infinity. */
    double steady_fall;

    power_law output_law;   /* k^output_power, */
    scaled *output_factors; /* and NULL or its value at each of `at` */
} integral;

static inline bool integral_is_layered(const integral *whole)
{
    return whole->kernel.variant.is_set || whole->edges;
}

/* How many results a problem has. */
static inline size_t integral_outputs(const hankel_problem *problem)
{
    return problem->at_count - (problem->bins != 0);
}

/* The problem's limits, in its own units. */
static inline r_range integral_stated_range(const hankel_problem *problem)
{
    return (r_range){problem->range_from == HANKEL_DEFAULT ? 0.0 : problem->range_from,
                     problem->range_to == HANKEL_DEFAULT ? INFINITY : problem->range_to};
}

/* Moves each end of a range to the nearest r from `least` to `most`. */
static inline r_range r_range_within(r_range range, double least, double most)
{
    return (r_range){fmin(fmax(range.from, least), most), fmin(fmax(range.to, least), most)};
}

/* The part of the range that the table covers. Its ends are equal if it lies in a tail. */
static inline r_range integral_in_table(const integral *whole)
{
    const double *x = whole->table.knots.values;
    return r_range_within(whole->range, x[0], x[whole->table.rows - 1]);
}

/* The table's knots must outlive it. False when out of memory; destroy it even then. */
bool integral_create(integral *whole, const spline_table *table, const hankel_problem *problem);
void integral_destroy(integral *whole);

/* The same integral at other points, without bins, likewise. */
bool integral_create_at(integral *whole, const integral *base, const double *at, size_t count);

/* The same table and points for another order and workload. It owns only `output_factors`. */
integral integral_borrow(const integral *base, const hankel_problem *problem);

/* Frequencies first .. end - 1 */
static inline points integral_frequencies(const integral *whole, size_t first, size_t end)
{
    return points_listed(whole->k.values + first, whole->k_lo ? whole->k_lo + first : NULL,
                         end - first);
}

/* The bytes of output_factors if they are worth keeping and fit the memory limit, or else 0. */
double integral_factor_bytes(const integral *whole);

/* Keeps output_factors if integral_factor_bytes is above 0. False when out of memory. */
bool integral_keep_factors(integral *whole);

/* Multiplies one vector of results, in the caller's order, by k^output_power. */
void integral_weigh(const integral *whole, double *out);

/* The same for the row of a matrix that belongs to one point of `at`. */
void integral_weigh_row(const integral *whole, size_t point, double *row, size_t count);

/* The transpose of integral_weigh: sets a weight for each of the sorted frequencies. */
void integral_weigh_rows(const integral *whole, const double *in, scaled *rows);

/* The logarithm of k^output_power at one of the sorted frequencies. */
double integral_log_weight(const integral *whole, size_t index);

#endif
