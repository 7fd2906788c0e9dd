/* Thinning out one side of a region. In either variable J_nu(omega r) has the other's greatest
 * value as its bandwidth, so where points crowd, Chebyshev nodes can stand for them: rows are
 * interpolated from the nodes, and coefficients move onto them by the transpose. */
#ifndef HANKEL_METHOD_CORNERS_PANELS_H
#define HANKEL_METHOD_CORNERS_PANELS_H

#include "bessel/points.h"
#include "method/cache.h"

enum { NODE_STEP = 4 }; /* a panel has a multiple of this many nodes */

typedef struct {
    double tolerance;
    bool branch_point; /* at 0: the order is not a whole number */
    /* (i + 1) NODE_STEP nodes serve while half the panel's length times the bandwidth is at most
     * most_h[i]. */
    double most_h[MOST_NODES / NODE_STEP];
} panel_rules;

void panel_rules_init(panel_rules *rules, double order, double tolerance);

/* About how many nodes cover a range from 0, if its length times the bandwidth is `product`. */
double panel_rules_nodes(const panel_rules *rules, double product);

typedef struct {
    size_t first, count;
    size_t first_node;
    size_t nodes; /* 0: the points stand for themselves */
    cell_map map; /* onto [-1, 1] */
} panel;

typedef struct {
    points at;
    panel *list;
    size_t count;
    size_t nodes;   /* in all, with the points that stand for themselves */
    size_t moved;   /* points that nodes stand for */
    size_t fullest; /* the most points in a panel with nodes */
    double *hi, *lo;
    const struct panel_basis *bases[MOST_NODES / NODE_STEP + 1]; /* by nodes / NODE_STEP */
} panel_set;

/* Lays out the panels. The set is to be destroyed even if this fails, for want of memory or because
 * the call is cancelled. */
bool panels_lay(panel_set *set, const panel_rules *rules, const points *at, double bandwidth);

/* Then, if they are to be used, makes their nodes. False as for panels_lay. */
bool panels_build(panel_set *set, plan_cache *cache, int threads);

void panels_destroy(panel_set *set);

/* Sets v.out, at the nodes, from the coefficients v.in. Or, the other way, adds to v.out, at the
 * points, the values v.in at the nodes. */
void panels_move(const panel_set *set, bool onto_nodes, const kernels *simd, vector_set v,
                 int threads);

#endif
