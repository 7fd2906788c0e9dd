/* The Gaussian blur of a source, onto panels of its own. A blur of f in its plane is one of P along
 * y, so each task blurs its input, and then goes on as it would without. */
#include "task/abel/abel.h"

#include <gsl/gsl_sf_bessel.h>

/* A panel's nodes interpolate the Gaussian to 3e-14 over so many standard deviations. */
#define SMOOTH_WIDTH 1.5

/* A high tail's last panel and its remainder are too remote for the blur to change them. */
static size_t kept_panels(bool has_high_tail)
{
    return has_high_tail ? 2 : 0;
}

/* Panels are SMOOTH_WIDTH wide near the origin and near a jump, which both ends of the rows count
 * as. Elsewhere they are as wide as the sharp ones, if that is more. */
size_t blur_place_panels(const panel_tree *sharp, double deviation, bool has_high_tail,
                         double *edges)
{
    const double *old = sharp->edges;
    const double reach = BLUR_REACH * deviation;
    const size_t last = sharp->panels - kept_panels(has_high_tail);
    const double end = old[last] + (has_high_tail ? 0.0 : reach);
    size_t count = 0, next = 0, jump = 0;
    edges[0] = 0.0;
    while (edges[count] < end) {
        const double r = edges[count];
        while (next < last && old[next] <= r)
            next++;
        while (jump < sharp->panels && (old[jump] < old[jump + 1] || old[jump] + reach <= r))
            jump++;
        const double clear = r < reach ? r : fmin(old[next], old[jump] - reach);
        edges[++count] = fmin(fmax(r + SMOOTH_WIDTH * deviation, clear), end);
    }
    for (size_t i = 1; i <= kept_panels(has_high_tail); i++)
        edges[++count] = old[last + i];
    return count;
}

typedef struct {
    const panel_tree *sharp;
    double deviation;
    bool is_inverse;
} blur_job;

/* exp(-z) I_0(z). Most z are large, and there its series in 1 / z is several times as quick. */
static double scaled_bessel(double z)
{
    if (z < 1000.0)
        return gsl_sf_bessel_I0_scaled(z);
    const double t = 0.125 / z; /* the first term left out is below 3e-16 */
    return (1.0 + t * (1.0 + t * (4.5 + t * (37.5 + t * 459.375)))) / sqrt(2.0 * M_PI * z);
}

/* What a unit mass at r gives at y, with all lengths in standard deviations. A slope has an image
 * of the opposite sign at -r. A mass of 2 r f is a ring in the plane. */
static double spread(bool is_inverse, double y, double r, double distance)
{
    const double gaussian = exp(-0.5 * distance * distance);
    if (is_inverse)
        return gaussian * -expm1(-2.0 * y * r) * (0.5 * M_2_SQRTPI * M_SQRT1_2);
    return gaussian * y * scaled_bessel(y * r);
}

/* `weight` times that, for the nodes of a stretch that starts at r = `start`, or `from` above y.
 * Both are given, since either may be lost in the rounding of y. */
static nodal spread_nodes(const blur_job *job, double y, double start, double from, double width,
                          double weight)
{
    const double unit = 1.0 / job->deviation;
    nodal terms;
    for (size_t q = 0; q < ABEL_NODES; q++) {
        const double step = width * job->sharp->rule->nodes.at[q];
        terms.at[q] =
            weight * unit *
            spread(job->is_inverse, y * unit, (start + step) * unit, (from + step) * unit);
    }
    return terms;
}

/* The part of a wide panel that lies within the Gaussian's reach goes in smooth pieces. */
static void link_wide_panel(const blur_job *job, size_t panel, double y, double weight,
                            double *mass)
{
    const panel_tree *sharp = job->sharp;
    const double reach = BLUR_REACH * job->deviation, start = sharp->edges[panel] - y;
    const double from = fmax(start, -reach), to = fmin(sharp->edges[panel + 1] - y, reach);
    const size_t pieces = (size_t)((to - from) / (2.0 * SMOOTH_WIDTH * job->deviation)) + 1;
    const double width = (to - from) / (double)pieces;
    for (size_t i = 0; i < pieces; i++) {
        const double own = from + width * (double)i;
        nodal terms = spread_nodes(job, y, y + own, own, width, weight), places;
        for (size_t q = 0; q < ABEL_NODES; q++) {
            places.at[q] = own - start + width * sharp->rule->nodes.at[q];
            terms.at[q] *= width * sharp->rule->weights.at[q];
        }
        const nodal weights = tree_weigh_places(sharp, panel, places, &terms);
        tree_link_from_box(sharp, &weights, tree_box(sharp, panel, 1), mass, ABEL_NODES);
    }
}

static void link_node(const panel_tree *blurred, const void *context, size_t index)
{
    const blur_job *job = context;
    const panel_tree *sharp = job->sharp;
    const size_t panel = index / ABEL_NODES, node = index % ABEL_NODES;
    const double span = blurred->edges[panel + 1] - blurred->edges[panel];
    const double y = blurred->edges[panel] + span * blurred->rule->nodes.at[node];
    const double weight = span * blurred->rule->weights.at[node];
    const double reach = BLUR_REACH * job->deviation, smooth = SMOOTH_WIDTH * job->deviation;
    double *mass = (double *)tree_box(blurred, panel, 1) + node;
    for (size_t first = tree_find(sharp, y - reach), size;
         first < sharp->panels && sharp->edges[first] - y < reach; first += size) {
        size = tree_widest_box(sharp, first, smooth);
        const double start = sharp->edges[first], width = sharp->edges[first + size] - start;
        if (width > smooth) {
            link_wide_panel(job, first, y, weight, mass);
        } else {
            const nodal terms = spread_nodes(job, y, start, start - y, width, weight);
            tree_link_from_box(sharp, &terms, tree_box(sharp, first, size), mass, ABEL_NODES);
        }
    }
}

void blur_link(const panel_tree *sharp, const panel_tree *blurred, double deviation,
               bool is_inverse, bool has_high_tail)
{
    const size_t kept = kept_panels(has_high_tail);
    const blur_job job = {sharp, deviation, is_inverse};
    tree_run(blurred, (blurred->panels - kept) * ABEL_NODES, link_node, &job, 1.0);
    for (size_t i = 0; i < kept * ABEL_NODES; i++) {
        const size_t back = i / ABEL_NODES + 1, node = i % ABEL_NODES;
        nodal unit = {0};
        unit.at[node] = 1.0;
        tree_link_from_box(sharp, &unit, tree_box(sharp, sharp->panels - back, 1),
                           (double *)tree_box(blurred, blurred->panels - back, 1) + node,
                           ABEL_NODES);
    }
}
