/* Townsend's algorithm: A. Townsend, "A fast analysis-based discrete Hankel transform using
 * asymptotic expansions" (2015). The files of this folder use its symbols and cite its sections.
 * The method itself is method_townsend of method/method.h. */
#ifndef HANKEL_METHOD_TOWNSEND_TOWNSEND_H
#define HANKEL_METHOD_TOWNSEND_TOWNSEND_H

#include "method/townsend/chirp.h"
#include "method/townsend/diagonals.h"
#include "method/townsend/schedule.h"

/* The method's state. Without jobs, the tables are empty. */
typedef struct {
    const bessel_sum *sum;
    townsend_schedule schedule;
    townsend_diagonals diagonals;
    townsend_chirp chirp;
} townsend_plan;

/* method_townsend.create, with another M than the paper's. */
hankel_status townsend_create(const bessel_sum *sum, int M, void **state);

#endif
