/* Section 3 of Townsend's paper: where each of three expansions of J_nu is within epsilon. */
#ifndef HANKEL_METHOD_TOWNSEND_BOUNDS_H
#define HANKEL_METHOD_TOWNSEND_BOUNDS_H

/* a_{m+1}(nu) / a_m(nu), of the coefficients of Hankel's expansion; a_0 = 1. */
static inline double townsend_a_ratio(int nu, int m)
{
    return (4.0 * nu * nu - (2.0 * m + 1.0) * (2.0 * m + 1.0)) / (8.0 * (m + 1.0));
}

/* s_{nu,M}: 2M terms of Hankel's expansion serve for z >= s, provided that 2M >= nu - 1/2. */
double townsend_s(int nu, int M, double epsilon);

/* t_{nu,T}: T terms of Taylor's series serve for z <= t. */
double townsend_t(int nu, int T, double epsilon);

/* The terms |s| < K of Neumann's formula for J_nu(z + dz) serve for |dz| up to this. */
double townsend_neumann_radius(int K, double epsilon);

/* p_K and q_T of section 5: from which n on the last two serve for dz = j_{0,n} - (n - 1/4) pi. */
double townsend_p(int K, double epsilon);
double townsend_q(int T, double epsilon);

#endif
