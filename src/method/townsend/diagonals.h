/* The diagonal matrices on either side of a term's trigonometric matrix. */
#ifndef HANKEL_METHOD_TOWNSEND_DIAGONALS_H
#define HANKEL_METHOD_TOWNSEND_DIAGONALS_H

#include "method/townsend/schedule.h"

#include <stdbool.h>

/* N values each. Those that the sum has no use for are NULL. */
typedef struct {
    double *column_decay, *row_decay; /* (n + gamma)^-1/2 and (k + delta)^-1/2 */
    double *b, *r;                    /* b_n and (k + delta) / L */
    double *omega, *e;                /* omega_n and e_k */
} townsend_diagonals;

/* False when out of memory or cancelled. Release `column_decay`, which holds them all, either way.
 */
bool townsend_diagonals_create(townsend_diagonals *d, const townsend_lattice *lattice,
                               const bessel_sum *sum);

/* x = D_omega^u D_b^v D_{n+gamma}^-(m+1/2) c, up to a constant. c and x start at the box's first
 * column. */
void townsend_scale_columns(const townsend_diagonals *d, const townsend_support *support,
                            const double *c, double *x);

/* f += D_e^u D_r^v D_{k+delta}^-(m+1/2) y, with the constant that completes the term. y and f start
 * at the box's first row. */
void townsend_add_scaled_rows(const townsend_diagonals *d, const townsend_parameters *p,
                              const townsend_support *support, const double *y, double *f);

#endif
