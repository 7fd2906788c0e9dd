/* A far corner, PASS_TERMS terms at a time: the weighted coefficients become the modes of a long
 * FFT (as they stand, or spread under a window), two real terms to a complex FFT; each row then
 * gathers from the transforms under a window, and weighs the terms. */
#include "method/corners/corner.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"

#include <string.h>

enum {
    PAIRS = PASS_TERMS / 2,
    /* The modes in one piece of work. Their cells, of 32 bytes a mode, stay in the first cache. */
    FILL_MODES = 4 * RUN_LENGTH,
    /* The fewest cells in one piece of work, over all vectors: 128 KiB of records, beside which
       CORNER_MARGIN is small. */
    LEAST_GATHER_CELLS = 2048,
    GATHER_COLUMNS = 16, /* of the long FFT's matrix in one piece of work: four cache lines a row */
};

static size_t pairs_from(const corner *c, size_t first_term)
{
    return size_min((c->design.terms - first_term) / 2, PAIRS);
}

static size_t gather_cells(const corner *c)
{
    return size_min(c->cell_count,
                    size_max(LEAST_GATHER_CELLS / c->design.group, GATHER_COLUMNS * c->fft->rows));
}

size_t passes_shared(const corner *c)
{
    return c->design.group * pairs_from(c, 0) * long_fft_doubles(c->fft);
}

size_t passes_scratch(const corner *c)
{
    const size_t fill = (size_t)PASS_TERMS * (FILL_MODES + 2 * CORNER_MARGIN);
    const size_t gather = c->design.group * RECORD_LENGTH * (gather_cells(c) + CORNER_MARGIN);
    return size_max(long_fft_scratch(c->fft), size_max(fill, gather));
}

/* Up to PASS_TERMS terms of one group of vectors. */
typedef struct {
    const corner *c;
    const kernels *simd;
    const workspace *space;
    vector_set v;
    size_t stretches;
    ptrdiff_t end; /* the corner's modes are those from -reach to end - 1 */
    size_t first_term, pairs;
} pass;

static double *cells_of(const pass *p, size_t vector, size_t pair)
{
    return p->space->shared + (vector * p->pairs + pair) * long_fft_doubles(p->c->fft);
}

/* Writes `count` modes from q on, each divided by the Fourier transform of the gathering window,
 * which gathering multiplies back in. */
static void put_modes(const pass *p, size_t vector, const term_run *weights, ptrdiff_t q,
                      size_t count)
{
    const corner *c = p->c;
    double *to[PAIRS] = {NULL};
    for (size_t pair = 0; pair < p->pairs; pair++)
        to[pair] = corner_fft_mode(c->fft, cells_of(p, vector, pair), q);
    p->simd->pack(c->gather, (double)q, 2.0 * c->gather->sigma / (double)c->fft->length, weights,
                  count, to);
}

/* For columns that are evenly spaced, or nearly: each is one mode. */
static void fill_even(const pass *p, ptrdiff_t q, size_t count)
{
    const corner *c = p->c;
    const size_t first = (size_t)(q + (ptrdiff_t)c->design.reach);
    const points omega = points_slice(&c->omega, first, count);
    for (size_t i = 0; i < count; i += RUN_LENGTH) {
        point_run run;
        term_run weights;
        points_read_run(&omega, i, &run);
        for (size_t vector = 0; vector < p->v.count; vector++) {
            const double *in = p->v.in + vector * p->v.in_stride + first + i;
            p->simd->weigh(&c->terms.basis, p->first_term, &run, in, &weights);
            put_modes(p, vector, &weights, q + (ptrdiff_t)i, run.count);
        }
    }
}

/* Each piece spreads every point that reaches it, so that no two threads write one cell. */
static void fill_spread(const pass *p, size_t vector, ptrdiff_t q, size_t count, double *cells)
{
    const corner *c = p->c;
    const double radius = 0.5 * (double)c->spread->width + 1.0;
    const double step = 1.0 / c->modes.density.hi;
    const size_t first = points_below(&c->omega, c->modes.origin + ((double)q - radius) * step);
    const size_t end =
        points_below(&c->omega, c->modes.origin + ((double)q + (double)count + radius) * step);
    const points omega = points_slice(&c->omega, first, end - first);
    const double *in = p->v.in + vector * p->v.in_stride + first;

    term_run weights;
    memset(cells, 0, PASS_TERMS * (count + (size_t)2 * CORNER_MARGIN) * sizeof *cells);
    for (size_t i = 0; i < omega.count; i += RUN_LENGTH) {
        point_run run;
        points_read_run(&omega, i, &run);
        p->simd->weigh(&c->terms.basis, p->first_term, &run, in + i, &weights);
        p->simd->spread(c->spread, c->modes, &run, &weights, (double)(q - CORNER_MARGIN), cells);
    }
    for (size_t done = 0; done < count; done += RUN_LENGTH) {
        const size_t length = size_min(RUN_LENGTH, count - done);
        p->simd->unzip(cells + PASS_TERMS * (CORNER_MARGIN + done), length, &weights);
        put_modes(p, vector, &weights, q + (ptrdiff_t)done, length);
    }
}

