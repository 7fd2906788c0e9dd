/* The matrix where r omega >= s, as a sum of terms that are each a trigonometric matrix between
 * two diagonal ones. Section 6 expands in e_k, section 5 expands each result in b_n, and section
 * 4.1 applies Hankel's expansion to each result of that. */
#ifndef HANKEL_METHOD_TOWNSEND_TERMS_H
#define HANKEL_METHOD_TOWNSEND_TERMS_H

#include "method/townsend/parameters.h"

#include <stdbool.h>
#include <stddef.h>

/* With r and z = r omega taken on the even lattice, entry (k, n) of a term is
 *     (e_k omega_n)^u (r b_n)^v (s / z)^(m + 1/2) (d1 cos z + d2 sin z). */
typedef struct {
    int u, v, m;
    double d1, d2;
    double log_amplitude; /* of the last factor */
} townsend_term;

typedef struct {
    townsend_term *items;
    size_t count;
} townsend_terms;

/* The paper's count of Schlomilch evaluations: 1, 2T + K - 2, or its square. */
size_t townsend_evaluations(const townsend_parameters *p);

/* 2M terms for each evaluation. False when out of memory. Release `items` with memory_free(). */
bool townsend_terms_create(townsend_terms *terms, const townsend_parameters *p);

#endif
