/* What bounds a plan's memory: the size of a batch and the length of a long FFT. And an estimate of
 * that memory, before the points exist. */
#ifndef HANKEL_METHOD_CORNERS_MEMORY_H
#define HANKEL_METHOD_CORNERS_MEMORY_H

#include "method/corners/budget.h"
#include "method/method.h"

#include <stdbool.h>

/* How many vectors go through the tree together, and share the values in its leaves. */
size_t corners_batch_size(const sum_spec *spec);

/* Whether each thread takes batches of its own, or else all share the work of each batch. */
bool corners_batches_at_once(const sum_spec *spec, size_t vectors);

/* The most cells that the planner may give a long FFT. */
size_t corners_most_length(const sum_spec *spec);

/* What a plan's vectors share, if its leaves turn out to fit. */
cost_sharing corners_sharing(const sum_spec *spec);

/* The most bytes that a plan may store or keep. */
double corners_most_stored(const sum_spec *spec);

/* The method's `memory`. */
double corners_memory(const sum_spec *spec);

#endif