static ptrdiff_t clamp(ptrdiff_t x, ptrdiff_t least, ptrdiff_t most)
{
    return x < least ? least : x > most ? most : x;
}

/* The pieces cover the stretches of the long FFT that hold any mode, from the most negative on. */
static void fill_piece(const void *context, size_t piece, size_t thread)
{
    const pass *p = context;
    const corner *c = p->c;
    const size_t stretch = corner_fft_stretch(c->fft);
    const size_t pieces = size_blocks(stretch, FILL_MODES);
    const size_t within = piece % pieces * FILL_MODES;
    const ptrdiff_t from =
        (ptrdiff_t)(piece / pieces * stretch + within) - (ptrdiff_t)(p->stretches * stretch);
    const ptrdiff_t to = from + (ptrdiff_t)size_min(FILL_MODES, stretch - within);

    const ptrdiff_t first = clamp(-(ptrdiff_t)c->design.reach, from, to);
    const ptrdiff_t end = clamp(p->end, from, to);
    if (first == end)
        return;
    if (!c->spread)
        fill_even(p, first, (size_t)(end - first));
    for (size_t vector = 0; c->spread && vector < p->v.count; vector++)
        fill_spread(p, vector, first, (size_t)(end - first), scratch_of(p->space->scratch, thread));
}

/* A piece copies its cells out of the long FFTs as records, and gathers its rows from those. */
static void gather_piece(const void *context, size_t piece, size_t thread)
{
    const pass *p = context;
    const corner *c = p->c;
    const size_t cell = piece * gather_cells(c);
    const size_t cells = size_min(gather_cells(c), c->cell_count - cell);
    const size_t first = corner_first_row(c, cell);
    const points r = points_slice(&c->r, first, corner_first_row(c, cell + cells) - first);
    if (r.count == 0)
        return;

    double *records = scratch_of(p->space->scratch, thread);
    const ptrdiff_t first_record = c->first_cell + (ptrdiff_t)cell - CORNER_MARGIN / 2;
    const size_t stride = RECORD_LENGTH * (cells + CORNER_MARGIN);
    const size_t last = p->v.count * p->pairs - 1;
    for (size_t i = 0; i <= last; i += PAIRS) {
        const double *const transforms[PAIRS] = {cells_of(p, 0, i),
                                                 cells_of(p, 0, size_min(i + 1, last))};
        corner_fft_records(c->fft, transforms, first_record, cells + CORNER_MARGIN,
                           records + i / p->pairs * stride);
    }

    const row_weights weights = {
        .far = &bessel_data(c->j)->far,
        .terms = 2 * p->pairs,
        .inverse_omega = c->terms.inverse_omega + p->first_term,
        .drift = c->terms.drift + p->first_term,
        .factor = c->terms.factor + p->first_term,
        .centre = c->centre,
        .spread = c->spread,
        .spread_scale = c->spread ? c->spread->sigma / (M_PI * c->modes.density.hi) : 0.0,
    };
    for (size_t i = 0; i < r.count; i += RUN_LENGTH) {
        point_run run;
        points_read_run(&r, i, &run);
        const vector_set v = {records, stride, p->v.out + first + i, p->v.out_stride, p->v.count};
        p->simd->gather(c->gather, c->cells, &run, &weights, (double)first_record, v);
    }
}

/* `term_share` is the part of the open stage that one term of one vector is worth. Filling, the
 * FFTs and gathering count for a third of it each. */
static void add_group(const corner *c, vector_set v, const workspace *space, double term_share)
{
    pass p = {.c = c,
              .simd = bessel_kernels(c->j),
              .space = space,
              .v = v,
              .stretches = corner_fft_stretches(c->fft, c->design.reach),
              .end =
                  (ptrdiff_t)(c->spread ? c->design.reach + 1 : c->omega.count - c->design.reach)};
    const size_t fill_pieces =
        2 * p.stretches * size_blocks(corner_fft_stretch(c->fft), FILL_MODES);
    const size_t gather_pieces = size_blocks(c->cell_count, gather_cells(c));
    thread_scratch scratch = space->scratch;
    const int threads = scratch.threads =
        parallel_worth(scratch.threads, c->design.cost / (double)c->design.terms);
    const double step_share = 2.0 * term_share / 3.0; /* of one pair of terms */

    for (; p.first_term < c->design.terms && !call_cancelled(); p.first_term += PASS_TERMS) {
        p.pairs = pairs_from(c, p.first_term);
        const size_t ffts = v.count * p.pairs;
        parallel_for_metered(fill_pieces, threads, fill_piece, &p, step_share * (double)ffts);
        for (size_t i = 0; i < ffts; i++) {
            corner_fft_clear(c->fft, cells_of(&p, 0, i), c->design.reach, p.end);
            corner_fft_transform(c->fft, cells_of(&p, 0, i), p.stretches, scratch);
            stage_advance(step_share);
        }
        parallel_for_metered(gather_pieces, threads, gather_piece, &p, step_share * (double)ffts);
    }
}

void passes_add(const corner *c, vector_set v, const workspace *space)
{
    const double term_share = 1.0 / (double)(c->design.terms * v.count);
    for (size_t first = 0; first < v.count; first += c->design.group)
        add_group(c, vector_set_slice(v, first, c->design.group), space, term_share);
}
