/* The positive roots of J_nu, to well beyond double precision: a root is a factor in a phase. */
#ifndef HANKEL_BESSEL_ROOTS_H
#define HANKEL_BESSEL_ROOTS_H

#include "bessel/bessel.h"
#include "numeric/dd.h"

#include <stddef.h>

typedef struct bessel_roots bessel_roots;

/* `j` must outlive the result. NULL when out of memory. */
bessel_roots *roots_create(const bessel *j);
void roots_destroy(bessel_roots *roots);

/* j_{index+1} */
dd roots_at(const bessel_roots *roots, size_t index);

/* slopes[i] = |J_nu'| = |J_{nu+1}| at root j_{first+i+1}, within a few ulp. */
void roots_slopes(const bessel_roots *roots, size_t first, size_t count, double *slopes);

#endif
