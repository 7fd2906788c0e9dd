/* The links between panels, boxes and integrals. */
#include "task/abel/panels.h"

#include "numeric/memory.h"
#include "numeric/parallel.h"
#include "table/rule/piecewise/gauss.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* The nodes of a box interpolate the kernel to 4e-15 if the box is no wider than this share of its
 * distance from y. A panel's polynomial is smooth, so Gauss's rule does as well on a wider one. */
#define BOX_WIDTH (1.0 / 1.5)
#define PANEL_WIDTH 1.1

/* Steps that a thread takes at a time: some tens of microseconds. */
enum { PIECE_STEPS = 64 };

void lagrange_leads(const double *nodes, size_t count, double *leads)
{
    for (size_t j = 0; j < count; j++) {
        double product = 1.0;
        for (size_t i = 0; i < count; i++)
            product *= i == j ? 1.0 : nodes[j] - nodes[i];
        leads[j] = 1.0 / product;
    }
}

panel_rule panel_rule_of(const kernels *simd)
{
    gauss_rule gauss;
    gauss_rule_init(&gauss, ABEL_NODES);
    panel_rule rule = {.simd = simd};
    memcpy(rule.nodes.at, gauss.nodes, sizeof rule.nodes);
    memcpy(rule.weights.at, gauss.weights, sizeof rule.weights);
    lagrange_leads(rule.nodes.at, ABEL_NODES, rule.leads.at);
    return rule;
}

/* Each node's Lagrange polynomial at some places in [0, 1]. */
static void interpolate(const panel_rule *rule, const nodal *places, nodal values[ABEL_NODES])
{
    rule->simd->lagrange(&(lagrange_basis){rule->nodes.at, rule->leads.at, ABEL_NODES}, false,
                         places, NULL, values);
}

/* ---- Links */

