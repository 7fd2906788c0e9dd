/* How many vectors go through a plan together, and the memory that this takes. */
#ifndef HANKEL_METHOD_MULTILEVEL_MEMORY_H
#define HANKEL_METHOD_MULTILEVEL_MEMORY_H

#include "method/method.h"

size_t batch_of(const sum_spec *spec);
bool batches_run_at_once(size_t batch, size_t columns);
double multilevel_memory(const sum_spec *spec);

#endif
