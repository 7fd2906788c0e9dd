/* Functions that are polynomials on panels, and their integrals against 1 / sqrt(r^2 - y^2).
 *
 * A panel holds a mass at each of its Gauss nodes: the function's value times the node's weight.
 * A panel without width is a point mass. Aligned runs of 2, 4, 8, ... panels form boxes, whose own
 * masses stand for the panels' in the integral of any kernel that is smooth across the box.
 *
 * Every step is made of links, which add weighted numbers to masses or weighted masses to a number.
 * In a transpose each link runs backwards, so one function serves both directions. */
#ifndef HANKEL_TASK_ABEL_PANELS_H
#define HANKEL_TASK_ABEL_PANELS_H

#include "simd/kernels.h"

/* Gauss's rule on [0, 1]. */
typedef struct {
    nodal nodes, weights;
    nodal leads; /* the leading coefficient of each node's Lagrange polynomial */
    const kernels *simd;
} panel_rule;

panel_rule panel_rule_of(const kernels *simd);

/* The leading coefficient of the Lagrange polynomial of each of `count` nodes. */
void lagrange_leads(const double *nodes, size_t count, double *leads);

typedef struct {
    const panel_rule *rule;
    size_t vectors;
    bool transposes;
    bool is_direct; /* no box is used */
    int threads;

    size_t panels;
    double *edges; /* they ascend, from 0 or above */
    nodal *masses; /* two boxes a panel; in each box, one nodal for each vector */
} panel_tree;

/* The masses of the box of `size` panels from `first` on. */
static inline nodal *tree_box(const panel_tree *tree, size_t first, size_t size)
{
    const int level = __builtin_ctzll(size); /* the boxes lie level by level */
    const size_t all = 2 * tree->panels;
    return tree->masses + (all - (all >> level) + (first >> level)) * tree->vectors;
}

/* The links. Vector v's number is numbers[v stride]. */
void tree_link_to_box(const panel_tree *tree, const nodal *weights, double *numbers, size_t stride,
                      nodal *box);
void tree_link_from_box(const panel_tree *tree, const nodal *weights, nodal *box, double *numbers,
                        size_t stride);

/* Runs steps 0 .. count - 1, which fill `share` of the open stage of progress, and drops them in a
 * cancelled call. Going forwards threads share them, so each must then write its own numbers. */
typedef void tree_step(const panel_tree *tree, const void *context, size_t index);
void tree_run(const panel_tree *tree, size_t count, tree_step *step, const void *context,
              double share);

/* Links the panels to the boxes. */
void tree_link_boxes(const panel_tree *tree);

/* The first panel that ends above r, or the number of panels. */
size_t tree_find(const panel_tree *tree, double r);

/* The most panels from `first` on that form a box no wider than that; or else 1. */
size_t tree_widest_box(const panel_tree *tree, size_t first, double width);

/* The weights on a panel's masses that give the sum of `terms` times its polynomial at `places`,
 * which are distances from the panel's start. */
nodal tree_weigh_places(const panel_tree *tree, size_t panel, nodal places, const nodal *terms);

/* Links the boxes to each vector's integrals from `count` points up, which lie side by side. */
void tree_link_integrals(const panel_tree *tree, const double *at, size_t count, double *integrals);

#endif
