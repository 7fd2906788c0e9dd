/* What the log rule may have wrong between the rows. On its own lattice that is what g holds at the
 * edge of the filter's band. Rows that are not on it have the errors of their interpolation. */
#include "numeric/memory.h"
#include "table/rule/log/log_rule.h"

#include <string.h>

/* So many passes keep what lies above 0.87 of the Nyquist frequency, and the fewer what lies above
 * 0.75. */
enum { EDGE_PASSES = 16, MIDDLE_PASSES = 4, MARGIN = 2 * EDGE_PASSES };

/* Those passes leave this share of noise, at the edge over the middle. */
#define NOISE_FALL 0.71

/* They leave 0.31 of the noise itself. The rest of this factor covers a standard deviation. */
#define EDGE_FACTOR 3.0

/* What g holds at the edge is felt by the z near the Nyquist frequency. Another z feels what g
 * holds further out, which is less by the fall from the middle to the edge: to the first of these
 * powers at z = 0, and to the second of them for each e-fold of z. Far above, even a jump is felt
 * as 1 / z. */
#define FALLS_TO_ZERO 1.5
#define FALLS_AN_E_FOLD 1.5
#define LEAST_DECLINE 1.0

/* Of the sum of |g W|: the rule's usual rounding, well below the bound of its check. */
#define FILTER_ROUNDING 2e-14

static double sum_of_moduli(const double *g, size_t first, size_t end)
{
    double sum = 0.0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = first; i < end; i++)
        sum += fabs(g[i]);
    return sum;
}

/* The filter rings on beyond its band, as a Gaussian. */
static double skirt_of(const log_lattice *lattice)
{
    return 0.5 * filter_edge_width(lattice->step.hi);
}

/* `middle` and `edge` hold what the passes left at `count` points from -EDGE_PASSES on. The fall is
 * measured over the filter's own width around each bin. */
static void add_edge(residual *r, const log_lattice *lattice, const double *middle,
                     const double *edge, size_t count, int exponent)
{
    const double step = lattice->step.hi;
    const size_t each = (size_t)(BIN_WIDTH / step) + 1;
    const double log_nyquist = log(hypot(M_PI / step, r->whole->kernel.bessel_order));
    for (size_t first = 0; first < count; first += each) {
        const size_t end = size_min(first + each, count);
        const double sum = sum_of_moduli(edge, first, end);
        double squares = 0.0;
        for (size_t i = first; sum > 0.0 && i < end; i++)
            squares += (edge[i] / sum) * (edge[i] / sum);
        const size_t from = first - size_min(first, EDGE_PASSES);
        const size_t to = size_min(end + EDGE_PASSES, count);
        const double fall = sum_of_moduli(edge, from, to) / sum_of_moduli(middle, from, to);
        const double log_fall = fall < NOISE_FALL ? log(fmax(fall / NOISE_FALL, 1e-14)) : 0.0;
        const double log_r =
            lattice->start.hi + step * (0.5 * (double)(first + end - 1) - EDGE_PASSES);
        residual_add(
            r, (residual_term){TERM_SCATTERED, log_nyquist - log_r, FALLS_TO_ZERO * log_fall,
                               -FALLS_AN_E_FOLD * log_fall,
                               LEAST_DECLINE - FALLS_AN_E_FOLD * log_fall, skirt_of(lattice), log_r,
                               log(EDGE_FACTOR * step * sum * sqrt(squares)) + M_LN2 * exponent});
    }
}

/* A filter without its taps. */
static filter band_of(const residual *r, const log_lattice *lattice)
{
    return (filter){r->whole->kernel, .step = lattice->step.hi, .nyquist = M_PI / lattice->step.hi};
}

static void add_band_edge(residual *r, const log_lattice *lattice, const log_edges *planned,
                          const double *values, const choice *chosen)
{
    const size_t count = lattice->count + 2 * (size_t)MARGIN;
    const filter band = band_of(r, lattice);
    const log_edges edges = planned ? *planned : log_edges_of(r->whole, lattice);
    const log_ends ends = log_ends_of(&edges, r->whole, &band, chosen, values);
    log_samples g = {.first = -MARGIN, .end = (ptrdiff_t)lattice->count + MARGIN};
    log_samples_list(&g, lattice, &edges, &ends);
    double *edge = memory_doubles(count);
    r->is_short |= !edge || !log_samples_fill(&g, lattice, &edges, values);
    if (!r->is_short) {
        residual_fast_waves(lattice->simd, g.values, count, MIDDLE_PASSES);
        memcpy(edge, g.values, count * sizeof *edge);
        residual_fast_waves(lattice->simd, edge, count - 2 * (size_t)MIDDLE_PASSES,
                            EDGE_PASSES - MIDDLE_PASSES);
        add_edge(r, lattice, g.values + (EDGE_PASSES - MIDDLE_PASSES), edge, count - MARGIN,
                 g.exponent);
    }
    memory_free(g.values);
    memory_free(edge);
}

static bool stencil_rises(const void *lattice, const double *values, double *rises, double *scratch)
{
    (void)scratch;
    lattice_rises(lattice, values, rises);
    return true;
}

static void add_terms(residual *r, const log_lattice *lattice, const log_edges *planned,
                      const double *values, const choice *chosen)
{
    if (lattice->is_refined) {
        spline_table rows = r->whole->table;
        rows.knots = (sorted_list){lattice->places, NULL, lattice->knots};
        const residual_curve curve = {&rows, lattice->first_knot, 2.0, stencil_rises, lattice};
        residual_add_curve(r, &curve, values);
    }
    bool is_soft = false;
    for (table_end end = LOW_END; end < BOTH_ENDS; end++)
        is_soft |= !chosen->is_hard[end] && chosen->tails[end].terms == 0;
    if (!lattice->is_refined || lattice->is_capped || is_soft)
        add_band_edge(r, lattice, planned, values, chosen);

    /* A row at r = 0 is left out, so all the change in the first interval may be missed. */
    if (lattice->first_knot > 0)
        residual_add_bin(r, (residual_term){TERM_STEADY, .decline = LEAST_DECLINE, TERM_SHEER},
                         r->bins->items, r->bins->weights[0] * fabs(values[1] - values[0]));

    /* Rounding reaches up to the end of the filter's skirt. Below the turn it may fall more slowly
     * than the kernel does. */
    const radial_kernel *kernel = &r->whole->kernel;
    residual_term rounding = {TERM_STEADY, log(1.3), .decline = TERM_SHEER, skirt_of(lattice),
                              .log_size = log(fmax(FILTER_ROUNDING, r->least_error))};
    const size_t first = r->count;
    residual_add_bins(r, rounding, values);
    const filter band = band_of(r, lattice);
    const double rise = filter_rise(&band);
    for (size_t i = first, end = r->count; rise < kernel->order && i < end && !r->is_short; i++) {
        const residual_term above = r->terms[i];
        residual_add(r, (residual_term){TERM_ROUNDING, kernel->log_turn.hi - above.log_r, -INFINITY,
                                        rise, TERM_SHEER, TERM_SHEER, above.log_r, above.log_size});
    }
}

void log_rule_residual(const rule_plan *plan, const double *values, const choice *chosen,
                       residual *r)
{
    const log_rule *rule = (const log_rule *)plan;
    log_lattice own = {0};
    r->is_short |= !plan && !(lattice_create(&own, &r->whole->table) &&
                              lattice_add_powers(&own, r->whole->kernel.power));
    if (!r->is_short)
        add_terms(r, plan ? &rule->lattice : &own, plan ? &rule->edges : NULL, values, chosen);
    lattice_destroy(&own);
}
