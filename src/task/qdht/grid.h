/* The QDHT's grid: r_n = j_n R / S and k_n = j_n / R, where j_n are the roots of J_mu, with
 * mu = |nu| + D/2 - 1, and S = j_{N+1}. */
#ifndef HANKEL_TASK_QDHT_GRID_H
#define HANKEL_TASK_QDHT_GRID_H

#include "hankel.h"
#include "numeric/dd.h"

/* NULL, or why the problem has no such grid. */
const char *qdht_grid_fault(const hankel_problem *problem);

/* r_n / j_n, given S */
dd qdht_radius_step(const hankel_problem *problem, dd edge);

/* k_n / j_n, in the problem's convention */
dd qdht_frequency_step(const hankel_problem *problem);

#endif
