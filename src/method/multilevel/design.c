/* Tries each oversampling of a corner's two grids. Less of it makes the FFT shorter, but the
 * windows wider, and their transforms steeper, which magnifies rounding. */
#include "method/multilevel/design.h"

#include "method/multilevel/budget.h"
#include "method/multilevel/terms.h"
#include "numeric/fft.h"
#include "numeric/memory.h"

#include <math.h>

/* The worst rounding error of a pass, relative to the entries and before the windows' gain. */
static const double ROUNDING = 3e-16;

/* Past this, a point's leading double no longer tells which cell it is in. */
static const double MOST_ARGUMENT = 1e14;

/* Sigma is rounded down to a multiple of this, so that corners share windows. */
static const double SIGMA_STEP = 1.0 / 16.0;

typedef struct {
    const design_rules *rules;
    const region *b;
    double share;     /* of the tolerance, before each step takes its part */
    double amplitude; /* of the largest entry */
    double decay;     /* that the windows need */
    corner_design best;
} search;

size_t design_group(const design_rules *rules, double length)
{
    return size_max(size_min(size_min(rules->batch, MOST_GROUP), (size_t)(GROUP_CELLS / length)),
                    1);
}

double design_row_cost(double terms, double width, size_t group)
{
    const double passes = ceil(terms / PASS_TERMS);
    const double shared = passes * (COST_ROW + COST_WINDOW_CELL * width) + COST_ROW_TERM * terms;
    return shared / (double)group + passes * COST_GATHER_CELL * width;
}

double design_fft_cost(double length)
{
    const double cached = 3e5; /* cells at which half of the extra cost applies */
    return length * (COST_FFT_CELL + COST_FAR_CELL * length / (length + cached));
}

static double cost_of(const search *s, const corner_design *d, double cells)
{
    const double terms = (double)d->terms;
    const double column = COST_WEIGH + COST_SPREAD_CELL * (double)d->spread.width;
    const double spread_cells = d->spread.width ? 2.0 * (double)d->reach : 0.0;
    const double pass = COST_CORNER_PASS + column * (double)s->b->omega.at.count +
                        COST_RECORD * (cells + spread_cells);
    const double row = design_row_cost(terms, (double)d->gather.width, d->group);
    return COST_CORNER_PLAN / s->rules->vector_count + ceil(terms / PASS_TERMS) * pass +
           0.5 * terms * design_fft_cost((double)d->length) + row * (double)s->b->r.at.count;
}

/* Completes `d`, whose modes are `density` to a unit of omega and magnify rounding by `gain`. */
static void try_lengths(search *s, corner_design d, double density, double gain)
{
    const double modes = 2.0 * (double)d.reach + 1.0;
    const double turns = (s->b->r.most - s->b->r.least) / (2.0 * M_PI * density);
    const double most_gain = s->rules->tolerance *
                             (s->b->thinned ? SHARE_ROUNDING : SHARE_BARE_ROUNDING) /
                             (ROUNDING * s->amplitude);
    const bool spread_is_gentlest = d.spread.width == 0 || d.spread.sigma == MOST_SIGMA;

    d.length = (size_t)(LEAST_SIGMA * modes);
    for (double sigma = 0.0; sigma < MOST_SIGMA;) {
        d.length = fft_fast_length(d.length + 1);
        if (d.length > s->rules->most_length)
            return;
        sigma = fmin(floor((double)d.length / modes / SIGMA_STEP) * SIGMA_STEP, MOST_SIGMA);
        d.gather = window_for(sigma, s->decay);
        d.group = design_group(s->rules, (double)d.length);
        d.cost = cost_of(s, &d, turns * (double)d.length);
        if (d.gather.width > MOST_WIDTH || d.cost >= s->best.cost)
            continue;
        if (gain * window_gain(d.gather) <= most_gain ||
            (spread_is_gentlest && sigma == MOST_SIGMA))
            s->best = d;
    }
}

static term_range range_of(const search *s)
{
    const region *b = s->b;
    return (term_range){s->rules->order, region_least(b), 1.0 - b->omega.least / b->omega.most, 0.0,
                        INFINITY};
}

/* Columns that are evenly spaced, or far roots, are modes as they stand. */
static void try_even(search *s)
{
    const points *omega = &s->b->omega.at;
    if (omega->hi)
        return;
    term_range range = range_of(s);
    if (omega->roots) {
        const roots_rule rule = roots_far_rule(omega->roots);
        const double root_scale = omega->scale.hi / M_PI;
        if (omega->first < rule.near || root_scale * s->b->r.most > 1.001)
            return;
        range.roots_order = rule.order;
        range.least_root = s->b->omega.least / root_scale;
    }
    const corner_design d = {.terms = terms_needed(&range, s->share * SHARE_TERMS),
                             .reach = omega->count / 2};
    if (d.terms > 0)
        try_lengths(s, d, 1.0 / omega->scale.hi, 1.0);
}

static void try_spreading(search *s)
{
    static const double SIGMAS[] = {LEAST_SIGMA, 1.5, 1.75, 2.0, 2.5, MOST_SIGMA};
    const region *b = s->b;
    const term_range range = range_of(s);
    corner_design d = {.terms = terms_needed(&range, s->share * SHARE_TERMS)};

    for (size_t i = 0; d.terms > 0 && i < sizeof SIGMAS / sizeof *SIGMAS; i++) {
        d.spread = window_for(SIGMAS[i], s->decay);
        if (d.spread.width > MOST_WIDTH)
            continue;
        const double density = design_density(d.spread, b);
        d.reach =
            (size_t)(0.5 * (b->omega.most - b->omega.least) * density) + d.spread.width / 2 + 2;
        /* This window's gain is at the greatest r, where the entries are smaller. */
        try_lengths(s, d, density, fmax(1.0, window_gain(d.spread) * sqrt(b->r.least / b->r.most)));
    }
}

corner_design design_corner(const design_rules *rules, const region *b)
{
    search s = {rules, b,   rules->tolerance / (b->thinned ? PANEL_MAGNIFICATION : 1.0),
                0.0,   0.0, {.cost = INFINITY}};
    /* Points near the ends of the doubles' range have reciprocals that lose digits. */
    if (region_most(b) <= MOST_ARGUMENT && fmax(b->omega.most, b->r.most) < 1e280) {
        s.amplitude = sqrt(M_2_PI / region_least(b));
        s.decay = window_decay(s.share * SHARE_ALIASING / s.amplitude);
        try_even(&s);
        try_spreading(&s);
    }
    return s.best;
}
