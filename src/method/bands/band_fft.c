/* The shapes of a plan's long FFTs, and the way of real cells into them and out. */
#include "method/bands/band_fft.h"

#include "numeric/fft.h"
#include "numeric/memory.h"

enum {
    BUNCH = 16, /* every count of columns is a multiple of this */
    LEAST_ROWS = 16,
    MOST_SINGLE = 16384, /* up to this many modes, one row is fastest */
    FAST_MODES = 8192,   /* in a row, whose work then stays in the second cache */
    MOST_ASPECT = 96,    /* beyond it both sides grow, with this many modes to a row for each row */
    LEAST_FAST_LENGTH = 64 /* of fft_fast_length */
};

size_t band_fft_rows(double modes)
{
    if (modes <= MOST_SINGLE)
        return 1;
    size_t rows = LEAST_ROWS;
    while (modes > (double)(rows * size_max(FAST_MODES, MOST_ASPECT * rows)))
        rows *= 2;
    return rows;
}

size_t band_fft_columns(size_t least)
{
    if (least <= LEAST_FAST_LENGTH / 2)
        return BUNCH * size_blocks(least, BUNCH);
    size_t columns = fft_fast_length(least);
    while (columns % BUNCH != 0)
        columns = fft_fast_length(columns + 1);
    return columns;
}

const long_fft *band_fft_cached(plan_cache *cache, size_t rows, size_t columns, const kernels *simd)
{
    const long_fft shape = {rows, columns, columns + LINE_NUMBERS, BUNCH, .shift = 0.25};
    return long_fft_cached(cache, shape, simd);
}

/* The part of some cells that lies in one row. */
typedef struct {
    size_t at; /* in doubles of the data */
    size_t count;
    const double *turns;
} row_part;

static row_part part_at(const long_fft *fft, size_t first, size_t most)
{
    const size_t row = first / fft->columns;
    const size_t column = first % fft->columns;
    return (row_part){2 * (row * fft->pitch + column), size_min(most, fft->columns - column),
                      fft->turns + 2 * (fft->rows > 1 ? row : column)};
}

void band_fft_put(const long_fft *fft, double *data, size_t first, size_t count,
                  const double *cells, const double *beyond)
{
    for (size_t done = 0; done < count;) {
        const row_part part = part_at(fft, first + done, count - done);
        fft->simd->band_lift(cells + done, beyond ? beyond + done : NULL, part.turns,
                             fft->rows == 1, part.count, data + part.at);
        done += part.count;
    }
}

void band_fft_get(const long_fft *fft, const double *data, size_t first, size_t count,
                  double *cells)
{
    for (size_t done = 0; done < count;) {
        const row_part part = part_at(fft, first + done, count - done);
        fft->simd->band_project(data + part.at, part.turns, fft->rows == 1, part.count,
                                cells + done);
        done += part.count;
    }
}
