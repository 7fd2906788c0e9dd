/* Plans a smoothing: integrates the sinc against each channel. Places are counted in nodes. */
#include "numeric/chebyshev.h"
#include "numeric/memory.h"
#include "table/rule/piecewise/gauss.h"
#include "table/rule/piecewise/smoothing.h"

/* The sinc turns by under 2 pi from node to node. Over that, with a cubic, this rule is exact to
 * 1e-17. */
enum { RULE_NODES = 12 };

/* sin(pi x) / (pi x) under Knab's window, at x = whole + part. Beyond the reach the window's sinh
 * becomes a sine, so it goes on smoothly and is not cut off. */
static double sinc_at(const even_stretch *s, double whole, double part)
{
    const double x = whole + part;
    const double nearest = rint(part);
    const double sine = sin(M_PI * (part - nearest));
    const double sinc =
        x == 0.0 ? 1.0 : (fmod(whole + nearest, 2.0) != 0.0 ? -sine : sine) / (M_PI * x);
    const double square = (x / s->reach) * (x / s->reach);
    const double root = sqrt(fabs(1.0 - square));
    const double unit = -expm1(-2.0 * s->decay); /* sinh(decay) over exp(decay) / 2 */
    if (square >= 1.0)
        return sinc * 2.0 * exp(-s->decay) * (root > 0.0 ? sin(s->decay * root) / root : s->decay) /
               unit;
    return sinc * exp(-s->decay * square / (1.0 + root)) * -expm1(-2.0 * s->decay * root) /
           (root * unit);
}

/* A bay, as one node sees it. */
typedef struct {
    const smoothing *s;
    double whole, part; /* the place of its lower edge */
    double width;
} bay_view;

static void integrate_powers(const bay_view *c, const gauss_rule *rule, double *taps)
{
    const size_t spans = (size_t)ceil(c->width);
    for (size_t span = 0; span < spans; span++) {
        double sums[SPLINE_TERMS] = {0.0};
        for (size_t i = 0; i < RULE_NODES; i++) {
            const double t = ((double)span + rule->nodes[i]) / (double)spans;
            double term =
                rule->weights[i] * sinc_at(&c->s->stretch, c->whole, c->part + t * c->width);
            for (size_t j = 0; j < c->s->powers; j++) {
                sums[j] += term;
                term *= t - 0.5;
            }
        }
        for (size_t j = 0; j < c->s->powers; j++)
            taps[j] += sums[j] * c->width / (double)spans;
    }
}

/* Near the edge the sinc is a polynomial in y = u / offset. The integral of (a - u)^d y^j from 0 to
 * a is a^(d+1) (a / offset)^j, which is in the channel, times d! j! / (d + j + 1)!. */
static void integrate_sliver(const bay_view *c, const chebyshev_rule *rule, double *taps)
{
    const smoothing *s = c->s;
    dd values[EVEN_MOST_SLIVER_TERMS], series[EVEN_MOST_SLIVER_TERMS];
    for (size_t i = 0; i < rule->count; i++) {
        const double shift = chebyshev_node(rule, i).hi * s->offset * c->width;
        values[i] = dd_of(sinc_at(&s->stretch, c->whole, c->part + shift));
    }
    chebyshev_fit(rule, values, series);
    chebyshev_to_powers(series, rule->count);
    double factorials = 1.0 / (double)s->powers;
    for (size_t j = 0; j < rule->count; j++) {
        taps[j] = series[j].hi * factorials * c->width;
        factorials *= (double)(j + 1) / (double)(s->powers + j + 1);
    }
}

static void fill_taps(const smoothing *s)
{
    const size_t bays = s->stretch.bays, nodes = s->stretch.nodes;
    gauss_rule gauss;
    gauss_rule_init(&gauss, RULE_NODES);
    chebyshev_rule chebyshev;
    if (s->channels > s->powers)
        chebyshev_rule_init(&chebyshev, s->channels - s->powers);
    for (size_t pair = 0; pair < bays * nodes; pair++) {
        const size_t bay = pair / nodes, node = pair % nodes;
        const size_t passed = bay * nodes / bays; /* nodes, from the period's start to the bay */
        for (size_t t = 0; t < smoothing_tap_count(s); t++) {
            const bay_view c = {
                s, (double)(t * nodes + passed) - (double)(s->stretch.halo * nodes + node),
                (double)(bay * nodes % bays) / (double)bays, (double)nodes / (double)bays};
            double taps[SMOOTHING_MOST_CHANNELS] = {0.0};
            integrate_powers(&c, &gauss, taps);
            if (s->channels > s->powers)
                integrate_sliver(&c, &chebyshev, taps + s->powers);
            for (size_t j = 0; j < s->channels; j++)
                smoothing_taps(s, bay, node, j)[t] = taps[j];
        }
    }
}

double smoothing_memory(const even_stretch *stretch)
{
    const size_t taps = stretch->bays * stretch->nodes * (2 * stretch->halo + 1);
    return (double)(sizeof(smoothing) + sizeof(double) * SMOOTHING_MOST_CHANNELS * taps);
}

smoothing *smoothing_create(const even_stretch *stretch, const spline_table *table,
                            size_t first_knot, size_t last_knot)
{
    smoothing *s = memory_array(1, (size_t)smoothing_memory(stretch));
    if (!s)
        return NULL;
    *s = (smoothing){.stretch = *stretch,
                     .first_knot = first_knot,
                     .bays = even_bays_of(table, first_knot, last_knot),
                     .powers = table->cubic ? SPLINE_TERMS : 2};
    s->offset = even_worst_offset(&s->bays);
    s->channels =
        s->powers + size_min(even_sliver_terms(stretch, table, s->offset), EVEN_MOST_SLIVER_TERMS);
    const dd step =
        dd_div_double(dd_mul_double(s->bays.length, (double)stretch->bays), (double)stretch->nodes);
    const dd start =
        dd_add_double(dd_div(dd_of(s->bays.x[0]), step), -(double)(stretch->halo * stretch->nodes));
    s->nodes = points_even(step, start, even_node_count(stretch, s->bays.count), table->simd);
    s->taps = (double *)(s + 1);
    fill_taps(s);
    return s;
}
