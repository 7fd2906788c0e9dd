/* How many processors the process may use, by the system's word and by the host's. */
#ifndef HANKEL_NUMERIC_PROCESSORS_H
#define HANKEL_NUMERIC_PROCESSORS_H

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>

/* Those that the scheduler lets it run on. At least 1. */
size_t processors_allowed(void);

/* The same, but no more than its control group's CPU quota, rounded up. The quota is read once. */
size_t processors_usable(void);

/* The threads asked for by OMP_NUM_THREADS or by the host's omp_set_num_threads; 0 if none are. */
size_t processors_requested(void);

/* Whether the caller is in a parallel region of the host's OpenMP, which allows none inside it. */
bool processors_are_taken(void);

/* Where the host's OpenMP pins threads, a new thread inherits its creator's one place. This gives
 * all the places to a thread started with these attributes. */
void processors_unpin(pthread_attr_t *attributes);

#endif
