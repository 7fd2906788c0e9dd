/* The algorithm's parameters, under the paper's names (its Table 4.1 and sections 5 and 6). */
#ifndef HANKEL_METHOD_TOWNSEND_PARAMETERS_H
#define HANKEL_METHOD_TOWNSEND_PARAMETERS_H

#include "method/method.h"

#include <stdbool.h>
#include <stddef.h>

/* The error is at most max(epsilon, TOWNSEND_FLOOR) sum |c_n|. */
#define TOWNSEND_FLOOR 2e-14

/* Hankel's expansion needs order / 2 terms and arguments from order^2 / 8, so that beyond this the
 * method is little more than direct summation. The message of its refusal names the number. */
enum { TOWNSEND_MAX_ORDER = 200 };

/* Section 6's allowance for j_{0,n} over (n - 1/4) pi. */
#define TOWNSEND_ROOT_EXCESS 1.01

/* The even lattice that the points lie on or near: omega_n = (n + gamma) pi + b_n and
 * r_k = (k + delta) / L + e_k, for n and k from 1 to N. */
typedef struct {
    size_t N;
    double gamma, delta, L;
    bool has_b, has_e; /* else they are zero */
} townsend_lattice;

/* n + gamma and k + delta, from indices that start at 0. */
static inline double townsend_column(const townsend_lattice *lattice, size_t index)
{
    return (double)(index + 1) + lattice->gamma;
}

static inline double townsend_row(const townsend_lattice *lattice, size_t index)
{
    return (double)(index + 1) + lattice->delta;
}

typedef struct {
    townsend_lattice lattice;
    int nu;

    int M;              /* Hankel's expansion has 2M terms, */
    double s;           /* and is used where r omega >= s */
    double alpha, beta; /* the partition's edges are alpha beta^p sqrt(L), */
    int P;              /* for |p| <= P */

    int K, T; /* Neumann's formula keeps |s| < K, and Taylor's series T terms */
    double p_K, q_T;
    size_t direct_columns, direct_rows; /* the first few, where b_n or e_k is too large for them */

    double negligible; /* what the terms that are left out may add up to, in one entry */
} townsend_parameters;

/* The paper's M. */
int townsend_default_M(double epsilon);

/* For a sum that the method covers. M is raised if the order needs it. */
townsend_parameters townsend_choose(const sum_spec *spec, int M);

#endif
