/* The filters of orders that are two apart, each from the one before. The Mellin transform of the
 * kernel at order nu + 2 is that at nu times
 *
 *     (nu + p) / (nu - p + 2 alpha + 2),
 *
 * so the gamma functions are found only for the first order. All the filters then share its lines,
 * its FFT, and the z of its taps. */
#ifndef HANKEL_TABLE_RULE_LOG_SWEEP_H
#define HANKEL_TABLE_RULE_LOG_SWEEP_H

#include "table/rule/log/filter.h"

/* All zeros is none. */
typedef struct {
    double last_order; /* that it may reach */
    dd log_turn;       /* of the first order, which the spectra keep as their unit of z */
    double low;        /* of the first order too */
    dd log_shift;      /* that log_turn less the present order's */
    double *spectra;   /* of each line, at the filter's present order; its owner releases them */
} sweep;

/* How far above the kernel's order a sweep may go; 0 if there can be none. */
double sweep_range(const radial_kernel *kernel);

/* For a planned filter, with room for that range. False when out of memory or cancelled. */
bool sweep_start(sweep *s, const filter_sampling *how);

/* Takes the filter to the kernel's order. False, with nothing changed, if that is out of reach. */
bool sweep_advance(sweep *s, const radial_kernel *kernel, filter *w);

#endif
