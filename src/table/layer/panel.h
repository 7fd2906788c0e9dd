/* Polynomials on one panel, [0, 1], held at its Gauss nodes. A function's *masses* are its
 * integrals against the nodes' Lagrange polynomials: for a polynomial, its values times the Gauss
 * weights. */
#ifndef HANKEL_TABLE_LAYER_PANEL_H
#define HANKEL_TABLE_LAYER_PANEL_H

#include "simd/kernels.h"

typedef struct {
    /* Each is two matrices side by side, as the kernel `multiply` takes them. The first pair takes
     * the masses of a panel's lower and upper half to its own; the second is their transposes. */
    _Alignas(64) double halves[2][PANEL_NODES * MOST_NODES];
    double nodes[PANEL_NODES], weights[PANEL_NODES];
    double barycentric[PANEL_NODES];
    double last[2][PANEL_NODES]; /* the two highest orthonormal polynomials */
} panel;

/* The first sets only the nodes and the weights. */
void panel_init_nodes(panel *p);
void panel_init(panel *p);

/* About the integral of what a polynomial leaves out of the function with these masses. */
double panel_unresolved(const panel *p, const double *masses);

/* The masses of x^(exponent - 1), over their sum, for an exponent above 0. */
void panel_power(const panel *p, double exponent, double *masses);

/* The greatest frequency, times half a panel's length, that its polynomial follows that closely. */
double panel_reach(double epsilon);

static inline double panel_dot(const double *a, const double *b)
{
    double sum = 0.0;
#pragma omp simd reduction(+ : sum)
    for (size_t j = 0; j < PANEL_NODES; j++)
        sum += a[j] * b[j];
    return sum;
}

#endif
