/* The quadrature nodes of one zone: Gauss's, or the table's own for the trapezoid rule. */
#ifndef HANKEL_TASK_INTEGRAL_QUADRATURE_NODES_H
#define HANKEL_TASK_INTEGRAL_QUADRATURE_NODES_H

#include "task/integral/quadrature/division.h"

/* Ascending double-doubles: rounded to doubles, they would lose 1e-16 kr of each phase. */
typedef struct {
    size_t count;
    double *hi, *lo, *weights;
} nodes;

#define NODE_BYTES (3.0 * sizeof(double))

/* In a cancelled call the count may fall short. */
size_t nodes_count(const division *d, const zone *zn);

/* Destroy them after a failure too. */
hankel_status nodes_create(nodes *n, const division *d, const zone *zn, gauss_rules *rules);
void nodes_destroy(nodes *n);

#endif
