/* The prices of the steps of log bands, in nanoseconds on the scale of method/prices.h. They are
 * fitted to the times of whole plans and executions, from N = 1,000 to 2^20, beside those of the
 * corners. `make calibrate` measures each step alone. */
#ifndef HANKEL_METHOD_BANDS_PRICES_H
#define HANKEL_METHOD_BANDS_PRICES_H

#include "method/prices.h"

#define COST_PLACE 6.0         /* making a point, and its logarithm */
#define COST_WINDOW 0.5        /* its window, for each cell of it */
#define COST_USE 0.2           /* the window's use on one vector, for each cell */
#define COST_STORED_BYTE 0.15  /* reading what is stored, if it outgrows the caches */
#define COST_MODE_PRODUCT 0.25 /* a mode times a profile's */
#define COST_SAMPLE 4.0        /* a sample of a profile */
#define COST_FRESH_BYTE 0.1    /* the first use of memory */

/* The design, the windows and the FFTs' tables. No sum by bands costs less. */
#define COST_BANDS_PLAN 8e5

#endif
