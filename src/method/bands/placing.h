/* The points of one band and side, placed in its cells by their logarithms; and the spreading of
 * vectors to those cells, and the gathering from them. */
#ifndef HANKEL_METHOD_BANDS_PLACING_H
#define HANKEL_METHOD_BANDS_PLACING_H

#include "method/bands/band_fft.h"
#include "method/bands/design.h"

/* The points that a piece of the cells deals with. */
typedef struct {
    size_t own;        /* the piece gathers the points from this one up to the next piece's own */
    size_t first, end; /* it spreads these points, whose windows may reach its cells */
    bool crowded;      /* so many share a cell that their sums need compensation */
} band_piece;

typedef struct {
    /* The caller sets these, and the rest to zero. */
    points at;
    dd scale; /* takes the points to between 1 and 2 */
    double pad;
    const log_table *logs;
    const long_fft *fft;
    const window *w;

    dd density; /* cells in a unit of the logarithm */
    band_piece *pieces;
    double *places;      /* if stored: the high parts, then the low parts */
    window_list windows; /* if stored */
} placing;

static inline size_t placing_stride(size_t width)
{
    return (width + WINDOW_STEP - 1) / WINDOW_STEP * WINDOW_STEP;
}

/* Fills the table of logarithms, with a shift that puts the octave in the middle of an FFT's
 * period. */
void placing_logs(log_table *table, double pad);

/* False when out of memory; it is to be emptied in any case. */
bool placing_prepare(placing *p, band_storage storage, int threads);
void placing_empty(placing *p);

/* The doubles of scratch that a thread needs for a group of vectors. */
size_t placing_scratch(size_t group);

/* Sets the FFTs v.out from the vectors v.in, which start at the band's first point. It meters
 * `share` of the open stage of progress. */
void placing_spread(const placing *p, vector_set v, thread_scratch scratch, double share);

/* Adds what the FFTs v.in give to the vectors v.out. */
void placing_gather(const placing *p, vector_set v, thread_scratch scratch, double share);

#endif
