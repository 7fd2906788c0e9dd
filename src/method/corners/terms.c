/* How many terms a corner needs, and what they are. */
#include "method/corners/terms.h"

#include "bessel/tables.h"
#include "numeric/dd_functions.h"

#include <math.h>

/* A narrower range of omega is widened to this, so that its nodes stay distinct. */
static const double LEAST_EXTENT = 1e-3;

/* In Hankel's expansion, coefficient k is |a_k(nu)| / z^k (DLMF 10.17.1). */
double terms_hankel_ratio(const term_range *range, size_t k)
{
    const double half = (double)k - 0.5;
    return fabs(range->order * range->order - half * half) / (2.0 * (double)k * range->least_z);
}

/* The same formula bounds that of exp(i b r) with r <= 1, at the roots' order and with a sum in
 * place of each difference. */
double terms_drift_ratio(const term_range *range, size_t k)
{
    const double half = (double)k - 0.5;
    return (range->roots_order * range->roots_order + half * half) /
           (2.0 * (double)k * range->least_root);
}

/* Interpolation at K nodes is off by 2 (extent / 4)^K times A's Kth coefficient, which is the
 * convolution of those of its two factors. Terms come in pairs, so K is even. */
size_t terms_needed(const term_range *range, double tolerance)
{
    const double quarter = fmax(range->extent, LEAST_EXTENT) / 4.0;
    double hankel[MOST_TERMS + 1] = {2.0 * sqrt(M_2_PI / range->least_z)};
    double drift[MOST_TERMS + 1] = {1.0};
    for (size_t k = 1; k <= MOST_TERMS; k++) {
        hankel[k] = hankel[k - 1] * quarter * terms_hankel_ratio(range, k);
        drift[k] = drift[k - 1] * quarter * terms_drift_ratio(range, k);
        if (k % 2 != 0)
            continue;
        double error = 0.0;
        for (size_t i = 0; i <= k; i++)
            error += hankel[i] * drift[k - i];
        if (error <= tolerance)
            return k;
    }
    return 0;
}

void terms_init(term_set *terms, size_t count, double least_omega, double most_omega,
                const expansion *roots, double root_scale)
{
    term_basis *basis = &terms->basis;
    const double half = 0.5 * fmax(1.0 - least_omega / most_omega, LEAST_EXTENT) / least_omega;
    *basis = (term_basis){count, 1.0 / least_omega - half, 1.0 / half, {0.0}};
    for (size_t m = 0; m < count; m++)
        basis->nodes[m] = cos(M_PI * ((double)m + 0.5) / (double)count);

    const dd amplitude = dd_sqrt(dd_scale(DD_INV_PI, 2.0));
    for (size_t m = 0; m < count; m++) {
        dd product = dd_of(1.0);
        for (size_t i = 0; i < count; i++) {
            if (i != m)
                product = dd_mul(product, dd_sum(basis->nodes[m], -basis->nodes[i]));
        }
        terms->factor[m] = dd_div(amplitude, product).hi;
        terms->inverse_omega[m] =
            dd_add_double(dd_div_double(dd_of(basis->nodes[m]), basis->stretch), basis->middle).hi;
        terms->drift[m] =
            roots
                ? -root_scale * expansion_phase(roots, 1.0 / (terms->inverse_omega[m] * root_scale))
                : 0.0;
    }
}
