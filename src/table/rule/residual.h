/* What a rule may have wrong between the rows of one vector: a list of terms, each an error near
 * one r, with the frequencies that feel it. Sizes are logarithms, in the units of the kernel's
 * integral, since the powers of r and k may leave a double's range. */
#ifndef HANKEL_TABLE_RULE_RESIDUAL_H
#define HANKEL_TABLE_RULE_RESIDUAL_H

#include "table/bins.h"

typedef enum {
    TERM_KNOWN,     /* it is in `known` too, with its sign */
    TERM_STEADY,    /* it may add up with the others */
    TERM_SCATTERED, /* its sign is as good as random, so it adds up as a square */
    TERM_ROUNDING   /* as steady, but it does not shrink where the kernel is small */
} term_kind;

/* A frequency that is e^x times the term's `peak` feels a share of it, whose logarithm is the
 * greater of -(skirt x)^2 and: below the peak, of `floor` and `rise` x; above it, -`decline` x. */
typedef struct {
    term_kind kind;
    double log_peak, floor, rise, decline, skirt;
    double log_r, log_size; /* the size is the integral of |error| r^P */
} residual_term;

/* A slope of a share that drops at once. */
#define TERM_SHEER 1e3

typedef struct {
    const integral *whole;
    const table_bins *bins;
    residual_term *terms;
    size_t count, room;
    double log_negligible; /* terms of no greater size are left out */
    double least_error;    /* relative to |f|, that the arithmetic is taken to make */
    bool is_short;         /* of memory, so that terms are missing */
    /* NULL, or the mean of f less the rule's curve over each interval, times 2^-exponent. */
    double *known;
    int exponent;
} residual;

void residual_destroy(residual *r);

void residual_add(residual *r, residual_term term);

/* Add a term like the model: for one bin, whose errors sum to `size`; or for each, from an error in
 * each interval. The model's size is a factor, and its peak a
 * multiple of the frequency that the bin's rows just resolve. */
void residual_add_bin(residual *r, residual_term term, const table_bin *bin, double size);
void residual_add_bins(residual *r, residual_term model, const double *errors);

/* Takes second differences over 4, in place, so many times. Each pass leaves one value fewer at
 * either end, and multiplies a wave by sin^2(pi/2 times its share of the Nyquist frequency). */
void residual_fast_waves(const kernels *simd, double *g, size_t count, size_t passes);

/* Holds a rule's curve against local polynomials through the rows (curve/midpoints.h), and adds
 * both the difference and what the polynomials leave open. `rows` has the abscissae in which the
 * curve is smooth, from knot `first` on. Beyond the frequency that the rows resolve, the curve's
 * errors fall with the power `decline` of k. */
typedef struct {
    const spline_table *rows;
    size_t first;
    double decline;
    /* NULL for a broken line; or sets the curve's height above each interval's chord, at its
     * middle. It may use `scratch`, which is as long. False when out of memory. */
    bool (*rises)(const void *context, const double *values, double *rises, double *scratch);
    const void *context;
} residual_curve;

void residual_add_curve(residual *r, const residual_curve *curve, const double *values);

/* The logarithm of the error that the terms make at a frequency. Far below their peak, known terms
 * count only with the share exp(log_known). Unless NULL, *log_r is set to where the largest lies.
 */
double residual_log_at(const residual *r, double log_k, double log_known, double *log_r);

/* The same of a single term. */
double residual_log_term(const residual_term *term, const radial_kernel *kernel, double log_k);

#endif
