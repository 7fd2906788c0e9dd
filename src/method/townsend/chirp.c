/* The chirp-z transform, tile by tile. Spectra stay in the transposed layout of a long FFT. The way
 * back is that FFT's transpose and not its inverse, so it gives the convolution in reverse order.
 */
#include "method/townsend/chirp.h"

#include "numeric/call.h"
#include "numeric/dd.h"
#include "numeric/memory.h"

#include <math.h>
#include <string.h>

/* A workspace holds these arrays of one FFT length, then the kernel's spectrum for each tile, then
 * the FFT's scratch. */
enum { SIGNAL, SPECTRUM, PRODUCT, KERNELS };

/* A multiple of 8, which keeps those arrays on 64-byte boundaries. */
enum { SHORTEST_LENGTH = 64 };

/* An FFT and the loops beside it, in nanoseconds for each of length log2(length). */
static const double FFT_COST = 0.6;

/* The tables are metered, and may be cancelled, after so many entries: a few milliseconds. */
enum { METERED_ENTRIES = 1 << 14 };

static size_t length_of(size_t rung)
{
    return (size_t)(rung % 2 ? SHORTEST_LENGTH * 3 / 2 : SHORTEST_LENGTH) << (rung / 2);
}

double townsend_tiling_cost(const townsend_tiling *tiling)
{
    const double length = (double)tiling->length;
    return FFT_COST * (double)(tiling->tiles + 1) * length * log2(length);
}

/* The rung's length must exceed the shorter side. */
static townsend_tiling tile_at(townsend_rectangle box, size_t rung)
{
    const size_t length = length_of(rung);
    townsend_tiling tiling = {box, rung, length, box.rows.count, box.columns.count, 1};
    const size_t most = length - size_min(box.rows.count, box.columns.count);
    size_t *side = box.rows.count > box.columns.count ? &tiling.tile_rows : &tiling.tile_columns;
    tiling.tiles = size_blocks(*side, most);
    *side = size_min(*side, most);
    return tiling;
}

townsend_tiling townsend_tile(townsend_rectangle box)
{
    size_t rung = 0;
    while (length_of(rung) < 2 * size_min(box.rows.count, box.columns.count))
        rung++;
    townsend_tiling best = tile_at(box, rung);
    for (townsend_tiling next = best; next.tiles > 1;) {
        next = tile_at(box, ++rung);
        if (townsend_tiling_cost(&next) < townsend_tiling_cost(&best))
            best = next;
    }
    return best;
}

/* Its rows have no padding, so that a signal is one plain array. */
static long_fft shape_of(size_t length)
{
    long_fft shape = long_fft_shape(length);
    shape.pitch = shape.columns;
    return shape;
}

size_t townsend_tiling_space(const townsend_tiling *tiling)
{
    const long_fft shape = shape_of(tiling->length);
    return 2 * tiling->length * (KERNELS + tiling->tiles) + long_fft_scratch(&shape);
}

/* exp(i pi numerator / L). The numerator reaches N^2, so whole turns go before it is rounded. */
static void unit_phase(dd numerator, double L, double *result)
{
    const double turns = rint(numerator.hi / (2.0 * L));
    const dd rest = dd_sum(fma(-turns, 2.0 * L, numerator.hi), numerator.lo);
    const dd angle = dd_mul(DD_PI, dd_div(rest, dd_of(L)));
    const double cosine = cos(angle.hi);
    const double sine = sin(angle.hi);
    result[0] = cosine - angle.lo * sine;
    result[1] = sine + angle.lo * cosine;
}

bool townsend_chirp_create(townsend_chirp *chirp, const townsend_lattice *lattice)
{
    const size_t N = lattice->N;
    *chirp = (townsend_chirp){.column = memory_doubles(TOWNSEND_CHIRP_DOUBLES * N)};
    if (!chirp->column)
        return false;
    chirp->row = chirp->column + 2 * N;
    chirp->difference = chirp->row + 2 * N;

    /* Only a Schlomilch sum has a shift as large as 2L. Its delta is 0, so taking 2L from gamma
     * changes z by whole turns. */
    const double gamma = fmod(lattice->gamma, 2.0 * lattice->L);
    for (size_t i = 0; i < N; i++) {
        const double d = (double)i;
        const double n = d + 1.0;
        const dd column = dd_mul(dd_of(n), dd_of(0.5 * n + lattice->delta));
        unit_phase(dd_add(column, dd_of(gamma * lattice->delta)), lattice->L,
                   chirp->column + 2 * i);
        unit_phase(dd_mul(dd_of(n), dd_sum(0.5 * n, gamma)), lattice->L, chirp->row + 2 * i);
        unit_phase(dd_mul(dd_of(d), dd_of(-0.5 * d)), lattice->L, chirp->difference + 2 * i);
        if ((i + 1) % METERED_ENTRIES == 0) {
            stage_advance(METERED_ENTRIES / (double)N);
            if (call_cancelled())
                return false;
        }
    }
    return true;
}

bool townsend_chirp_plan(townsend_chirp *chirp, const townsend_tiling *tiling)
{
    chirp->ffts[tiling->rung] =
        long_fft_cached(&chirp->cache, shape_of(tiling->length), kernels_select());
    return chirp->ffts[tiling->rung] != NULL;
}

void townsend_chirp_destroy(townsend_chirp *chirp)
{
    cache_empty(&chirp->cache);
    memory_free(chirp->column);
}

