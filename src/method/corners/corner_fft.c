/* Where a corner's modes and cells lie in the matrix of its long FFT. */
#include "method/corners/corner.h"

#include "numeric/memory.h"

#include <string.h>

/* The cells of a transform longer than MOST_CACHED are prefetched, ROWS_AHEAD rows ahead. */
enum { MOST_CACHED = 16384, ROWS_AHEAD = 2 };

size_t corner_fft_stretch(const long_fft *fft)
{
    return fft->rows > 1 ? fft->columns : fft->length / 2;
}

double *corner_fft_mode(const long_fft *fft, double *data, ptrdiff_t q)
{
    const size_t index = (size_t)(q < 0 ? q + (ptrdiff_t)fft->length : q);
    return data + 2 * (index / fft->columns * fft->pitch + index % fft->columns);
}

size_t corner_fft_stretches(const long_fft *fft, size_t reach)
{
    return reach / corner_fft_stretch(fft) + 1;
}

void corner_fft_clear(const long_fft *fft, double *data, size_t reach, ptrdiff_t end)
{
    const size_t bound = corner_fft_stretches(fft, reach) * corner_fft_stretch(fft);
    memset(corner_fft_mode(fft, data, -(ptrdiff_t)bound), 0, (bound - reach) * COMPLEX_BYTES);
    if ((size_t)end < bound)
        memset(corner_fft_mode(fft, data, end), 0, (bound - (size_t)end) * COMPLEX_BYTES);
}

void corner_fft_transform(const long_fft *fft, double *data, size_t stretches,
                          thread_scratch scratch)
{
    long_fft_down(fft, data, stretches, scratch);
    long_fft_along(fft, data, data, scratch);
}

/* The row that holds X_j, and its column there. X_{j + rows} is next to it. */
static const double *row_of(const long_fft *fft, const double *data, size_t j, size_t *column)
{
    *column = j >> __builtin_ctzll(fft->rows);
    return data + 2 * (j & (fft->rows - 1)) * fft->pitch;
}

static void prefetch_records(const long_fft *fft, const double *data, size_t j, size_t count)
{
    size_t up, down;
    const double *plus = row_of(fft, data, j, &up);
    const double *minus = row_of(fft, data, fft->length - j, &down);
    if (j < fft->length && up + count <= fft->columns && down >= count) {
        long_fft_prefetch(plus + 2 * up, count + LINE_NUMBERS - 1);
        long_fft_prefetch(minus + 2 * (down + 1 - count), count + LINE_NUMBERS - 1);
    }
}

void corner_fft_records(const long_fft *fft, const double *const data[2], ptrdiff_t first,
                        size_t count, double *records)
{
    const size_t rows = fft->rows;
    const size_t columns = fft->columns;
    const ptrdiff_t length = (ptrdiff_t)fft->length;
    const ptrdiff_t other = data[1] - data[0];
    const size_t bytes = 2 * sizeof(double);
    size_t j = (size_t)((first % length + length) % length);

    for (size_t start = 0; start < size_min(rows, count); start++) {
        for (size_t pair = 0; fft->length > MOST_CACHED && pair < (other ? 2U : 1U); pair++)
            prefetch_records(fft, data[pair], j + ROWS_AHEAD, count / rows);
        size_t up, down;
        const double *plus = row_of(fft, data[0], j, &up);
        const double *minus = row_of(fft, data[0], j ? fft->length - j : 0, &down);
        for (size_t i = start; i < count; i += rows) {
            double *record = records + i * RECORD_LENGTH;
            memcpy(record, plus + 2 * up, bytes);
            memcpy(record + 2, minus + 2 * down, bytes);
            memcpy(record + 4, plus + other + 2 * up, bytes);
            memcpy(record + 6, minus + other + 2 * down, bytes);
            up = up + 1 < columns ? up + 1 : 0;
            down = (down > 0 ? down : columns) - 1;
        }
        j = j + 1 < fft->length ? j + 1 : 0;
    }
}

void corner_fft_parts(const long_fft *fft, const double *data, ptrdiff_t first, size_t count,
                      double *re, double *im)
{
    const ptrdiff_t length = (ptrdiff_t)fft->length;
    size_t j = (size_t)((first % length + length) % length);
    count = size_blocks(count, CELL_STEP) * CELL_STEP;
    if (fft->rows == 1) {
        for (size_t i = 0; i < count; i += fft->length - j, j = 0)
            fft->simd->separate(data + 2 * j, size_min(count - i, fft->length - j), re + i, im + i);
        return;
    }
    /* Eight rows at a time, which fill whole cache lines of the result. */
    for (size_t start = 0; start < size_min(fft->rows, count); start += CELL_STEP) {
        size_t column;
        const double *rows = row_of(fft, data, (j + start) % fft->length, &column);
        const bool has_next = (j + start + CELL_STEP) % fft->rows != 0;
        for (size_t i = start; i < count; i += fft->rows) {
            for (size_t k = 0; k < CELL_STEP; k++) {
                const double *x = rows + 2 * (k * fft->pitch + column);
                if (has_next && column % LINE_NUMBERS == 0)
                    __builtin_prefetch(x + 2 * CELL_STEP * fft->pitch, 0, 2);
                re[i + k] = x[0];
                im[i + k] = x[1];
            }
            column = column + 1 < fft->columns ? column + 1 : 0;
        }
    }
}
