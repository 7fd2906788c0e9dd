/* Works out the terms' coefficients, in the paper's three nested steps. */
#include "method/townsend/terms.h"

#include "method/townsend/bounds.h"
#include "numeric/memory.h"

#include <math.h>

static int powers(const townsend_parameters *p, bool perturbed)
{
    return perturbed ? townsend_neumann_powers(p->K, p->T) : 1;
}

size_t townsend_evaluations(const townsend_parameters *p)
{
    return (size_t)powers(p, p->lattice.has_e) * (size_t)powers(p, p->lattice.has_b);
}

/* amplitude cos(z - (2 order + 1) pi / 4) */
static townsend_term make_term(int u, int v, int m, double amplitude, int order)
{
    const int quadrant = (order % 4 + 4) % 4;
    const double part = amplitude * M_SQRT1_2;
    return (townsend_term){.u = u,
                           .v = v,
                           .m = m,
                           .d1 = quadrant == 0 || quadrant == 3 ? part : -part,
                           .d2 = quadrant < 2 ? part : -part,
                           .log_amplitude = log(fabs(amplitude))};
}

/* Section 4.1. Term m of J_nu is sqrt(2 / pi z) a_m(nu) z^-m cos(z - (2 (nu - m) + 1) pi / 4). The
 * orders in B are nu + u + v less multiples of 2, so their cosines differ in sign only. */
static void add_schlomilch(townsend_terms *terms, const townsend_parameters *p,
                           const townsend_combination *B, int u, int v)
{
    double parts[TOWNSEND_ORDERS]; /* of each order, at z = s */
    for (int i = 0; i < TOWNSEND_ORDERS; i++) {
        const double sign = (u + v - (i - TOWNSEND_MOST_STEP)) % 4 == 0 ? 1.0 : -1.0;
        parts[i] = sign * B->weights[i] * sqrt(M_2_PI / p->s);
    }
    for (int m = 0; m < 2 * p->M; m++) {
        double amplitude = 0.0;
        for (int i = 0; i < TOWNSEND_ORDERS; i++) {
            amplitude += parts[i];
            parts[i] *= townsend_a_ratio(p->nu + i - TOWNSEND_MOST_STEP, m) / p->s;
        }
        terms->items[terms->count++] = make_term(u, v, m, amplitude, p->nu + u + v - m);
    }
}

/* Section 5: dz = r b_n. */
static void add_fourier_bessel(townsend_terms *terms, const townsend_parameters *p,
                               const townsend_combination *B, int u)
{
    for (int v = 0; v < powers(p, p->lattice.has_b); v++) {
        const townsend_combination B_v = townsend_neumann(B, v, p->K, p->T);
        add_schlomilch(terms, p, &B_v, u, v);
    }
}

/* Section 6: dz = e_k omega_n. */
static void add_dht(townsend_terms *terms, const townsend_parameters *p)
{
    const townsend_combination J = townsend_single_order();
    for (int u = 0; u < powers(p, p->lattice.has_e); u++) {
        const townsend_combination B_u = townsend_neumann(&J, u, p->K, p->T);
        add_fourier_bessel(terms, p, &B_u, u);
    }
}

bool townsend_terms_create(townsend_terms *terms, const townsend_parameters *p)
{
    const size_t count = townsend_evaluations(p) * 2 * (size_t)p->M;
    *terms = (townsend_terms){memory_zeroed(count, sizeof(townsend_term)), 0};
    if (!terms->items)
        return false;
    add_dht(terms, p);
    return true;
}
