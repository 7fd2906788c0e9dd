/* Chooses every parameter from the error bounds. */
#include "method/townsend/parameters.h"

#include "method/townsend/bounds.h"

#include <math.h>

/* The paper gives each truncation the whole of epsilon and promises O(epsilon). We promise the
 * tolerance itself, so Hankel's remainder and the terms left out get these shares of it. The rest
 * is for rounding, and for Neumann's and Taylor's truncations. Those two keep the paper's
 * parameters: their bounds take |J| <= 1, and where they are used J is far smaller. */
static const double REMAINDER_SHARE = 1.0 / 2.0;
static const double NEGLIGIBLE_SHARE = 1.0 / 8.0;

/* Hankel's terms grow to about exp(nu^2 / 2z) before they fall. From z = nu^2 / 8 on, that costs
 * the sum less than two digits. */
static const double CANCELLATION_DIVISOR = 8.0;

/* The paper's width for the strips of rows and columns that are summed directly. */
static const double DIRECT_WIDTH = 30.0;

/* Table 4.1: M = max(floor(0.3 log(1 / epsilon)), 3), and beta = min(3 / log N, 1). */
static const double M_PER_LOG = 0.3;
static const double LEAST_M = 3.0;
static const double BETA_NUMERATOR = 3.0;

/* Lemma 3.2: the nth root of J_0 lies just above (n - 1/4) pi. */
static const double ROOT_SHIFT = -0.25;

int townsend_default_M(double epsilon)
{
    return (int)fmax(floor(M_PER_LOG * log(1.0 / epsilon)), LEAST_M);
}

static townsend_lattice lattice_of(const sum_spec *spec)
{
    const size_t N = spec->sources;
    if (spec->pattern == PATTERN_SCHLOMILCH)
        return (townsend_lattice){.N = N, .gamma = spec->shift, .L = (double)N};
    if (spec->pattern == PATTERN_FOURIER_BESSEL)
        return (townsend_lattice){.N = N, .gamma = ROOT_SHIFT, .L = (double)N, .has_b = true};
    return (townsend_lattice){.N = N,
                              .gamma = ROOT_SHIFT,
                              .delta = ROOT_SHIFT,
                              .L = (double)(N + 1) + ROOT_SHIFT,
                              .has_b = true,
                              .has_e = true};
}

/* Sections 5 and 6. */
static void choose_neumann(townsend_parameters *p, double epsilon)
{
    const double excess = p->lattice.has_e ? TOWNSEND_ROOT_EXCESS : 1.0;
    p->K = 1;
    while (excess * townsend_p(p->K, epsilon) > DIRECT_WIDTH)
        p->K++;
    p->T = 1;
    while (excess * townsend_q(p->T, epsilon) > DIRECT_WIDTH)
        p->T++;
    p->p_K = townsend_p(p->K, epsilon);
    p->q_T = townsend_q(p->T, epsilon);

    const double width = fmax(p->p_K, p->q_T);
    p->direct_columns = p->lattice.has_b ? (size_t)width : 0;
    p->direct_rows = p->lattice.has_e ? (size_t)(excess * width) : 0;
}

/* Section 3.1. The remainder's bound needs 2M >= order - 1/2 at every order that Neumann's formula
 * brings in. */
static void choose_hankel(townsend_parameters *p, int M, double remainder)
{
    const int highest_order = p->nu + (p->lattice.has_b + p->lattice.has_e) * (p->K - 1);
    const int least_M = (highest_order + 1) / 2;
    p->M = M > least_M ? M : least_M;
    p->s = fmax(townsend_s(p->nu, p->M, remainder), p->nu * p->nu / CANCELLATION_DIVISOR);
}

/* Section 4.2. Up to N = 20, beta is 1 and refines nothing. */
static void choose_partition(townsend_parameters *p, int partitions)
{
    const double N = (double)p->lattice.N;
    p->alpha = sqrt(p->s / M_PI);
    p->beta = BETA_NUMERATOR / fmax(log(N), BETA_NUMERATOR);
    if (partitions >= 0)
        p->P = partitions;
    else if (p->beta < 1.0)
        p->P = (int)fmax(ceil(log(DIRECT_WIDTH / (p->alpha * sqrt(N))) / log(p->beta)), 0.0);
}

townsend_parameters townsend_choose(const sum_spec *spec, int M)
{
    const double tolerance = fmax(spec->epsilon, TOWNSEND_FLOOR);
    townsend_parameters p = {.lattice = lattice_of(spec),
                             .nu = (int)spec->order,
                             .negligible = fmin(spec->epsilon, NEGLIGIBLE_SHARE * tolerance)};
    choose_neumann(&p, spec->epsilon);
    choose_hankel(&p, M, fmin(spec->epsilon, REMAINDER_SHARE * tolerance));
    choose_partition(&p, spec->partitions);
    return p;
}
