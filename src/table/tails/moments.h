/* The transform of a power of r that runs from one end of a table to 0 or to infinity. With the end
 * at r_0 and Z = k r_0, these are the incomplete moments
 *
 *     low = integral from 0 to 1,  high = integral from 1 to infinity,  of t^a K(Z t) dt.
 *
 * A high one that does not converge is taken in Abel's sense. */
#ifndef HANKEL_TABLE_TAILS_MOMENTS_H
#define HANKEL_TABLE_TAILS_MOMENTS_H

#include "bessel/bessel.h"
#include "bessel/points.h"
#include "numeric/scaled.h"
#include "table/kernel.h"
#include "table/rule/piecewise/gauss.h"
#include "table/tails/tail.h"

typedef struct moment_tables {
    radial_kernel kernel;
    bessel *j, *next; /* of the orders mu and mu + 1 */
    gauss_rule rule;
} moment_tables;

/* NULL when out of memory. */
moment_tables *moment_tables_create(const radial_kernel *kernel, const kernels *simd);
void moment_tables_destroy(void *made);

/* Sets one moment for each of the listed, ascending frequencies. A low one needs a + nu > -1, and a
 * high one a < -1 if a frequency is 0. It stops short in a cancelled call. */
void moments_find(const moment_tables *tables, table_end end, double r_0, double a, const points *k,
                  scaled *moments);

#endif
