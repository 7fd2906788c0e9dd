/* The two Bessel grids, and the way from one to the other. With j_n the roots of J_mu, the grid in
 * r is j_n / S. That in k is a_n, and S = a_{N+1}. Here a_n = j_n or, behind an insulated wall, the
 * roots of bessel/slope.h.
 *
 * A crossing is the matrix Q = J V. J holds J_mu(j_n a_m / S), with a column for each point of the
 * grid that it starts from, and V holds that grid's weights, 2 / (S norm^2). Behind an insulated
 * wall the entries of a_1 are divided by J_mu(a_1). They may be far below a sum's error, or have
 * only a limit, so they are kept as a vector beside the sum. */
#ifndef HANKEL_TASK_CROSSING_H
#define HANKEL_TASK_CROSSING_H

#include "method/engine.h"
#include "numeric/wide.h"

#include <stdbool.h>

typedef struct {
    size_t size;
    mode_order order; /* mu is -1/2, or not negative */
    bool is_insulated;
} grid_spec;

static inline double grid_bessel_order(const grid_spec *spec)
{
    return spec->order.nu + spec->order.alpha + 0.0; /* never -0 */
}

typedef struct {
    grid_spec spec;
    const bessel_roots *r, *k; /* j_n and a_n */
    dd edge;                   /* S */
    double wall_value;         /* J_mu(a_1), if the wall is insulated and a_1 is not 0 */
    bessel_roots *owned[2];
} grid_pair;

/* A little above S, before any root is known. */
double grid_edge_above(const grid_spec *spec);

/* False when out of memory. Destroy it even then. */
bool grid_pair_create(grid_pair *grids, const grid_spec *spec);
void grid_pair_destroy(grid_pair *grids);

/* The roots of one grid, times a factor. */
points grid_points(const grid_pair *grids, bool in_k, dd factor);

/* Writes `count` entries of V, from number `first` on. */
void grid_weights(const grid_pair *grids, bool in_k, size_t first, size_t count, double *weights);

/* (a_1 / S)^alpha / J_mu(a_1), or its limit, behind an insulated wall. */
wide grid_first_power(const grid_pair *grids);

typedef struct {
    grid_pair grids;
    bool from_k;
    double *weights;    /* V */
    engine *sum;        /* J */
    double *first_mode; /* NULL, or the row or column of a_1, which `sum` then lacks */
} crossing;

/* The sum for the problem's settings. The caller may change those before using it. */
sum_spec crossing_sum_spec(const hankel_problem *problem, const grid_spec *spec, bool from_k);

/* An upper estimate of the bytes, with those of one product. */
double crossing_memory(const grid_spec *spec, const sum_spec *sum, hankel_method wanted);

/* For a zeroed `c`, which is to be destroyed even after a failure. */
hankel_status crossing_create(crossing *c, const grid_spec *spec, bool from_k, const sum_spec *sum,
                              hankel_method wanted);
void crossing_destroy(crossing *c);

/* weighted = factor V x. They may be one array. */
void crossing_weigh(const crossing *c, const double *x, double factor, double *weighted,
                    size_t vectors);

/* These are engine_apply and engine_reference with all of J. The rows ascend. */
hankel_status crossing_sum(const crossing *c, const double *in, double *out, size_t vectors);
hankel_status crossing_reference(const crossing *c, const double *in, size_t vectors,
                                 const size_t *rows, size_t count, double *out);

#endif
