/* Chooses the spacing of even nodes, and tests the table's rows. */
#include "table/rule/piecewise/even.h"

#include "numeric/memory.h"

#include <math.h>

/* Nodes are at least this much closer than pi / k. Less would shorten the sum, but lengthen the
 * sinc: at k = pi / h, 1.5 nodes an interval measured faster than 2. */
#define LEAST_OVERSAMPLING 1.49

/* Fewer nodes than one in so many intervals save nothing beside the smoothing. */
#define MOST_BAYS_A_NODE 8.0

/* Beyond this k h, tracts may belong to the end-point series, from 128 on. */
#define MOST_PHASE 32.0

/* How far a knot may lie from its bay's edge, in bays. A zone has bays of its own, which may double
 * it. */
#define MOST_OFFSET 0.125

/* The nodes allow for bays this much longer than the mean interval of the table's upper half. A
 * zone's may differ from the stretch's by 2 MOST_OFFSET / EVEN_LEAST_BAYS. */
#define SPACING_MARGIN 1.005

/* The stretch starts at this many times the exponent times the overhang. Then r^q hardly changes
 * under the sinc, and its branch point at 0 is too far away to matter. */
#define ORIGIN_MARGIN 8.0

/* The leading 21 bits, whose product with an index below 2^32 is exact. */
static double leading_part(double x)
{
    const double spread = x * (0x1p32 + 1.0);
    return spread - (spread - x);
}

even_bays even_bays_of(const spline_table *table, size_t first_knot, size_t last_knot)
{
    even_bays c = {.x = table->knots.values + first_knot, .count = last_knot - first_knot};
    c.length = dd_div_double(dd_sum(c.x[c.count], -c.x[0]), (double)c.count);
    c.part[0] = leading_part(c.length.hi);
    c.part[1] = leading_part(c.length.hi - c.part[0]);
    c.part[2] = (c.length.hi - c.part[0] - c.part[1]) + c.length.lo;
    return c;
}

double even_worst_offset(const even_bays *c)
{
    double worst = 0.0;
    for (size_t i = 1; i < c->count; i++) {
        const double offset = fabs(even_offset(c, i));
        worst = offset > worst ? offset : worst;
    }
    return worst / c->length.hi;
}

/* The two polynomials at a knot differ by a multiple of (r - knot)^degree. A polynomial's leading
 * coefficient is at most 4^degree times the integral of its modulus over [0, 1]. Interpolation at n
 * Chebyshev nodes then leaves 2 (z / 2)^n / n! of a sliver that is z radians long. */
size_t even_sliver_terms(const even_stretch *s, const spline_table *table, double offset)
{
    const double degree = table->cubic ? 3.0 : 1.0;
    double error = 4.0 * pow(4.0, degree) * pow(offset, degree + 1.0) / (degree + 1.0);
    size_t terms = 0;
    while (error > 0.5 * s->tolerance && terms <= EVEN_MOST_SLIVER_TERMS) {
        terms++;
        error *= 0.5 * s->phase * offset / (double)terms;
    }
    return terms;
}

size_t even_node_count(const even_stretch *s, size_t bays)
{
    return (size_blocks(bays, s->bays) + 2 * s->halo) * s->nodes;
}

/* One node for a whole number of bays, or a whole number of nodes for two. */
static void choose_period(even_stretch *s, double phase)
{
    const double least = LEAST_OVERSAMPLING * phase / M_PI; /* nodes a bay */
    if (least <= 0.5) {
        s->bays = (size_t)(1.0 / fmax(least, 1.0 / MOST_BAYS_A_NODE));
        s->nodes = 1;
    } else {
        const size_t in_two = (size_t)ceil(2.0 * least);
        s->bays = 1 + in_two % 2;
        s->nodes = in_two * s->bays / 2;
    }
}

/* Knab's window leaves an error of 1 / sinh(decay), where the decay is its reach times the room
 * between the band and pi ("Interpolation of band-limited functions using the approximate prolate
 * series", 1979). It gets half the tolerance, and the slivers the other half. */
static void choose_sinc(even_stretch *s, double phase)
{
    s->decay = log(4.0 / s->tolerance) + 2.0 / ORIGIN_MARGIN; /* which is for r^q */
    s->reach = s->decay / (M_PI - phase * (double)s->bays / (double)s->nodes);
    s->halo = (size_t)ceil(s->reach / (double)s->nodes);
}

even_stretch even_stretch_of(const spline_table *table, double k, double exponent, double tolerance)
{
    const double *x = table->knots.values;
    const size_t last = table->knots.count - 1;
    const size_t half = last / 2;
    const even_stretch none = {.first_knot = last};
    const double spacing = SPACING_MARGIN * (x[last] - x[half]) / (double)(last - half);
    if (k * spacing > MOST_PHASE)
        return none;
    even_stretch s = {.phase = k * spacing + 1.0 / ORIGIN_MARGIN, .tolerance = tolerance};
    choose_period(&s, k * spacing);
    choose_sinc(&s, k * spacing);
    s.overhang = (double)((s.halo + 1) * s.bays) * spacing;
    s.first_knot = spline_interval(table, ORIGIN_MARGIN * exponent * s.overhang) + 1;
    if (s.first_knot + EVEN_LEAST_BAYS > last || s.halo > EVEN_MOST_HALO)
        return none;
    const even_bays bays = even_bays_of(table, s.first_knot, last);
    const double offset = even_worst_offset(&bays);
    const double longest = bays.length.hi * (1.0 + 2.0 * offset / EVEN_LEAST_BAYS);
    const bool is_even = offset <= MOST_OFFSET && longest <= spacing &&
                         even_sliver_terms(&s, table, 2.0 * offset) <= EVEN_MOST_SLIVER_TERMS;
    return is_even ? s : none;
}
