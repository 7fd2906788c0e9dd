/* A far corner: a region where every argument is large, done by non-uniform FFTs. */
#ifndef HANKEL_METHOD_CORNERS_CORNER_H
#define HANKEL_METHOD_CORNERS_CORNER_H

#include "bessel/bessel.h"
#include "method/corners/design.h"
#include "method/corners/terms.h"
#include "method/long_fft.h"

typedef struct {
    corner_design design;
    points omega, r;
    term_set terms;
    const long_fft *fft;
    const window *spread, *gather; /* `spread` is NULL for even columns */
    cell_map modes;                /* omega to the mode q, when spreading */
    cell_map cells;                /* r to the transform's j */
    dd centre;                     /* the frequency of q = 0, over pi */
    ptrdiff_t first_cell;          /* the rows lie in `cell_count` cells from this one */
    size_t cell_count;
    const bessel *j;

    /* In place of `terms`, if they are folded. They follow this structure, in the same allocation.
     * Else these are NULL. */
    fold_filter *filter;
    double *fading;
    row_table stored_rows; /* if the plan keeps them */
} corner;

/* Points are dealt to pieces of work by their rounded positions, so a piece's buffer reaches this
 * far beyond its cells: half a window at each end, and two cells for the rounding. */
enum { CORNER_MARGIN = MOST_WIDTH + 4 };

/* Memory that one call works in.  */
typedef struct {
    double *shared;
    thread_scratch scratch;
    double tree_cost; /* the whole tree's cost; a subtree's progress counts as a share of it */
} workspace;

/* NULL when out of memory, or in a call that is cancelled. */
corner *corner_create(const corner_design *design, const region *b, const bessel *j,
                      plan_cache *cache);
void corner_destroy(corner *c);

/* The first row that belongs to cell number `cell` of the corner, or a later one. */
size_t corner_first_row(const corner *c, size_t cell);

/* ---- corner_fft.c: how a corner writes its modes x_q to a long FFT, and reads its cells
 * X_j = sum over q of x_q exp(2 pi i q j / length) */

/* Modes are contiguous in stretches of this many, one of which starts at q = 0. */
size_t corner_fft_stretch(const long_fft *fft);

/* Where x_q lies, for -length / 2 <= q < length / 2. */
double *corner_fft_mode(const long_fft *fft, double *data, ptrdiff_t q);

/* How many stretches on each side of q = 0 must be written, if x_q = 0 for |q| > reach. */
size_t corner_fft_stretches(const long_fft *fft, size_t reach);

/* Sets to zero the x_q that are in those stretches, but below -reach or from `end` on. `end` is at
 * least `reach`. */
void corner_fft_clear(const long_fft *fft, double *data, size_t reach, ptrdiff_t end);

/* Both steps, in place, with that many stretches written on each side. */
void corner_fft_transform(const long_fft *fft, double *data, size_t stretches,
                          thread_scratch scratch);

/* Record i < count becomes X_j and X_{-j} of data[0], then of data[1], for j = first + i. Any j
 * will do: X is periodic. The two lie in one array, and may be the same. */
void corner_fft_records(const long_fft *fft, const double *const data[2], ptrdiff_t first,
                        size_t count, double *records);

/* The parts of X_j, for `count` values of j from `first` on, and for more up to a multiple of
 * CELL_STEP. `first` is such a multiple. */
enum { CELL_STEP = 8 };
void corner_fft_parts(const long_fft *fft, const double *data, ptrdiff_t first, size_t count,
                      double *re, double *im);

/* ---- Running a corner whose terms stay apart (corner_passes.c), or are folded into one
 * (corner_folded.c) */

/* The doubles that the corner needs of a workspace: shared, and for each thread. */
size_t passes_shared(const corner *c);
size_t folded_shared(const corner *c);
size_t passes_scratch(const corner *c);
size_t folded_scratch(const corner *c);
/* Adds the region's product with each v.in to v.out, and fills the open stage of progress. */
void passes_add(const corner *c, vector_set v, const workspace *space);
void folded_add(const corner *c, vector_set v, const workspace *space);

/* Stores a folded corner's row_table, which takes folded_table_bytes. False when out of memory. */
bool folded_store(corner *c);
double folded_table_bytes(const corner *c);

#endif
