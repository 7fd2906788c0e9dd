/* Many weighted means of one function F(c), from its values at nodes that they all share.
 *
 * The c axis is halved into *boxes* until each *leaf* is a panel that resolves F. Every box holds
 * the masses (panel.h) of c^power F, and a parent's follow from its children's. A mean takes each
 * box on which its own weight is like a polynomial as a whole, however many leaves lie inside. So
 * it needs a few boxes for each halving, and the work grows as the nodes plus the means.
 *
 * Towards c = 0 the boxes shrink, since F may be singular there. The last has no nodes: the
 * function is taken as a power in it. */
#ifndef HANKEL_TABLE_LAYER_MEANS_H
#define HANKEL_TABLE_LAYER_MEANS_H

#include "hankel.h"
#include "table/layer/panel.h"

#include <stdint.h>

/* Where one mean lies: c = low + s width, for s from 0 to 1. */
typedef struct {
    double low, width;
} mean_span;

/* Mean i is the integral over s of density(s) (c / top)^power F(c), where top = low + width. */
typedef struct mean_family {
    size_t count;
    double power;
    double least_exponent; /* of the integral of c^power F from 0, where f has no high tail */
    double degree;         /* roughly, that of a polynomial which varies as the density does */
    double at_zero;        /* a mean whose top is 0 is this times F(0) */
    bool is_smooth;        /* else the density may be singular at its top, and at a `low` above 0 */
    mean_span (*span)(const struct mean_family *family, size_t i);
    /* At PANEL_NODES points; `rest` is 1 - s. */
    void (*density)(const struct mean_family *family, size_t i, const double *s, const double *rest,
                    double *out);
} mean_family;

/* How fast F may oscillate: with the frequency min(radius, most_turns / c). */
typedef struct {
    double radius, most_turns;
    double reach; /* as panel_reach gives it */
    double grid;  /* the boxes' lengths are this times powers of two */
} mean_band;

/* Stands for a child that no mean touches. */
#define NO_BOX UINT32_MAX

typedef struct {
    double low, length;
    uint32_t children[2]; /* both NO_BOX in a leaf */
    uint32_t slot;        /* of its masses; NO_BOX if a part of it is missing */
    double shrink;        /* the lower child's top over its own, to the family's power */
} mean_box;

typedef struct {
    const panel *basis;
    const kernels *simd;
    size_t count;
    double power, least_exponent;

    mean_box *boxes; /* children before their parent; the last is the root */
    size_t box_count, slot_count;
    size_t node_count; /* PANEL_NODES for each leaf, which have the first slots */
    double *nodes;     /* ascending */
    bool has_zero;     /* slot 0 is no box's, and all its nodes are 0 */
    double *factors;   /* take F at the nodes to masses */

    /* Mean i is the sum of entries ends[i - 1] .. ends[i] - 1. Each is PANEL_NODES weights on the
     * masses in one slot. */
    size_t *ends;
    uint32_t *slots;
    double *weights;
} means;

/* ---- boxes.c */

/* Roughly the nodes that the family needs, and more than its entries. They allocate nothing. */
double means_nodes(const mean_family *family, const mean_band *band);
double means_entries(const mean_family *family, const mean_band *band);

/* Sets all but the entries. False when out of memory; destroy it even then. */
bool means_place(means *m, const mean_family *family, const mean_band *band, const panel *basis,
                 const kernels *simd);
void means_destroy(means *m);

static inline bool means_is_leaf(const mean_box *box)
{
    return box->children[0] == NO_BOX && box->children[1] == NO_BOX;
}

/* A mean that weighs a box's low end has the rounding of the whole, so no mean reads a box in which
 * the power of c grows by more than this. One from 0 is judged by its upper half. */
#define MOST_GROWTH_BITS 6.0

static inline bool means_is_steep(const means *m, double low, double length)
{
    const double power = fabs(m->power);
    return power > MOST_GROWTH_BITS &&
           (low == 0.0 || power * log2(1.0 + length / low) > MOST_GROWTH_BITS);
}

/* Whether a mean has a part in that box. One of no width lies in exactly one leaf. */
static inline bool means_touches(mean_span span, double low, double length)
{
    return span.low < low + length && (span.low >= low || span.width > low - span.low);
}

/* Small whole powers are the usual ones, and are multiplied out. */
static inline bool means_is_small_power(double power)
{
    return power >= 0.0 && power <= 16.0 && power == (double)(int)power;
}

static inline double means_raise(double x, double power)
{
    if (!means_is_small_power(power))
        return pow(x, power);
    double result = 1.0;
    for (int i = 0; i < (int)power; i++)
        result *= x;
    return result;
}

/* Multiplies a panel's values by factor x^power. */
static inline void means_raise_all(const double *x, double power, double factor, double *values)
{
    const bool is_small = means_is_small_power(power);
    for (size_t j = 0; !is_small && j < PANEL_NODES; j++)
        values[j] *= pow(x[j], power);
    for (int i = 0; is_small && i < (int)power; i++) {
#pragma omp simd
        for (size_t j = 0; j < PANEL_NODES; j++)
            values[j] *= x[j];
    }
#pragma omp simd
    for (size_t j = 0; j < PANEL_NODES; j++)
        values[j] *= factor;
}

/* ---- cover.c */

/* Sets the entries, of which about `expected` are allowed for. False when out of memory or
 * cancelled. */
bool means_weigh(means *m, const mean_family *family, double expected);

/* ---- means.c. Near 0, F is taken to be no more singular than c^-steepness. */

/* The doubles of `space`, which starts with F at the nodes. */
static inline size_t means_space(const means *m)
{
    return m->slot_count * PANEL_NODES;
}

/* Overwrites `space`. */
void means_apply(const means *m, double steepness, double *space, double *out);

/* Leaves a weight for each node in `space`. */
void means_transpose(const means *m, double steepness, const double *in, double *space);

/* How far each mean may be off, given the `space` that means_apply left and the `errors` of F at
 * the nodes, which it overwrites. What the leaves do not resolve is measured, and counts too. */
void means_errors(const means *m, double steepness, const double *space, double *errors,
                  double *out);

#endif
