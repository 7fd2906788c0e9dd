/* A kernel other than the ordinary one: a window, a derivative, a product, or an order below 0.
 * table/layer/ computes its transform. This file has what the rest of table/ must know to choose
 * tails and to estimate errors: how large the kernel is, and how fast it oscillates. */
#ifndef HANKEL_TABLE_VARIANT_H
#define HANKEL_TABLE_VARIANT_H

#include "hankel.h"

#include <stdbool.h>

/* The size of one factor, as two straight lines in t = log z - log_turn: it starts as `rise` t, and
 * ends as `level` - `fall` t. */
typedef struct {
    double rise, fall, log_turn, level;
} variant_outline;

/* A struct of zeros stands for the ordinary kernel. */
typedef struct {
    bool is_set;
    hankel_kernel name;
    int derivative;
    bool is_product;
    double times;        /* the second factor's order, */
    double ratio, fixed; /* and its frequency b = ratio k + fixed, in the table's units */

    variant_outline outlines[2]; /* at kr and, for a product, at br */
    double log_height;           /* multiplies them, to give the units of table/kernel.h */
} kernel_variant;

static inline bool variant_is_gaussian(const kernel_variant *v)
{
    return v->name == HANKEL_GAUSSIAN || v->name == HANKEL_GAUSSIAN_SQUARED;
}

bool variant_is_asked(const hankel_problem *problem);

/* NULL, or what is wrong with the options that ask for one, or for bins. */
const char *variant_fault(const hankel_problem *problem);

/* The power of r with which the kernel, or its derivative in k, starts at r = 0. */
double variant_rise(const hankel_problem *problem);

/* Whether the kernel, or its derivative, is infinite at k = 0. */
bool variant_is_singular(const hankel_problem *problem);

/* Whether the kernel, or the bins, take a mean over k. Such a mean goes far below its least k, so k
 * times the table's last r must be 0 or at least this. */
bool variant_takes_means(const hankel_problem *problem);
#define VARIANT_LEAST_PHASE 1e-250

/* For a table whose unit of length is 2^length_exponent. */
kernel_variant variant_of(const hankel_problem *problem, int length_exponent);

/* Far out, a kernel is a sum of two waves in r, and these are their frequencies. If the slow one is
 * 0, a part of the kernel keeps its sign. */
typedef struct {
    double log_b; /* of a product's second frequency */
    double log_slow, log_fast;
} variant_waves;

/* A frequency of 0 is taken as exp(KERNEL_LOG_ZERO), which keeps 0 times infinity out of sums. */
#define KERNEL_LOG_ZERO (-1e6)

variant_waves variant_waves_at(const kernel_variant *v, double log_k);

/* The logarithm of the kernel's size at r. Where it rises, it is taken `lead` further on in log r.
 */
double variant_log_size(const kernel_variant *v, double log_k, double log_b, double log_r,
                        double lead);

/* Whether a part of the kernel keeps its sign at this k, and the power of r with which that falls.
 */
bool variant_is_steady(const kernel_variant *v, double k);
double variant_steady_fall(const kernel_variant *v);

#endif
