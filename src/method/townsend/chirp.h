/* The paper's DCT and DST, together, on any box of the matrix: the sums over n of x_n cos z and
 * x_n sin z, where z = pi (n + gamma)(k + delta) / L. As nk = (n^2 + k^2 - (k - n)^2) / 2, they are
 * a convolution (the chirp-z transform), whose cost depends on the box alone and not on the factors
 * of N or 4N + 3. A long thin box is cut into tiles, so that its FFTs are short. */
#ifndef HANKEL_METHOD_TOWNSEND_CHIRP_H
#define HANKEL_METHOD_TOWNSEND_CHIRP_H

#include "method/long_fft.h"
#include "method/townsend/partition.h"

#include <stdbool.h>
#include <stddef.h>

/* FFT lengths are 2^i and 3 2^i, so that few plans serve many boxes. These reach past
 * 2 HANKEL_MAX_SIZE. */
enum { TOWNSEND_LENGTHS = 60 };

/* How a box is transformed. Only its longer side is cut. */
typedef struct {
    townsend_rectangle box;
    size_t rung, length; /* which of the FFT lengths, and that length */
    size_t tile_rows, tile_columns;
    size_t tiles;
} townsend_tiling;

townsend_tiling townsend_tile(townsend_rectangle box);

/* The doubles of workspace that the tiling needs. */
size_t townsend_tiling_space(const townsend_tiling *tiling);

/* Roughly the nanoseconds that one transform takes. */
double townsend_tiling_cost(const townsend_tiling *tiling);

/* The tables hold N complex numbers each, as (real, imaginary) pairs. */
typedef struct {
    double *column;                         /* exp(i pi (n^2 / 2 + delta n + gamma delta) / L) */
    double *row;                            /* exp(i pi (k^2 / 2 + gamma k) / L) */
    double *difference;                     /* exp(-i pi d^2 / 2L), from d = 0 */
    const long_fft *ffts[TOWNSEND_LENGTHS]; /* NULL until planned */
    plan_cache cache;
} townsend_chirp;

enum { TOWNSEND_CHIRP_DOUBLES = 6 }; /* in the tables, for each of N */

/* Both return false when out of memory or cancelled. Destroy the chirp either way. The first fills
 * the open stage of progress. */
bool townsend_chirp_create(townsend_chirp *chirp, const townsend_lattice *lattice);
bool townsend_chirp_plan(townsend_chirp *chirp, const townsend_tiling *tiling);
void townsend_chirp_destroy(townsend_chirp *chirp);

/* Readies `space`, which starts on a 64-byte boundary, for transforms with a planned tiling. */
void townsend_chirp_prepare(const townsend_chirp *chirp, const townsend_tiling *tiling,
                            double *space);

/* y_k = sum over n of x_n (d1 cos z + d2 sin z). x and y start at the box's first column and row,
 * and may be the same array. */
void townsend_chirp_apply(const townsend_chirp *chirp, const townsend_tiling *tiling, double *space,
                          double d1, double d2, const double *x, double *y);

#endif
