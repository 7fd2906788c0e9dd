/* Roots of J_nu. Near ones are GSL's, which are off by up to 4e-9 relatively, polished by Newton's
 * method on the Taylor pieces. Far ones solve the phase's equation, in vectors, as they are read.
 * At high orders those between come from the polynomials of middle.c. */
#include "bessel/roots.h"

#include "bessel/tables.h"
#include "numeric/dd_functions.h"
#include "numeric/memory.h"

#include <gsl/gsl_sf_bessel.h>

enum {
    /* At a root J'' = -J' / z, so one step leaves 1e-17 of GSL's 4e-9, relatively. The second finds
     * the slope there. */
    NEWTON_STEPS = 2,
    /* Of a piece. Within 1/2 of its centre the others add up to 1 / (2^3 3!) of the slope at most,
     * so doubles will do for them. */
    PRECISE_TERMS = 4
};

typedef struct {
    dd over_pi;
    double slope;
} near_root;

struct bessel_roots {
    roots_rule rule;
    expansion far; /* which the rule points to */
    const kernels *simd;
    debye middle;         /* these three are set if there is a middle range */
    size_t first_segment; /* of the roots' numbers */
    root_segment *segments;
    size_t listed; /* the roots below that range */
    near_root near[];
};

/* A piece's value and slope at x, by Horner's rule. */
static void evaluate(const double *piece, double x, double *value, double *slope)
{
    dd y = dd_of(0.0);
    dd derivative = y;
    for (size_t k = PIECE_TERMS; k-- > PRECISE_TERMS;) {
        derivative.hi = derivative.hi * x + y.hi;
        y.hi = y.hi * x + piece[k];
    }
    for (size_t k = PRECISE_TERMS; k-- > 0;) {
        derivative = dd_add(dd_mul_double(derivative, x), y);
        y = dd_add_double(dd_mul_double(y, x), piece[k]);
    }
    *value = y.hi;
    *slope = derivative.hi;
}

static near_root polish(const bessel_table *table, double guess)
{
    const double centre = round(guess);
    const double *piece = table->pieces + ((size_t)centre - table->first) * PIECE_TERMS;
    dd offset = dd_of(guess - centre);
    double value = 0.0;
    double slope = 0.0;
    for (int step = 0; step < NEWTON_STEPS; step++) {
        evaluate(piece, offset.hi, &value, &slope);
        offset = dd_sum(offset.hi, -value / slope);
    }
    const dd root = dd_add_double(offset, centre);
    if ((size_t)centre < table->powered) { /* the piece leaves out (z / centre)^nu */
        const dd log_ratio = dd_log(dd_div_double(root, centre));
        slope = dd_mul_double(dd_exp(dd_mul(dd_of(table->order), log_ratio)), slope).hi;
    }
    return (near_root){dd_mul(root, DD_INV_PI), fabs(slope)};
}

/* How many roots lie below the start of the expansion. */
static size_t count_below_start(const expansion *far, double offset)
{
    return (size_t)ceil(far->start / M_PI + expansion_phase(far, far->start) - offset);
}

bessel_roots *roots_create(const bessel *j)
{
    const bessel_table *table = bessel_data(j);
    const expansion *far = &table->far;
    const dd offset = dd_sum(0.5 * table->order, 0.75);
    /* At orders -1/2 and 1/2, where J_nu is a cosine or a sine over sqrt(z), the expansion is exact
     * everywhere. */
    const size_t near = fabs(table->order) == 0.5 ? 0 : count_below_start(far, offset.hi);

    debye middle = {0};
    size_t listed = near;
    size_t segments = 0;
    if (table->middle.start < far->start) {
        debye_init(&middle, table->order);
        listed = (size_t)(debye_phase(&middle, dd_of(table->middle.start)).hi + 0.5);
        segments = segment_of((double)near) + 1 - segment_of((double)listed + 1.0);
    }

    bessel_roots *roots = memory_array(1, sizeof *roots + listed * sizeof(near_root) +
                                              segments * sizeof(root_segment));
    if (!roots)
        return NULL;
    roots->far = *far;
    roots->rule = (roots_rule){table->order, near, offset, &roots->far};
    roots->middle = middle;
    roots->first_segment = segment_of((double)listed + 1.0);
    roots->segments = (root_segment *)(roots->near + listed);
    roots->listed = listed;
    if (segments > 0)
        middle_fit_roots(&middle, roots->first_segment, segments, roots->segments);
    roots->simd = bessel_kernels(j);
    /* GSL calls its aborting error handler only for an index of 0 or a negative order, and order
     * -1/2 has no near roots. */
    for (size_t i = 0; i < listed; i++)
        roots->near[i] = polish(table, gsl_sf_bessel_zero_Jnu(table->order, (unsigned)i + 1));
    return roots;
}

bessel_roots *roots_of_order(double order, const kernels *simd)
{
    bessel *j = bessel_create(order, simd);
    bessel_roots *roots = j ? roots_create(j) : NULL;
    bessel_destroy(j);
    return roots;
}

static normed_root normed_zero(const bessel_roots *zeros, size_t index)
{
    normed_root zero = {roots_at(zeros, index), 0.0};
    roots_slopes(zeros, index, 1, &zero.norm);
    return zero;
}

bessel_roots *roots_of_slope(const bessel_roots *zeros, mode_order order, size_t count)
{
    const double mu = zeros->rule.order;
    expansion far;
    expansion_of_slope(&far, mu, order.alpha);
    const dd offset = dd_sum(0.5 * mu, 0.25);
    const size_t near = size_min(count, count_below_start(&far, offset.hi));
    bessel_roots *roots = memory_zeroed(1, sizeof *roots + near * sizeof(near_root));
    if (!roots)
        return NULL;
    roots->far = far;
    roots->rule = (roots_rule){mu + 1.0, near, offset, &roots->far};
    roots->simd = zeros->simd;
    roots->listed = near;
    double below = 0.0;
    for (size_t i = 0; i < near; i++) {
        const normed_root above = normed_zero(zeros, i);
        const normed_root root =
            i > 0 ? slope_root_between(order, below, above) : slope_first_root(order, above.at.hi);
        roots->near[i] = (near_root){dd_mul(root.at, DD_INV_PI), root.norm};
        below = above.at.hi;
    }
    return roots;
}

void roots_destroy(bessel_roots *roots)
{
    memory_free(roots);
}

roots_rule roots_far_rule(const bessel_roots *roots)
{
    return roots->rule;
}

/* j_{index+1} / pi, for a root below the start of the expansion. */
static dd near_over_pi(const bessel_roots *roots, size_t index)
{
    if (index < roots->listed)
        return roots->near[index].over_pi;
    const double n = (double)index + 1.0;
    return middle_root(roots->segments + (segment_of(n) - roots->first_segment), n);
}

void roots_read(const bessel_roots *roots, dd scale, size_t first, size_t count, double *hi,
                double *lo)
{
    const roots_rule *rule = &roots->rule;
    size_t i = 0;
    for (; i < count && first + i < rule->near; i++) {
        const dd root = dd_mul(near_over_pi(roots, first + i), scale);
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
        /* At a root |J'| is 2 / pi z over the modulus (DLMF 10.18.8). */
        if (first + i < roots->listed)
            slopes[i] = roots->near[first + i].slope;
        else if (first + i < roots->rule.near)
            slopes[i] =
                M_2_PI / slopes[i] / debye_modulus(&roots->middle, roots_at(roots, first + i));
        else
            slopes[i] = sqrt(M_2_PI / slopes[i]) / expansion_modulus(far, slopes[i]);
    }
}
