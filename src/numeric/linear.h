/* Small dense systems of linear equations. GSL's solvers would call the host's error handler. */
#ifndef HANKEL_NUMERIC_LINEAR_H
#define HANKEL_NUMERIC_LINEAR_H

#include <stddef.h>

/* Solves A X = B, where A is square and not singular, and B has `sides` columns. Both are held row
 * by row. X replaces B, and A is lost. */
void linear_solve(size_t size, double *a, size_t sides, double *b);

#endif
