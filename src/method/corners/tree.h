/* A plan: the matrix, cut into regions that are each done in their own way. */
#ifndef HANKEL_METHOD_CORNERS_TREE_H
#define HANKEL_METHOD_CORNERS_TREE_H

#include "method/corners/corner.h"
#include "method/corners/design.h"
#include "method/corners/panels.h"
#include "method/method.h"
#include "method/stored/stored_block.h"

typedef enum {
    SUBTREE_LEAF,         /* summed directly */
    SUBTREE_CORNER,       /* a far corner; the children are the strips above it and to its left */
    SUBTREE_THIN_COLUMNS, /* the child has nodes in place of the columns */
    SUBTREE_THIN_ROWS,    /* the child has nodes in place of the rows */
    SUBTREE_SPLIT         /* the children are its halves */
} subtree_kind;

/* NULL stands for a region that is empty or negligible. */
typedef struct subtree {
    subtree_kind kind;
    region area; /* of a SUBTREE_CORNER, the corner's own */
    corner *far;
    panel_set panels;
    stored_block leaf; /* with no stored rows, until storing_fill gives it some */
    struct subtree *children[2];
    double cost;   /* in nanoseconds for one vector, with the children's */
    size_t shared; /* doubles of workspace, with the children; set by walk_measure */
} subtree;

/* What one vector is expected to cost, without planning a tree. */
double tree_forecast(const bessel_sum *sum, cost_sharing sharing);
/* Plans the tree at the prices of `sharing`, but stores nothing yet. `root` is to be destroyed even
 * if this fails, for want of memory or because the call is cancelled. */
hankel_status tree_plan(const bessel_sum *sum, cost_sharing sharing, plan_cache *cache,
                        subtree **root);
void tree_destroy(subtree *n);

/* ---- Storing, for a plan that runs often: storing.c */

/* The bytes that all the tree's leaves would take. */
double storing_leaf_bytes(const subtree *root);

/* Stores what fits in `*bytes`, first the leaves' values and then the folded corners' row_tables,
 * and takes that from `*bytes`. With `same_bits`, leaves keep their values in the slower way that
 * changes no result. False when out of memory or cancelled. */
bool storing_fill(subtree *root, bool same_bits, double *bytes, int threads);

/* ---- Running: walk.c */

/* Readies a tree. Returns the shared doubles that its workspace needs, and raises *scratch to what
 * each thread needs. */
size_t walk_measure(subtree *n, size_t convoy, size_t *scratch);

/* Adds the tree's product with each v.in to v.out. The root fills the open stage of progress. */
void walk_add(const bessel_sum *sum, const subtree *n, vector_set v, workspace space);

/* ---- forecast.c
 *
 * What a region will cost, before it is planned. The planner weighs its choices by this. On the
 * problems that memory.c describes, the forecast for the whole matrix was 1 to 2.7 times the cost
 * of its plan for dht and schlomilch, and 0.7 to 8 times for listed points. A poor forecast costs
 * time only: accuracy does not depend on it. */

/* Steps of a factor sqrt(2) in the argument. The last, 2^48, is beyond any corner's. */
enum { FORECAST_STEPS = 96 };

typedef struct {
    const design_rules *rules;
    const panel_rules *panels;
    double far_start; /* of the order's expansion */
    /* The cost of a dense region whose greatest argument is 2^(i / 2). A dense region starts at 0
     * and is thinned on both sides, so that this argument alone decides its size. */
    double dense[FORECAST_STEPS];
    size_t steps;
} forecast;

/* Fills `dense` as far as the argument `most`; the other members must be set. */
void forecast_fill(forecast *f, double most);

/* Each is in nanoseconds for one vector. */
double forecast_leaf(const forecast *f, const region *b);
double forecast_region(const forecast *f, const region *b);

#endif
