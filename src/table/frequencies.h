/* The points at which a transform is wanted, sorted, angular, and in the inverse of the table's
 * unit of length. */
#ifndef HANKEL_TABLE_FREQUENCIES_H
#define HANKEL_TABLE_FREQUENCIES_H

#include "bessel/points.h"
#include "hankel.h"
#include "numeric/sort.h"

/* Sets the frequencies' high parts, and their low parts or NULL. False when out of memory; release
 * both even then. */
bool frequencies_create(sorted_list *k, double **k_lo, const hankel_problem *problem,
                        int length_exponent);

/* Frequencies first .. end - 1 */
static inline points frequencies_slice(const sorted_list *k, const double *k_lo, size_t first,
                                       size_t end)
{
    return points_listed(k->values + first, k_lo ? k_lo + first : NULL, end - first);
}

/* How many of them are 0. */
static inline size_t frequencies_at_zero(const sorted_list *k)
{
    size_t count = 0;
    while (count < k->count && k->values[count] == 0.0)
        count++;
    return count;
}

#endif
