/* The quadrature nodes of one zone: Gauss's, even ones, or the table's own for the trapezoid rule.
 */
#ifndef HANKEL_TABLE_RULE_PIECEWISE_NODES_H
#define HANKEL_TABLE_RULE_PIECEWISE_NODES_H

#include "numeric/scaled.h"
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

/* Sets what a chunk's weights multiply, for one vector. */
void nodes_evaluate(const node_chunk *chunk, const splines *f, size_t vector, double *out);

/* Its transpose, for one vector's terms at chunk number `index`, times 2^exponent. */
void nodes_scatter(const nodes *n, size_t index, const double *terms, int exponent,
                   const spline_weights *w, size_t vector);

/* ---- chunk.c
 *
 * The terms weight r^q f(r) of a short run of nodes. Over a whole table they may span thousands of
 * decades, so each chunk of each vector gets a power of two of its own. */

/* Sets weight r^q at each r = hi + lo, where the caller knows that doubles hold it. */
void nodes_weigh(const double *hi, const double *lo, const double *weights, size_t count,
                 const power_law *law, double *out);

/* weight r^q at each node, which all vectors share. */
typedef struct {
    size_t count;
    bool is_plain; /* all are doubles within 2^-270 .. 2^200, and `exponents` is not set */
    double mantissas[CHUNK_NODES];
    int exponents[CHUNK_NODES];
} chunk_factors;

void chunk_factors_init(chunk_factors *factors, const node_chunk *chunk, const power_law *law);

/* Sets `terms` to the factors times `values`, which may be the same array, over a power of two, and
 * returns its exponent. The largest term is then within 2^-470 .. 2^400; if all are zero, the
 * exponent is SCALED_ALL_ZERO. */
int chunk_terms(const chunk_factors *factors, const kernels *simd, const double *values,
                double *terms);

#endif
