/* Everything that one product with the matrix will do, worked out before any array of length N
 * exists: the parameters, the partition, and the terms that each rectangle needs. */
#ifndef HANKEL_METHOD_TOWNSEND_SCHEDULE_H
#define HANKEL_METHOD_TOWNSEND_SCHEDULE_H

#include "method/townsend/support.h"

#include <stdbool.h>
#include <stddef.h>

/* One rectangle of J^ASY. */
typedef struct {
    townsend_rectangle rectangle;
    townsend_supports supports;
    size_t space;  /* doubles that its chirp-z transforms need */
    size_t result; /* where its rows start, among those of all jobs */
} townsend_job;

typedef struct {
    townsend_parameters parameters;
    townsend_partition partition;
    townsend_job *jobs;
    size_t job_count;

    size_t result_rows;    /* of all jobs */
    size_t transforms;     /* of all jobs */
    double cost;           /* of all jobs, in the units of townsend_tiling_cost */
    double direct_entries; /* of J^EVAL */
} townsend_schedule;

/* False when out of memory. Destroy it either way. */
bool townsend_schedule_create(townsend_schedule *schedule, const townsend_parameters *p);
void townsend_schedule_destroy(townsend_schedule *schedule);

/* The doubles that a job allocates while it runs: its `space`, then one vector. */
size_t townsend_job_doubles(const townsend_job *job);

/* An upper estimate of the bytes that planning and one product allocate. */
double townsend_schedule_memory(const townsend_schedule *schedule, int threads);

#endif
