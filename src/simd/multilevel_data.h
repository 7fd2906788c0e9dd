/* What the kernels need of the multilevel method's panels and corners. src/method/corners makes
 * it. */
#ifndef HANKEL_SIMD_MULTILEVEL_DATA_H
#define HANKEL_SIMD_MULTILEVEL_DATA_H

#include "numeric/dd.h"
#include "simd/bessel_data.h"
#include "simd/runs.h"

/* The planner never chooses more than a MOST_ allows. The two lengths of a window's polynomials are
 * enough for every window that it can choose, which tests/method/test_window.c
 * tries. */
enum {
    MOST_NODES = 64,               /* in a panel */
    MOST_WIDTH = 24,               /* of a window, in cells */
    WINDOW_TERMS = 11,             /* in each of the even and odd parts of a window's piece */
    INVERSE_TERMS = 34,            /* in the reciprocal of a window's Fourier transform */
    MOST_TERMS = 32,               /* of a corner */
    PASS_TERMS = 4,                /* of them go through the FFT together, as two complex pairs */
    RECORD_LENGTH = 2 * PASS_TERMS /* doubles that the gather reads for a cell */
};

/* A window phi, `width` cells wide. At t + (width - 1) / 2 - j, for |t| <= 1/2, it is
 * even[j](t^2) + t odd[j](t^2); the other half follows by symmetry. For |xi| <= pi / sigma, one
 * over its Fourier transform is the polynomial `inverse` in (xi sigma / pi)^2. */
typedef struct {
    double sigma;
    size_t width;
    size_t terms, inverse_terms;
    double even[MOST_WIDTH / 2][WINDOW_TERMS];
    double odd[MOST_WIDTH / 2][WINDOW_TERMS];
    double inverse[INVERSE_TERMS];
} window;

/* Point x lies at cell (x - origin) density. */
typedef struct {
    double origin;
    dd density;
} cell_map;

/* Lagrange's basis in y = (1 / omega - middle) stretch, without its constant factors. */
typedef struct {
    size_t count; /* even */
    double middle, stretch;
    double nodes[MOST_TERMS];
} term_basis;

typedef struct {
    _Alignas(64) double term[PASS_TERMS][RUN_LENGTH];
} term_run;

/* What the gather multiplies term m by in the row of r: with z = r / inverse_omega[m], it is
 * factor[m] m(z) / sqrt(r) exp(i pi (r (centre + drift[m]) + turn + p(z))), and with `spread`
 * also that window's `inverse` at (r spread_scale)^2. */
typedef struct {
    const expansion *far;
    size_t terms;
    const double *inverse_omega, *drift, *factor;
    dd centre;
    const window *spread;
    double spread_scale;
} row_weights;

/* The running sums of a panel's Chebyshev moments, and their rounding errors. */
typedef struct {
    _Alignas(64) double hi[MOST_NODES];
    _Alignas(64) double lo[MOST_NODES];
} moment_sums;

#endif
