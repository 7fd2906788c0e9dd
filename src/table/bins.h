/* A table's intervals, gathered in bins of r. Errors are added up bin by bin, so that weighing them
 * against the kernel costs no more for a long table than for a short one. */
#ifndef HANKEL_TABLE_BINS_H
#define HANKEL_TABLE_BINS_H

#include "table/integral.h"

/* The most that a bin spans in log r, unless it is one interval. */
#define BIN_WIDTH 0.33

typedef struct {
    size_t first, end;     /* its intervals */
    double log_r, log_gap; /* at its centre, and of its intervals' mean length */
    double log_weight;     /* of that length times r^P */
} table_bin;

typedef struct {
    size_t count;
    table_bin *items;
    double most_log_weight;
    double *weights; /* of each interval: its length within the range times r^P, over its bin's
                        weight */
} table_bins;

/* They serve every order. NULL when out of memory. */
table_bins *bins_create(const integral *whole);
void bins_destroy(table_bins *bins);

/* The sum of |x| times the weight over a bin, for an x at the start of each interval. */
double bins_sum(const table_bins *bins, const table_bin *bin, const double *x);

/* The same of the values' fourth differences, over 8. That is about the size of their noise, and
 * far more than a cubic's error on rows that are spaced smoothly. It is the cheapest sign that a
 * vector needs a closer look. */
double bins_roughness(const table_bins *bins, const table_bin *bin, const double *values);

/* If those differences alternate all through the bin, as they do in noise, the root of the sum of
 * their weighted squares. Otherwise 0. */
double bins_noise(const table_bins *bins, const table_bin *bin, const double *values);

/* The logarithm of bins_sum or bins_roughness over all bins, with their weights. */
typedef double bin_measure(const table_bins *bins, const table_bin *bin, const double *values);
double bins_log_total(const table_bins *bins, bin_measure *measure, const double *values);

#endif