/* In four chains, which the processor overlaps. */
static inline double dot(const nodal *a, const nodal *b)
{
    double sums[4];
#pragma GCC unroll 4
    for (size_t q = 0; q < 4; q++)
        sums[q] = (a->at[q] * b->at[q] + a->at[q + 4] * b->at[q + 4]) +
                  (a->at[q + 8] * b->at[q + 8] + a->at[q + 12] * b->at[q + 12]);
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

static inline void link(size_t vectors, bool into_box, const nodal *restrict weights,
                        nodal *restrict box, double *restrict numbers, size_t stride)
{
    for (size_t v = 0; v < vectors; v++) {
        const double number = numbers[v * stride];
        if (!into_box) {
            numbers[v * stride] = number + dot(weights, &box[v]);
        } else if (number != 0.0) { /* which saves most of the work on unit vectors */
#pragma GCC unroll 16
            for (size_t q = 0; q < ABEL_NODES; q++)
                box[v].at[q] += number * weights->at[q];
        }
    }
}

void tree_link_to_box(const panel_tree *tree, const nodal *weights, double *numbers, size_t stride,
                      nodal *box)
{
    link(tree->vectors, !tree->transposes, weights, box, numbers, stride);
}

void tree_link_from_box(const panel_tree *tree, const nodal *weights, nodal *box, double *numbers,
                        size_t stride)
{
    link(tree->vectors, tree->transposes, weights, box, numbers, stride);
}

typedef struct {
    const panel_tree *tree;
    size_t count;
    tree_step *step;
    const void *context;
} step_loop;

static void run_piece(const void *context, size_t piece, size_t thread)
{
    (void)thread;
    const step_loop *loop = context;
    for (size_t i = piece * PIECE_STEPS; i < size_min((piece + 1) * PIECE_STEPS, loop->count); i++)
        loop->step(loop->tree, loop->context, i);
}

void tree_run(const panel_tree *tree, size_t count, tree_step *step, const void *context,
              double share)
{
    const bool dropped = parallel_drop_if_cancelled(true);
    parallel_for_metered(size_blocks(count, PIECE_STEPS), tree->transposes ? 1 : tree->threads,
                         run_piece, &(step_loop){tree, count, step, context}, share);
    parallel_drop_if_cancelled(dropped);
}

/* ---- Boxes */

/* Each mass of the two halves is shared among the box's nodes by their Lagrange polynomials. */
static void link_box(const panel_tree *tree, const void *context, size_t index)
{
    const panel_rule *rule = tree->rule;
    const size_t half = *(const size_t *)context, first = 2 * half * index;
    const double *edges = tree->edges;
    const double width = fmax(edges[first + 2 * half] - edges[first], DBL_MIN);
    double *box = (double *)tree_box(tree, first, 2 * half);
    for (size_t part = first; part <= first + half; part += half) {
        const double start = (edges[part] - edges[first]) / width;
        const double length = (edges[part + half] - edges[part]) / width;
        nodal places, shares[ABEL_NODES];
        for (size_t q = 0; q < ABEL_NODES; q++)
            places.at[q] = start + length * rule->nodes.at[q];
        interpolate(rule, &places, shares);
        for (size_t m = 0; m < ABEL_NODES; m++)
            tree_link_from_box(tree, &shares[m], tree_box(tree, part, half), box + m, ABEL_NODES);
    }
}

void tree_link_boxes(const panel_tree *tree)
{
    size_t levels = 0;
    while (!tree->is_direct && tree->panels >> (levels + 1))
        levels++;
    for (size_t i = 0; i < levels; i++) {
        const size_t half = (size_t)1 << (tree->transposes ? levels - 1 - i : i);
        tree_run(tree, tree->panels / (2 * half), link_box, &half, 0.5 / (double)half);
    }
}

size_t tree_find(const panel_tree *tree, double r)
{
    size_t low = 0, high = tree->panels;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (tree->edges[middle + 1] > r)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

size_t tree_widest_box(const panel_tree *tree, size_t first, double width)
{
    size_t size = tree->is_direct || first == 0 ? 1 : first & -first; /* its lowest bit */
    while (size > 1 &&
           (first + size > tree->panels || tree->edges[first + size] - tree->edges[first] > width))
        size /= 2;
    return size;
}

/* ---- Integrals */

nodal tree_weigh_places(const panel_tree *tree, size_t panel, nodal places, const nodal *terms)
{
    const panel_rule *rule = tree->rule;
    const double width = tree->edges[panel + 1] - tree->edges[panel];
    nodal values[ABEL_NODES], weights;
    for (size_t q = 0; q < ABEL_NODES; q++)
        places.at[q] /= width;
    interpolate(rule, &places, values);
    for (size_t m = 0; m < ABEL_NODES; m++)
        weights.at[m] = dot(&values[m], terms) / (width * rule->weights.at[m]);
    return weights;
}

typedef struct {
    const double *at;
    size_t count;
    double *integrals;
} integral_job;

/* With r = y + s^2 the integrand is 2 S(r) / sqrt(2y + s^2), which is smooth while r doubles. */
static void link_near_panel(const panel_tree *tree, size_t panel, double y, double *integral,
                            size_t stride)
{
    const panel_rule *rule = tree->rule;
    const double start = tree->edges[panel], end = tree->edges[panel + 1];
    double from = fmax(start, y);
    while (from < end) {
        const double least = sqrt(from - y), span = sqrt(fmin(2.0 * from, end) - y) - least;
        nodal places, terms;
        for (size_t q = 0; q < ABEL_NODES; q++) {
            const double s = least + span * rule->nodes.at[q];
            places.at[q] = (y - start) + s * s;
            terms.at[q] = 2.0 * span * rule->weights.at[q] / sqrt(2.0 * y + s * s);
        }
        const nodal weights = tree_weigh_places(tree, panel, places, &terms);
        tree_link_from_box(tree, &weights, tree_box(tree, panel, 1), integral, stride);
        from *= 2.0;
    }
}

static void link_integral(const panel_tree *tree, const void *context, size_t index)
{
    const integral_job *job = context;
    const double y = job->at[index];
    double *integral = job->integrals + index;
    /* The kernel is infinite at y, so a point mass that only rounding puts above y must not count.
     */
    const double above = y * (1.0 + 4.0 * DBL_EPSILON);
    for (size_t first = tree_find(tree, y), size; first < tree->panels; first += size) {
        const double start = tree->edges[first];
        size = tree_widest_box(tree, first, BOX_WIDTH * (start - y));
        const double width = tree->edges[first + size] - start;
        /* On a panel from y = 0 on, S(r) / r is a polynomial. */
        if ((start > above && width <= PANEL_WIDTH * (start - y)) || (y == 0.0 && start == 0.0)) {
            nodal kernel;
            tree->rule->simd->abel(&tree->rule->nodes, start - y, start + y, width, &kernel);
            tree_link_from_box(tree, &kernel, tree_box(tree, first, size), integral, job->count);
        } else {
            size = 1;
            link_near_panel(tree, first, y, integral, job->count);
        }
    }
}

void tree_link_integrals(const panel_tree *tree, const double *at, size_t count, double *integrals)
{
    tree_run(tree, count, link_integral, &(integral_job){at, count, integrals}, 1.0);
}
