/* Finds the design of a sum by log bands. */
#ifndef HANKEL_METHOD_BANDS_SEARCH_H
#define HANKEL_METHOD_BANDS_SEARCH_H

#include "method/bands/design.h"

/* The cheapest design that keeps the bound, within bands_most_cells; false if there is none. */
bool bands_design_for(bands_design *design, const band_census *census, const sum_spec *spec);

#endif
