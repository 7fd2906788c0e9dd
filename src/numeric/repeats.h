/* Repeated points in a table's list of coordinates. Two neighbours that are equal, in a list that
 * otherwise ascends or descends, are a jump of the tabulated function. Any other repeat is a fault:
 * a third equal point, or two equal points in a list that has no order. */
#ifndef HANKEL_NUMERIC_REPEATS_H
#define HANKEL_NUMERIC_REPEATS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    bool found;       /* whether there is a repeat that is not a jump */
    size_t later;     /* if so, the first row that makes one, from 0, */
    size_t earlier;   /* and the last row before it with the same point */
    size_t jumps;     /* if not, how many jumps there are, */
    double least_gap; /* and the least distance between two different points, or infinity */
} repeats;

/* Takes fewer than 2^32 finite points >= 0. Only a list that has no order is sorted; false when
 * there is no memory for that. */
bool repeats_find(const double *where, size_t count, repeats *result);

#endif
