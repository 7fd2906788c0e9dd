/* The FFT of a band or a profile: from `length` real cells x_j to the modes
 *
 *     X_q = sum over j of x_j exp(2 pi i (q + 1/4) j / length),    -length / 2 <= q < length / 2,
 *
 * and its transpose. Thanks to the quarter, no mode is the conjugate of another, so that a complex
 * FFT of this length does the work of a real one of twice the length.
 *
 * The cells fill a matrix row by row. Its columns are transformed, and then its rows, which leaves
 * mode q in row q modulo `rows`. All the sheets of a plan have the same number of rows, so the
 * rows' transforms, the products, and the transforms back can be done one row at a time, in the
 * cache. */
#ifndef HANKEL_METHOD_BANDS_SHEET_H
#define HANKEL_METHOD_BANDS_SHEET_H

#include "numeric/dd_functions.h"
#include "numeric/fft.h"
#include "simd/kernels.h"

typedef struct sheet sheet;

/* The sheets of one plan. It starts with `rows` and `simd`, and zeros. */
typedef struct {
    size_t rows;
    const kernels *simd;
    fftw_plan down;
    double *row_turns; /* the quarter's factor for the first cell of each row */
    sheet *first;
} sheet_set;

struct sheet {
    const sheet_set *set;
    size_t columns, length;
    size_t pitch; /* complex numbers from one row to the next */
    fftw_plan along;
    double *turns; /* twiddle factors; with one row, the quarter's factor for each cell */
    sheet *next;
};

/* A thread's own memory is at start + thread stride. */
typedef struct {
    double *start;
    size_t stride;
    int threads;
} thread_scratch;

/* The length in log z that a sheet's cells cover: an octave, and half the pad. */
static inline dd sheet_period(double pad)
{
    return dd_add_double(DD_LN2, 0.5 * pad);
}

/* The rows for a plan whose bands keep so many modes in all. */
size_t sheet_rows(double modes);

/* The least number of columns that is allowed, from `least` up. */
size_t sheet_columns(size_t least);

/* The set's sheet of that size, made when first asked for. NULL when out of memory. */
const sheet *sheet_of(sheet_set *set, size_t columns);
void sheet_set_empty(sheet_set *set);

/* The doubles in a sheet's data, and in one thread's scratch for sheet_down and sheet_up. */
size_t sheet_doubles(const sheet *s);
size_t sheet_scratch(const sheet_set *set);

static inline double *sheet_row(const sheet *s, double *data, size_t row)
{
    return data + 2 * row * s->pitch;
}

/* Sets `count` cells from number `first` on; both are multiples of 16. Unless `beyond` is NULL, it
 * has the cells one length further on, which the sum for X_q then includes. */
void sheet_put(const sheet *s, double *data, size_t first, size_t count, const double *cells,
               const double *beyond);

/* Transforms the columns. `along` on each row then gives its modes. */
void sheet_down(const sheet *s, double *data, thread_scratch scratch);

/* The transposes of those two, for rows that `along` has made from their modes. sheet_get takes the
 * real part. */
void sheet_up(const sheet *s, double *data, thread_scratch scratch);
void sheet_get(const sheet *s, const double *data, size_t first, size_t count, double *cells);

#endif
