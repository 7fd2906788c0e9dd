/* Fits polynomials to Debye's expansion. Each function is singular at the turning point only, which
 * is at least nine half-lengths from a span's centre, so each Chebyshev term gains a factor 18. */
#include "bessel/middle.h"

#include "bessel/expansion.h"
#include "numeric/chebyshev.h"

/* The range starts this many times nu^(1/3) past the turning point, or up to a span later. Debye's
 * expansion needs 10, and the first span of roots may start a fifth lower in phase. */
static const double TURNING_WIDTHS = 13.0;

static size_t first_span(double order)
{
    return span_of(TURNING_WIDTHS * cbrt(order)) + 1;
}

static size_t span_count(double order, double far_start)
{
    return order > EXPANSION_LOW_ORDERS ? span_of(far_start - ceil(order)) + 1 - first_span(order)
                                        : 0;
}

double middle_start(double order, double far_start)
{
    return span_count(order, far_start) ? ceil(order) + span_start(first_span(order)) : far_start;
}

size_t middle_doubles(double order, double far_start)
{
    return span_count(order, far_start) * (2 * PIECE_TERMS + 1);
}

static double half_length(size_t span)
{
    return 0.5 * (span_start(span + 1) - span_start(span));
}

static dd node_of(const chebyshev_rule *rule, size_t span, size_t i)
{
    const double half = half_length(span);
    return dd_add_double(dd_scale(chebyshev_node(rule, i), half), span_start(span) + half);
}

/* From values at a span's nodes to the powers of the distance from its centre. */
static void fit(const chebyshev_rule *rule, size_t span, const dd *values, dd *powers)
{
    chebyshev_fit(rule, values, powers);
    chebyshev_to_powers(powers, PIECE_TERMS);
    double scale = 1.0;
    for (size_t k = 0; k < PIECE_TERMS; k++) {
        powers[k] = dd_scale(powers[k], scale);
        scale /= half_length(span);
    }
}

middle_table middle_fill(double order, double far_start, double *memory)
{
    const size_t count = span_count(order, far_start);
    if (count == 0)
        return (middle_table){.start = far_start};
    double *moduli = memory;
    double *phases = moduli + count * PIECE_TERMS;
    double *rates = phases + count * PIECE_TERMS;
    const middle_table table = {
        middle_start(order, far_start), ceil(order), first_span(order), moduli, phases, rates};
    debye d;
    debye_init(&d, order);
    chebyshev_rule rule;
    chebyshev_rule_init(&rule, PIECE_TERMS);

    for (size_t s = 0; s < count; s++, moduli += PIECE_TERMS, phases += PIECE_TERMS) {
        const size_t span = table.first_span + s;
        dd modulus[PIECE_TERMS], phase[PIECE_TERMS], powers[PIECE_TERMS];
        for (size_t i = 0; i < PIECE_TERMS; i++) {
            const dd z = dd_add_double(node_of(&rule, span, i), table.origin);
            modulus[i] = dd_of(debye_modulus(&d, z));
            phase[i] = debye_phase(&d, z);
        }
        fit(&rule, span, modulus, powers);
        for (size_t k = 0; k < PIECE_TERMS; k++)
            moduli[k] = powers[k].hi;
        fit(&rule, span, phase, powers);
        phases[0] = 2.0 * dd_fraction(dd_scale(powers[0], 0.5));
        rates[s] = powers[1].hi;
        phases[1] = powers[1].lo;
        for (size_t k = 2; k < PIECE_TERMS; k++)
            phases[k] = powers[k].hi;
    }
    return table;
}

void middle_fit_roots(const debye *d, size_t first, size_t count, root_span *spans)
{
    chebyshev_rule rule;
    chebyshev_rule_init(&rule, PIECE_TERMS);
    for (size_t span = first; span < first + count; span++, spans++) {
        dd roots[PIECE_TERMS], powers[PIECE_TERMS];
        for (size_t i = 0; i < PIECE_TERMS; i++) {
            const dd phase = dd_add_double(node_of(&rule, span, i), -0.5);
            roots[i] = dd_mul(debye_argument(d, phase), DD_INV_PI);
        }
        fit(&rule, span, roots, powers);
        *spans = (root_span){span_start(span) + half_length(span), powers[0], powers[1], {0.0}};
        for (size_t k = 2; k < PIECE_TERMS; k++)
            spans->higher[k - 2] = powers[k].hi;
    }
}

dd middle_root(const root_span *span, double n)
{
    const double x = n - span->centre;
    const double square = x * x;
    double even = 0.0;
    double odd = 0.0;
    for (size_t k = PIECE_TERMS - 2; k > 0; k -= 2) {
        even = even * square + span->higher[k - 2];
        odd = odd * square + span->higher[k - 1];
    }
    const dd line = dd_add(span->value, dd_mul_double(span->slope, x));
    return dd_add_double(line, square * (even + x * odd));
}
