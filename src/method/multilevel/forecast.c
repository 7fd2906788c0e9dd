/* The recursion, run once on idealised regions that have only a size. */
#include "method/multilevel/forecast.h"

#include "method/multilevel/budget.h"
#include "method/multilevel/terms.h"

#include <math.h>

/* Typical of the corners below the first: a window's width, and cells to a sample. */
static const double TYPICAL_WIDTH = 16.0;
static const double TYPICAL_OVERSAMPLING = 4.0;

static double leaf_cost(const forecast *f, double columns, double rows, double least, double most)
{
    /* The part of a square from 0 that lies under the hyperbola z = far_start. */
    const double x = fmin(f->far_start / most, 1.0);
    const double near = least >= f->far_start || !(x > 0.0) ? 0.0 : x * (1.0 - log(x));
    const double value = COST_FAR_ENTRY + near * (COST_NEAR_ENTRY - COST_FAR_ENTRY);
    const double row = columns * value + 3.0 * COST_LEAF_ROW;
    return rows * (row / (double)f->rules->batch + columns * COST_PRODUCT + COST_LEAF_ROW / 3.0);
}

double forecast_leaf(const forecast *f, const region *b)
{
    return leaf_cost(f, (double)b->omega.at.count, (double)b->r.at.count, region_least(b),
                     region_most(b));
}

double forecast_panels(const forecast *f, double moved, double nodes)
{
    return COST_PANELS_PLAN / f->rules->vector_count + COST_PANEL_POINT * moved +
           COST_PANEL_NODE * nodes;
}

static double dense_cost(const forecast *f, double most)
{
    const double place = fmax(2.0 * log2(most), 0.0);
    if (place >= (double)f->steps - 1.0)
        return f->dense[f->steps - 1] * exp2(0.5 * (place - (double)f->steps + 1.0));
    const size_t i = (size_t)place;
    return f->dense[i] + (place - (double)i) * (f->dense[i + 1] - f->dense[i]);
}

static double corner_cost(const forecast *f, double most, double nodes, double terms)
{
    const double cells = TYPICAL_OVERSAMPLING * most / M_PI;
    const double pass = COST_CORNER_PASS + COST_RECORD * 0.75 * cells +
                        nodes * (COST_WEIGH + COST_SPREAD_CELL * TYPICAL_WIDTH);
    const double row = design_row_cost(terms, TYPICAL_WIDTH, design_group(f->rules, cells + 1.0));
    return COST_CORNER_PLAN / f->rules->vector_count + ceil(terms / PASS_TERMS) * pass +
           0.5 * terms * design_fft_cost(cells) + row * nodes;
}

void forecast_fill(forecast *f, double most)
{
    const size_t steps = (size_t)fmin(fmax(2.0 * log2(most), 0.0) + 2.0, FORECAST_STEPS);
    const double tolerance = f->rules->tolerance * SHARE_TERMS / PANEL_MAGNIFICATION;
    double nodes[FORECAST_STEPS];
    size_t terms[FORECAST_STEPS];

    for (size_t i = 0; i < steps; i++) {
        const double z = exp2(0.5 * (double)i);
        nodes[i] = panel_rules_nodes(f->panels, z);
        const term_range range = {f->rules->order, z, 1.0, 0.0, INFINITY};
        terms[i] = z >= f->far_start ? terms_needed(&range, tolerance) : 0;
        f->dense[i] = leaf_cost(f, nodes[i], nodes[i], 0.0, z);

        /* A corner from the argument of step `cut` leaves two strips at the step halfway. */
        for (size_t cut = i % 2; cut + 2 <= i; cut += 2) {
            if (terms[cut] == 0)
                continue;
            const size_t strip = (i + cut) / 2;
            const double part = 1.0 - exp2(0.25 * ((double)cut - (double)i));
            const double strips =
                (1.0 + part) * (forecast_panels(f, nodes[i], nodes[strip]) + f->dense[strip]);
            const double corner = corner_cost(f, z * part, nodes[i] * part, (double)terms[cut]);
            f->dense[i] = fmin(f->dense[i], corner + strips);
        }
    }
    f->steps = steps;
}

double forecast_region(const forecast *f, const region *b)
{
    if (region_entries(b) == 0.0)
        return 0.0;
    const double most = region_most(b);
    const double leaf = forecast_leaf(f, b);
    if (!(most > 0.0 && most < exp2(0.5 * FORECAST_STEPS)))
        return leaf;

    const double full = panel_rules_nodes(f->panels, most);
    const side *sides[2] = {&b->omega, &b->r};
    double counts[2];
    double thinning = 0.0;
    for (size_t i = 0; i < 2; i++) {
        const double nodes = full * (1.0 - sides[i]->least / sides[i]->most) + NODE_STEP;
        counts[i] = (double)sides[i]->at.count;
        if (nodes < counts[i]) {
            thinning += forecast_panels(f, counts[i], nodes);
            counts[i] = nodes;
        }
    }
    /* About half of a dense region's cost goes with its points, and half with its grids. */
    const double fast = dense_cost(f, most) * (0.4 + 0.3 * (counts[0] + counts[1]) / full);
    return fmin(leaf,
                thinning + fmin(fast, leaf_cost(f, counts[0], counts[1], region_least(b), most)));
}
