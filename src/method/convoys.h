/* Cuts the vectors of a call into convoys, which share the work that does not depend on a vector,
 * and gives each convoy its memory, its threads and its part of the progress. */
#ifndef HANKEL_METHOD_CONVOYS_H
#define HANKEL_METHOD_CONVOYS_H

#include "hankel.h"
#include "numeric/parallel.h"
#include "simd/runs.h"

typedef struct {
    size_t vectors; /* the most in one convoy */
    /* The doubles that a convoy needs: for all its threads together, and for each of them. */
    size_t shared, scratch;
    bool at_once; /* each thread takes convoys of its own; else all share the work of each convoy */
} convoy_shape;

/* Adds one convoy's sums to v.out, and fills the open stage of progress. */
typedef void convoy_body(const void *plan, vector_set v, double *shared, thread_scratch scratch);

/* Runs `body` on all the vectors, and fills the open stage of progress. */
hankel_status convoys_run(convoy_shape shape, convoy_body *body, const void *plan, vector_set v,
                          int threads);

#endif