static double *array(const townsend_tiling *tiling, double *space, size_t which)
{
    return space + 2 * tiling->length * which;
}

/* Sets array `to` to the spectrum of the SIGNAL, which is lost. */
static void to_spectrum(const townsend_chirp *chirp, const townsend_tiling *tiling, double *space,
                        size_t to)
{
    const long_fft *fft = chirp->ffts[tiling->rung];
    const thread_scratch scratch = {array(tiling, space, KERNELS + tiling->tiles), 0, 1};
    long_fft_down(fft, array(tiling, space, SIGNAL), fft->rows, scratch);
    long_fft_along(fft, array(tiling, space, SIGNAL), array(tiling, space, to), scratch);
}

/* The part of one side that a tile covers: all of it, unless that side is cut. */
static townsend_range tile_range(townsend_range side, size_t tile_side, size_t tile)
{
    const size_t start = tile_side < side.count ? tile * tile_side : 0;
    return (townsend_range){side.first + start, size_min(tile_side, side.count - start)};
}

static void zero_from(double *values, size_t first, size_t length)
{
    memset(values + 2 * first, 0, 2 * (length - first) * sizeof *values);
}

/* The kernel between a tile's row i and column j goes to place tile_columns + i - j. */
void townsend_chirp_prepare(const townsend_chirp *chirp, const townsend_tiling *tiling,
                            double *space)
{
    double *signal = array(tiling, space, SIGNAL);
    for (size_t tile = 0; tile < tiling->tiles && !call_cancelled(); tile++) {
        const townsend_range rows = tile_range(tiling->box.rows, tiling->tile_rows, tile);
        const townsend_range columns = tile_range(tiling->box.columns, tiling->tile_columns, tile);
        const size_t first = tiling->tile_columns + 1 - columns.count;
        const size_t end = tiling->tile_columns + rows.count;
        const size_t n = columns.first + tiling->tile_columns;
        zero_from(signal, 0, first);
        for (size_t place = first; place < end; place++) {
            const size_t k = rows.first + place;
            memcpy(signal + 2 * place, chirp->difference + 2 * (k > n ? k - n : n - k),
                   2 * sizeof *signal);
        }
        zero_from(signal, end, tiling->length);
        to_spectrum(chirp, tiling, space, KERNELS + tile);
    }
}

static void modulate(double *restrict signal, const double *restrict x,
                     const double *restrict phase, size_t count)
{
    for (size_t j = 0; j < count; j++) {
        signal[2 * j] = x[j] * phase[2 * j];
        signal[2 * j + 1] = x[j] * phase[2 * j + 1];
    }
}

static void add_products(double *restrict sum, const double *restrict a, const double *restrict b,
                         size_t count)
{
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        sum[2 * i] += a[2 * i] * b[2 * i] - a[2 * i + 1] * b[2 * i + 1];
        sum[2 * i + 1] += a[2 * i] * b[2 * i + 1] + a[2 * i + 1] * b[2 * i];
    }
}

/* Reads the convolution backwards from `start`. */
static void demodulate(double *restrict y, const double *restrict start,
                       const double *restrict phase, size_t count, double d1, double d2)
{
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        const double *value = start - 2 * i;
        const double cosines = value[0] * phase[2 * i] - value[1] * phase[2 * i + 1];
        const double sines = value[0] * phase[2 * i + 1] + value[1] * phase[2 * i];
        y[i] = d1 * cosines + d2 * sines;
    }
}

/* With the columns cut, the tiles' products add up before one FFT back. With the rows cut, one
 * spectrum serves all tiles. */
void townsend_chirp_apply(const townsend_chirp *chirp, const townsend_tiling *tiling, double *space,
                          double d1, double d2, const double *x, double *y)
{
    const townsend_rectangle box = tiling->box;
    const size_t length = tiling->length;
    const bool rows_cut = tiling->tile_rows < box.rows.count;
    double *signal = array(tiling, space, SIGNAL);
    double *spectrum = array(tiling, space, SPECTRUM);
    double *product = array(tiling, space, PRODUCT);
    const long_fft *fft = chirp->ffts[tiling->rung];
    const thread_scratch scratch = {array(tiling, space, KERNELS + tiling->tiles), 0, 1};

    for (size_t tile = 0; tile < tiling->tiles && !call_cancelled(); tile++) {
        if (tile == 0 || !rows_cut) {
            const townsend_range columns = tile_range(box.columns, tiling->tile_columns, tile);
            modulate(signal, x + (columns.first - box.columns.first),
                     chirp->column + 2 * columns.first, columns.count);
            zero_from(signal, columns.count, length);
            to_spectrum(chirp, tiling, space, SPECTRUM);
        }
        if (call_cancelled())
            return;
        if (tile == 0 || rows_cut)
            zero_from(product, 0, length);
        add_products(product, spectrum, array(tiling, space, KERNELS + tile), length);
        if (tile + 1 == tiling->tiles || rows_cut) {
            const townsend_range rows = tile_range(box.rows, tiling->tile_rows, tile);
            long_fft_along(fft, product, signal, scratch);
            long_fft_up(fft, signal, scratch);
            demodulate(y + (rows.first - box.rows.first),
                       signal + 2 * (length - tiling->tile_columns), chirp->row + 2 * rows.first,
                       rows.count, d1 / (double)length, d2 / (double)length);
        }
    }
}
