/* The quadrature nodes of one zone: Gauss's, even ones, or the table's own for the trapezoid rule.
 */
#ifndef HANKEL_TABLE_RULE_PIECEWISE_NODES_H
#define HANKEL_TABLE_RULE_PIECEWISE_NODES_H

#include "table/rule/piecewise/division.h"
#include "table/rule/piecewise/smoothing.h"

/* Ascending double-doubles: rounded to doubles, they would lose 1e-16 kr of each phase. */
typedef struct {
    size_t count;
    double *hi, *lo, *weights; /* NULL for even nodes, */
    smoothing *even;           /* and this for the others */
} nodes;

/* In a cancelled call the count may fall short. */
size_t nodes_count(const division *d, const zone *zn);

/* The bytes of so many. */
double nodes_memory(const division *d, const zone *zn, size_t count);

/* `count` is what nodes_count gave. Destroy them after a failure too. */
hankel_status nodes_create(nodes *n, const division *d, const zone *zn, size_t count,
                           gauss_rules *rules);
void nodes_destroy(nodes *n);

static inline points nodes_points(const nodes *n)
{
    return n->even ? n->even->nodes : points_listed(n->hi, n->lo, n->count);
}

/* So many nodes stay in the cache, and a plain sum over them keeps its digits. */
enum { CHUNK_NODES = 512 };

/* The nodes are taken in chunks of that many, and a shorter last one. */
typedef struct {
    const nodes *all;
    size_t first, count;
    const double *hi, *lo, *weights;
    double room[3][CHUNK_NODES]; /* for those of even nodes */
} node_chunk;

void nodes_read(const nodes *n, size_t index, node_chunk *chunk);

/* Sets what a chunk's weights multiply: vector v's values go to out + v stride. */
void nodes_evaluate(const node_chunk *chunk, const splines *f, double *out, size_t stride);

/* Its transpose, for one vector's terms at chunk number `index`, times 2^exponent. */
void nodes_scatter(const nodes *n, size_t index, const double *terms, int exponent,
                   const spline_weights *w, size_t vector);

#endif
