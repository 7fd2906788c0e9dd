/* Geometric sequences, at one multiplication a value. */
#ifndef HANKEL_NUMERIC_RAMP_H
#define HANKEL_NUMERIC_RAMP_H

#include "numeric/dd.h"

#include <stddef.h>

/* out[i] = exp(start + i step), within 3 ulp. */
void ramp_fill(dd start, dd step, size_t count, double *out);

#endif
