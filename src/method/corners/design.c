/* Tries each oversampling sigma of a corner's two windows. Less of it makes the FFT shorter, but
 * the windows wider, and their transforms steeper, which magnifies rounding. */
#include "method/corners/design.h"

#include "method/corners/budget.h"
#include "method/corners/terms.h"
#include "numeric/fft.h"
#include "numeric/memory.h"

#include <math.h>

/* The worst rounding error of a pass, relative to the entries and before the windows' gain.
 * tests/method/test_window.c holds the windows to it. */
static const double ROUNDING = 3e-16;

/* Past this argument a double holds a point's place to a fiftieth of a cell or worse, and points
 * are dealt to cells by their leading doubles. */
static const double MOST_ARGUMENT = 1e14;

/* Points near the ends of the doubles' range have reciprocals whose low parts underflow. */
static const double MOST_POINT = 1e280;

/* Roots can stand as modes if r <= 1 in their own units, which terms_needed() assumes. This allows
 * for the rounding of a last row at 1. */
static const double MOST_ROOT_ROW = 1.001;

/* Modes beyond half the spreading window, for the two roundings of a point's cell. */
enum { SPARE_MODES = 2 };

/* Sigma is rounded down to a multiple of this, so that corners share windows. */
static const double SIGMA_STEP = 1.0 / 16.0;

typedef struct {
    const design_rules *rules;
    const region *b;
    double share;     /* of the tolerance, before each step takes its part */
    double amplitude; /* of the largest entry */
    double decay;     /* that the windows need, as window.h defines it */
    corner_design best;
} search;

/* The rows lie in `row_cells` cells. */
static double cost_of(const search *s, const corner_design *d, double row_cells)
{
    const corner_size size = {
        .columns = (double)s->b->omega.at.count,
        .rows = (double)s->b->r.at.count,
        .terms = (double)d->terms,
        .spread_width = (double)d->spread.width,
        .gather_width = (double)d->gather.width,
        .length = (double)d->length,
        .powers = (double)d->fold.powers,
        .taps = (double)d->fold.taps,
        .fades = d->fold.powers ? (double)d->fold.fade *
                                      ceil((double)s->b->omega.at.count / (double)d->fold.section)
                                : 0.0,
        .records = row_cells + (d->spread.width ? 2.0 * (double)d->reach : 0.0),
    };
    return cost_corner(s->rules->sharing, &size);
}

/* Completes `d`, whose modes are `density` to a unit of omega and magnify rounding by `gain`. */
static void try_lengths(search *s, corner_design d, double density, double gain)
{
    const double modes = 2.0 * (double)d.reach + 1.0;
    /* The part of the long FFT's period that the rows cover. */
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
        d.group = cost_group(s->rules->sharing, (double)d.length, d.fold.powers > 0);
        d.cost = cost_of(s, &d, turns * (double)d.length);
        if (d.gather.width > MOST_WIDTH || d.cost >= s->best.cost)
            continue;
        /* At MOST_SIGMA the windows are taken even if their rounding exceeds its share of the
         * tolerance, because no other windows do better. */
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

static void try_folding(search *s, const term_range *range)
{
    const points *omega = &s->b->omega.at;
    const double spacing = omega->scale.hi;
    if (spacing * s->b->r.most > FOLD_MOST_T)
        return;
    corner_design d = {
        .terms = 2, .fold = fold_shape_for(range, spacing * s->b->r.least, s->share * SHARE_TERMS)};
    d.reach = (d.fold.fade + omega->count + MOST_RADIUS) / 2;
    if (d.fold.powers > 0)
        try_lengths(s, d, 1.0 / spacing, 1.0);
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
        if (omega->first < rule.near || root_scale * s->b->r.most > MOST_ROOT_ROW)
            return;
        range.roots_order = rule.order;
        range.least_root = s->b->omega.least / root_scale;
    }
    const corner_design d = {.terms = terms_needed(&range, s->share * SHARE_TERMS),
                             .reach = omega->count / 2};
    if (d.terms > 0)
        try_lengths(s, d, 1.0 / omega->scale.hi, 1.0);
    try_folding(s, &range);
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
        d.reach = (size_t)(0.5 * (b->omega.most - b->omega.least) * density) + d.spread.width / 2 +
                  SPARE_MODES;
        /* This window's gain is at the greatest r, where the entries are smaller. */
        try_lengths(s, d, density, fmax(1.0, window_gain(d.spread) * sqrt(b->r.least / b->r.most)));
    }
}

corner_design design_corner(const design_rules *rules, const region *b)
{
    search s = {.rules = rules,
                .b = b,
                .share = rules->tolerance / (b->thinned ? PANEL_MAGNIFICATION : 1.0),
                .best = {.cost = INFINITY}};
    if (region_most(b) <= MOST_ARGUMENT && fmax(b->omega.most, b->r.most) < MOST_POINT) {
        s.amplitude = sqrt(M_2_PI / region_least(b));
        s.decay = window_decay(s.share * SHARE_ALIASING / s.amplitude);
        try_even(&s);
        try_spreading(&s);
    }
    return s.best;
}
