/* Fits polynomials to Debye's expansion. Each function is singular at the turning point only, which
 * is at least nine half-lengths from a segment's centre, so each Chebyshev term gains a factor 18.
 */
#include "bessel/tables.h"

#include "numeric/chebyshev.h"

/* The range starts this many times nu^(1/3) past the turning point, or up to a segment later.
 * Debye's expansion needs 10, and the first segment of roots may start a fifth lower in phase. */
static const double TURNING_WIDTHS = 13.0;

static size_t first_segment(double order)
{
    return segment_of(TURNING_WIDTHS * cbrt(order)) + 1;
}

static size_t segment_count(double order, double far_start)
{
    return order > EXPANSION_LOW_ORDERS
               ? segment_of(far_start - ceil(order)) + 1 - first_segment(order)
               : 0;
}

double middle_start(double order, double far_start)
{
    return segment_count(order, far_start) ? ceil(order) + segment_start(first_segment(order))
                                           : far_start;
}

size_t middle_doubles(double order, double far_start)
{
    return segment_count(order, far_start) * (2 * PIECE_TERMS + 1);
}

static double half_length(size_t segment)
{
    return 0.5 * (segment_start(segment + 1) - segment_start(segment));
}

static dd node_of(const chebyshev_rule *rule, size_t segment, size_t i)
{
    const double half = half_length(segment);
    return dd_add_double(dd_scale(chebyshev_node(rule, i), half), segment_start(segment) + half);
}

/* From values at a segment's nodes to the powers of the distance from its centre. */
static void fit(const chebyshev_rule *rule, size_t segment, const dd *values, dd *powers)
{
    chebyshev_fit(rule, values, powers);
    chebyshev_to_powers(powers, PIECE_TERMS);
    double scale = 1.0;
    for (size_t k = 0; k < PIECE_TERMS; k++) {
        powers[k] = dd_scale(powers[k], scale);
        scale /= half_length(segment);
    }
}

middle_table middle_fill(double order, double far_start, double *memory)
{
    const size_t count = segment_count(order, far_start);
    if (count == 0)
        return (middle_table){.start = far_start};
    double *moduli = memory;
    double *phases = moduli + count * PIECE_TERMS;
    double *rates = phases + count * PIECE_TERMS;
    const middle_table table = {
        middle_start(order, far_start), ceil(order), first_segment(order), moduli, phases, rates};
    debye d;
    debye_init(&d, order);
    chebyshev_rule rule;
    chebyshev_rule_init(&rule, PIECE_TERMS);

    for (size_t s = 0; s < count; s++, moduli += PIECE_TERMS, phases += PIECE_TERMS) {
        const size_t segment = table.first_segment + s;
        dd modulus[PIECE_TERMS], phase[PIECE_TERMS], powers[PIECE_TERMS];
        for (size_t i = 0; i < PIECE_TERMS; i++) {
            const dd z = dd_add_double(node_of(&rule, segment, i), table.origin);
            modulus[i] = dd_of(debye_modulus(&d, z));
            phase[i] = debye_phase(&d, z);
        }
        fit(&rule, segment, modulus, powers);
        for (size_t k = 0; k < PIECE_TERMS; k++)
            moduli[k] = powers[k].hi;
        fit(&rule, segment, phase, powers);
        phases[0] = 2.0 * dd_fraction(dd_scale(powers[0], 0.5));
        rates[s] = powers[1].hi;
        phases[1] = powers[1].lo;
        for (size_t k = 2; k < PIECE_TERMS; k++)
            phases[k] = powers[k].hi;
    }
    return table;
}

void middle_fit_roots(const debye *d, size_t first, size_t count, root_segment *segments)
{
    chebyshev_rule rule;
    chebyshev_rule_init(&rule, PIECE_TERMS);
    for (size_t segment = first; segment < first + count; segment++, segments++) {
        dd roots[PIECE_TERMS], powers[PIECE_TERMS];
        for (size_t i = 0; i < PIECE_TERMS; i++) {
            const dd phase = dd_add_double(node_of(&rule, segment, i), -0.5);
            roots[i] = dd_mul(debye_argument(d, phase), DD_INV_PI);
        }
        fit(&rule, segment, roots, powers);
        *segments = (root_segment){
            segment_start(segment) + half_length(segment), powers[0], powers[1], {0.0}};
        for (size_t k = 2; k < PIECE_TERMS; k++)
            segments->higher[k - 2] = powers[k].hi;
    }
}

dd middle_root(const root_segment *segment, double n)
{
    const double x = n - segment->centre;
    const double square = x * x;
    double even = 0.0;
    double odd = 0.0;
    for (size_t k = PIECE_TERMS - 2; k > 0; k -= 2) {
        even = even * square + segment->higher[k - 2];
        odd = odd * square + segment->higher[k - 1];
    }
    const dd line = dd_add(segment->value, dd_mul_double(segment->slope, x));
    return dd_add_double(line, square * (even + x * odd));
}
