/* Roots of J_nu. Near ones are GSL's, which are off by up to 4e-9 relatively, polished by Newton's
 * method on the Taylor pieces. Far ones solve the phase's equation, in vectors, as they are read.
 */
#include "bessel/roots.h"

#include "bessel/expansion.h"
#include "numeric/memory.h"

#include <gsl/gsl_sf_bessel.h>
#include <stdlib.h>

enum { NEWTON_STEPS = 3 };

typedef struct {
    dd over_pi;
    double slope;
} near_root;

struct bessel_roots {
    roots_rule rule;
    const kernels *simd;
    near_root near[];
};

static near_root polish(const bessel_table *table, double guess)
{
    const double centre = round(guess);
    const double *piece = table->pieces + (size_t)centre * PIECE_TERMS;
    long double offset = guess - centre;
    long double slope = 0.0L;
    for (int step = 0; step < NEWTON_STEPS; step++) {
        long double value = 0.0L;
        slope = 0.0L;
        for (size_t k = PIECE_TERMS; k-- > 0;) {
            slope = slope * offset + value;
            value = value * offset + piece[k];
        }
        offset -= value / slope;
    }
    if ((size_t)centre < table->powered)
        slope *= powl(1.0L + offset / centre, table->order);
    return (near_root){dd_mul(dd_sum(centre, (double)offset), DD_INV_PI), fabs((double)slope)};
}

bessel_roots *roots_create(const bessel *j)
{
    const bessel_table *table = bessel_data(j);
    const expansion *far = &table->far;
    const dd offset = dd_sum(0.5 * table->order, 0.75);
    const size_t near =
        (size_t)ceil(far->start / M_PI + expansion_phase(far, far->start) - offset.hi);

    bessel_roots *roots = malloc(sizeof *roots + near * sizeof(near_root));
    if (!roots)
        return NULL;
    roots->rule = (roots_rule){table->order, near, offset, far};
    roots->simd = bessel_kernels(j);
    /* With an order >= 0 and an index >= 1, GSL never calls its aborting error handler. */
    for (size_t i = 0; i < near; i++)
        roots->near[i] = polish(table, gsl_sf_bessel_zero_Jnu(table->order, (unsigned)i + 1));
    return roots;
}

void roots_destroy(bessel_roots *roots)
{
    free(roots);
}

roots_rule roots_far_rule(const bessel_roots *roots)
{
    return roots->rule;
}

void roots_read(const bessel_roots *roots, dd scale, size_t first, size_t count, double *hi,
                double *lo)
{
    const roots_rule *rule = &roots->rule;
    size_t i = 0;
    for (; i < count && first + i < rule->near; i++) {
        const dd root = dd_mul(roots->near[first + i].over_pi, scale);
        hi[i] = root.hi;
        if (lo)
            lo[i] = root.lo;
    }
    for (; i < count; i += RUN_LENGTH) /* later runs need fewer terms and steps */
        roots->simd->generate(first + i, size_min(RUN_LENGTH, count - i), rule->offset, scale,
                              rule->far, hi + i, lo ? lo + i : NULL);
}

dd roots_at(const bessel_roots *roots, size_t index)
{
    dd root;
    roots_read(roots, DD_PI, index, 1, &root.hi, &root.lo);
    return root;
}

void roots_slopes(const bessel_roots *roots, size_t first, size_t count, double *slopes)
{
    const expansion *far = roots->rule.far;
    roots_read(roots, DD_PI, first, count, slopes, NULL);
    for (size_t i = 0; i < count; i++) {
        /* At a root |J'| is the modulus times the phase's derivative, which is 1 / m^2. */
        slopes[i] = first + i < roots->rule.near
                        ? roots->near[first + i].slope
                        : sqrt(M_2_PI / slopes[i]) / expansion_modulus(far, slopes[i]);
    }
}
