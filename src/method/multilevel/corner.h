/* A far corner: a region where every argument is large, done as a non-uniform FFT of each term. */
#ifndef HANKEL_METHOD_MULTILEVEL_CORNER_H
#define HANKEL_METHOD_MULTILEVEL_CORNER_H

#include "bessel/bessel.h"
#include "method/multilevel/cache.h"
#include "method/multilevel/design.h"
#include "method/multilevel/terms.h"

typedef struct {
    corner_design design;
    points omega, r;
    term_set terms;
    const long_fft *fft;
    const window *spread, *gather; /* `spread` is NULL for even columns */
    cell_map modes;                /* omega to the mode q, when spreading */
    cell_map cells;                /* r to the transform's j */
    dd centre;                     /* the frequency of q = 0, over pi */
    ptrdiff_t first_cell;          /* the rows lie in `cell_count` cells from this one */
    size_t cell_count;
    const bessel *j;
} corner;

/* Memory that one call works in. Thread t has scratch + t scratch_stride to itself. */
typedef struct {
    double *shared;
    double *scratch;
    size_t scratch_stride;
    int threads;
    double tree_cost; /* the whole tree's forecast, against which its nodes meter their work */
} workspace;

/* Release with memory_free(). NULL when out of memory, or in a call that is cancelled. */
corner *corner_create(const corner_design *design, const region *b, const bessel *j,
                      plan_cache *cache);

/* The doubles that it needs of a workspace. */
size_t corner_shared(const corner *c);
size_t corner_scratch(const corner *c);

/* Adds the region's product with each v.in to v.out, and fills the open stage of progress. */
void corner_add(const corner *c, vector_set v, const workspace *space);

#endif
