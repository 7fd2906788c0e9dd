/* Runs the planner's recursion once, on idealised regions that are known by their greatest argument
 * alone, and interpolates in the resulting table of costs. */
#include "method/corners/tree.h"

#include "method/corners/budget.h"
#include "method/corners/terms.h"

#include <math.h>

/* Every corner but the first has to spread its columns. It is taken to have both windows this wide
 * and this sigma. At epsilon = 1e-15, four in five such corners were 16 to 18 wide, with sigmas of
 * 2 to 2.6. */
static const double TYPICAL_WIDTH = 16.0;
static const double TYPICAL_SIGMA = 2.0;

/* The part of a dense region's cost that goes with the number of points on each side. The rest goes
 * with its long FFTs, and stays if the points are fewer. By cost_corner(), the three are
 * about equal in a typical corner. */
static const double SIDE_SHARE = 0.3;

/* The arguments run from `least` to `most`. */
static double leaf_cost(const forecast *f, double columns, double rows, double least, double most)
{
    /* The part of a square from 0 that lies under the hyperbola z = far_start. */
    const double x = fmin(f->far_start / most, 1.0);
    const double near = least >= f->far_start || !(x > 0.0) ? 0.0 : x * (1.0 - log(x));
    return cost_leaf(f->rules->sharing, columns, rows, near);
}

double forecast_leaf(const forecast *f, const region *b)
{
    return leaf_cost(f, (double)b->omega.at.count, (double)b->r.at.count, region_least(b),
                     region_most(b));
}

static double argument_of(double step)
{
    return exp2(0.5 * step);
}

static double step_of(double argument)
{
    return fmax(2.0 * log2(argument), 0.0);
}

/* Interpolates the table. Past its end, the cost is taken to grow as the argument does. */
static double dense_cost(const forecast *f, double most)
{
    const double place = step_of(most);
    if (place >= (double)f->steps - 1.0)
        return f->dense[f->steps - 1] * argument_of(place - (double)f->steps + 1.0);
    const size_t i = (size_t)place;
    return f->dense[i] + (place - (double)i) * (f->dense[i + 1] - f->dense[i]);
}

/* Of a square corner. `product` is its range of omega times its greatest r. */
static double typical_corner_cost(const forecast *f, double product, double nodes, double terms)
{
    const double modes = TYPICAL_SIGMA * product / M_PI;
    /* Every mode is spread onto, and the rows cover 1 / (2 sigma) of the long FFT: half as much. */
    const corner_size size = {.columns = nodes,
                              .rows = nodes,
                              .terms = terms,
                              .spread_width = TYPICAL_WIDTH,
                              .gather_width = TYPICAL_WIDTH,
                              .length = TYPICAL_SIGMA * modes,
                              .records = 1.5 * modes};
    return cost_corner(f->rules->sharing, &size);
}

void forecast_fill(forecast *f, double most)
{
    /* As far as the step above `most`. */
    const size_t steps = (size_t)fmin(step_of(most) + 2.0, FORECAST_STEPS);
    const double tolerance = f->rules->tolerance * SHARE_TERMS / PANEL_MAGNIFICATION;
    double nodes[FORECAST_STEPS];
    size_t terms[FORECAST_STEPS];

    for (size_t i = 0; i < steps; i++) {
        const double z = argument_of((double)i);
        nodes[i] = panel_rules_nodes(f->panels, z);
        const term_range range = {f->rules->order, z, 1.0, 0.0, INFINITY};
        terms[i] = z >= f->far_start ? terms_needed(&range, tolerance) : 0;
        f->dense[i] = leaf_cost(f, nodes[i], nodes[i], 0.0, z);

        /* A corner from the argument of step `cut` takes `part` of each side. It leaves two strips
         * whose greatest argument is at the step halfway: one of full length, one of `part`. */
        for (size_t cut = i % 2; cut + 2 <= i; cut += 2) {
            if (terms[cut] == 0)
                continue;
            const size_t strip = (i + cut) / 2;
            const double part = 1.0 - argument_of((double)strip - (double)i);
            const double strips =
                (1.0 + part) *
                (cost_panels(f->rules->sharing, nodes[i], nodes[strip]) + f->dense[strip]);
            const double corner =
                typical_corner_cost(f, z * part, nodes[i] * part, (double)terms[cut]);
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
    if (!(most > 0.0 && most < argument_of(FORECAST_STEPS)))
        return leaf;

    /* Each side is thinned to its share of a dense region's nodes, if it has more points. */
    const double full = panel_rules_nodes(f->panels, most);
    const side *sides[2] = {&b->omega, &b->r};
    double counts[2];
    double thinning = 0.0;
    for (size_t i = 0; i < 2; i++) {
        const double nodes = full * (1.0 - sides[i]->least / sides[i]->most) + NODE_STEP;
        counts[i] = (double)sides[i]->at.count;
        if (nodes < counts[i]) {
            thinning += cost_panels(f->rules->sharing, counts[i], nodes);
            counts[i] = nodes;
        }
    }
    const double fast = dense_cost(f, most) *
                        (1.0 - 2.0 * SIDE_SHARE + SIDE_SHARE * (counts[0] + counts[1]) / full);
    return fmin(leaf,
                thinning + fmin(fast, leaf_cost(f, counts[0], counts[1], region_least(b), most)));
}
