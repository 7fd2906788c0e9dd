/* The prices of the steps that several methods share, in nanoseconds with AVX-512 at 2 GHz. Only
 * their ratios matter to a plan. `make calibrate` measures each, and prints it beside the value
 * here. */
#ifndef HANKEL_METHOD_PRICES_H
#define HANKEL_METHOD_PRICES_H

#include <math.h>
#include <stddef.h>

#define COST_FAR_ENTRY 2.0     /* a Bessel value from the expansion */
#define COST_NEAR_ENTRY 5.0    /* a Bessel value from the Taylor pieces */
#define COST_PRODUCT 0.1       /* a value's use on one vector */
#define COST_STORING_ENTRY 4.5 /* computing a value, and writing it to new memory */
#define COST_LEAF_ROW 45.0     /* starting a row of Bessel values */
#define COST_LEAF_SUM 5.0      /* adding up that row's products with one vector */

/* For an entry of a stored matrix. One or two vectors wait for it to arrive, from a cache or,
 * beyond CACHED_ENTRIES (16 MB), from main memory. More vectors wait for the arithmetic. */
#define COST_CACHED_ENTRY 0.15
#define COST_DISTANT_ENTRY (4.0 * COST_CACHED_ENTRY)
#define COST_STORED_PRODUCT 0.045
#define CACHED_ENTRIES 2e6

#define COST_FFT_CELL 9.0  /* a complex cell of a long FFT */
#define COST_FAR_CELL 12.0 /* added to that, once the FFT has outgrown the caches */
#define CACHED_CELLS 3e5   /* the length, some 5 MB, at which half of COST_FAR_CELL applies */

/* The FFTs of log bands and of the sine transform, which may be short. */
#define COST_TRANSFORM 100.0   /* a row of an FFT, however short */
#define COST_CELL_HALVING 0.36 /* a cell, for each halving of the FFT's length */
#define COST_DISTANT_CELL 9.0  /* and more, once that is past CACHED_CELLS */

#define COST_SINE_CELL 1.5 /* filling and reading a sine transform's FFT, for each cell */
#define COST_SINE_PLAN 3e3 /* planning that FFT */

static inline double cost_transform(size_t rows, size_t columns)
{
    const double cells = (double)(rows * columns);
    const double distant = COST_DISTANT_CELL * cells / (cells + CACHED_CELLS);
    return (double)rows * COST_TRANSFORM + cells * (COST_CELL_HALVING * log2(cells) + distant);
}

/* For one vector through a block that is summed entry by entry, when `sharers` vectors share each
 * Bessel value. `near` is the fraction of the values that come from the Taylor pieces. */
static inline double cost_entries(double columns, double rows, double near, double sharers)
{
    const double value = COST_FAR_ENTRY + near * (COST_NEAR_ENTRY - COST_FAR_ENTRY);
    const double values = columns * value + COST_LEAF_ROW;
    return rows * (values / sharers + columns * COST_PRODUCT + COST_LEAF_SUM);
}

#endif
