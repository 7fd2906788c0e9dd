/* Everything that one product with the matrix will do, worked out before any array of length N
 * exists: the parameters, the partition, and the terms that each rectangle needs. */
#ifndef HANKEL_METHOD_TOWNSEND_SCHEDULE_H
#define HANKEL_METHOD_TOWNSEND_SCHEDULE_H

#include <stdbool.h>
#include <stddef.h>

#include "method/townsend/partition.h"
#include "method/townsend/terms.h"

/* support.c: where in a rectangle each term matters. The paper takes every term over the whole
 * rectangle, but most are negligible everywhere, and most of the others away from the corner at r
 * omega = s. */
typedef struct {
    townsend_term term;
    townsend_rectangle box; /* it starts at the rectangle's first row and column */
} townsend_support;

/* Equal boxes are neighbours, and small boxes come first. */
typedef struct {
    townsend_support *items;
    size_t count;
} townsend_supports;

/* In any entry of the rectangle, what is left out adds up to at most p->negligible. False when out
 * of memory. Release `items` with memory_free(). */
bool townsend_supports_create(townsend_supports *supports, const townsend_parameters *p,
                              const townsend_terms *terms, townsend_rectangle rectangle);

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

/* How many arrays of diagonals.h a sum needs. */
static inline size_t townsend_diagonal_count(const townsend_lattice *lattice)
{
    return 2 * (size_t)(1 + lattice->has_b + lattice->has_e);
}

/* An upper estimate of the bytes that planning and one product allocate. */
double townsend_schedule_memory(const townsend_schedule *schedule, int threads);

#endif
