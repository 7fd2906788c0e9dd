/* What log bands cost in time and in memory. */
#ifndef HANKEL_METHOD_BANDS_COST_H
#define HANKEL_METHOD_BANDS_COST_H

#include "method/bands/design.h"

/* Nanoseconds for the design, the windows and FFTW's plans. No sum by bands costs less. */
#define COST_BANDS_PLAN 8e5

/* The cost of one vector through a band with so many points on its two sides, apart from the
 * products. */
double bands_cost_of_band(const band_design *band, size_t rows, double points);

/* The cost of the blocks that are summed directly, in planning and in all the executions. */
double bands_direct_cost(const band_census *census, size_t first, const sum_spec *spec);

/* Completes a design that has its sizes: chooses its storage and group, and sets its costs. */
void bands_price(bands_design *design, const sum_spec *spec);

/* Raises a finished design's storage if spec->keeps_values. That changes no bit of a result. */
void bands_keep_values(bands_design *design, const sum_spec *spec);

/* The complex numbers in the profiles and in one vector's bands, and the most that are allowed. */
double bands_cells(const bands_design *design);
double bands_most_cells(const sum_spec *spec);

/* Whether threads take a group of vectors each, rather than share the work on one. */
bool bands_groups_at_once(const bands_design *design, size_t vectors);

/* An upper estimate of the bytes that a plan and one execution allocate. */
double bands_memory(const sum_spec *spec);

#endif
