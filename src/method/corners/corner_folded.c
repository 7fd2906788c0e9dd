/* A folded corner: sections of columns become the modes of one complex FFT, and rows read its
 * cells.
 *
 * Modes are counted here from the lowest. The first `fade` of them have no columns, and are section
 * 0; the last MOST_RADIUS have none either. */
#include "method/corners/corner.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"

#include <string.h>

enum {
    /* Sections are filled in enough pieces to keep the threads busy, and short enough ones for a
       call to be cancelled between them. */
    FILLED_PIECES_A_THREAD = 16,
    MOST_PIECE_SECTIONS = 16,
    /* The fewest cells in one piece of work, over all vectors: 32 KiB, beside which the margin is
       small. */
    LEAST_READ_CELLS = 2048,
    READ_COLUMNS = 32, /* of the long FFT's matrix in one piece of work: eight cache lines a row */
    /* The cells that a piece copies besides its own: the margin, and more because the first cell is
       rounded down and windows are padded. */
    SPARE_CELLS = CORNER_MARGIN + CELL_STEP + SLAB_ROWS,
    /* Cells are numbered from this far below the corner's first, so that none is negative. */
    CELLS_BELOW = CORNER_MARGIN + CELL_STEP,
    /* Rows that are placed at a time: their table stays in the first cache beside the cells. */
    PLACED_ROWS = 2 * RUN_STEP,
    ROW_EXTRAS = 3 /* the numbers of a row_table's row, beside its window */
};

typedef struct {
    const corner *c;
    const kernels *simd;
    const workspace *space;
    vector_set v;
} group;

/* ---- Sizes */

static size_t mode_count(const corner *c)
{
    return c->design.fold.fade + c->omega.count + MOST_RADIUS;
}

static size_t section_count(const corner *c)
{
    return 1 + size_blocks(c->omega.count + MOST_RADIUS, c->design.fold.section);
}

static size_t section_start(const corner *c, size_t section)
{
    const fold_shape *shape = &c->design.fold;
    return section == 0 ? 0 : size_min(shape->fade + (section - 1) * shape->section, mode_count(c));
}

static size_t read_cells(const corner *c)
{
    return size_min(c->cell_count,
                    size_max(LEAST_READ_CELLS / c->design.group, READ_COLUMNS * c->fft->rows));
}

static size_t plane_doubles(const corner *c)
{
    return size_blocks(read_cells(c) + SPARE_CELLS, CELL_STEP) * CELL_STEP;
}

size_t folded_shared(const corner *c)
{
    return c->design.group * (long_fft_doubles(c->fft) + section_count(c) * MOST_POWERS);
}

size_t folded_scratch(const corner *c)
{
    return size_max(long_fft_scratch(c->fft), c->design.group * 2 * plane_doubles(c));
}

static double *cells_of(const group *g, size_t vector)
{
    return g->space->shared + vector * long_fft_doubles(g->c->fft);
}

/* The running sums of a section, which start at its top and go on below it. */
static double *sums_of(const group *g, size_t vector, size_t section)
{
    return cells_of(g, g->c->design.group) + (vector * section_count(g->c) + section) * MOST_POWERS;
}

/* ---- To the modes */

static ptrdiff_t q_of(const corner *c, size_t mode)
{
    return (ptrdiff_t)mode - (ptrdiff_t)c->design.reach;
}

/* How many of the modes from `first` to just before `end` to take next, from the top: no more than
 * a run, and within one stretch of the long FFT. */
static size_t next_count(const corner *c, size_t first, size_t end)
{
    const size_t stretch = corner_fft_stretch(c->fft);
    const size_t within = (size_t)(q_of(c, end - 1) + (ptrdiff_t)c->fft->length) % stretch + 1;
    return size_min(size_min(end - first, RUN_LENGTH), within);
}

/* Divides modes by the Fourier transform of the rows' window, which reading multiplies back in. */
static void pack(const group *g, size_t mode, size_t count, const term_run *modes, double *to)
{
    const corner *c = g->c;
    double *pairs[2] = {NULL, NULL};
    pairs[0] = to;
    g->simd->pack(c->gather, (double)q_of(c, mode), 2.0 * c->gather->sigma / (double)c->fft->length,
                  modes, count, pairs);
}

/* Which items of a run have columns. */
typedef struct {
    size_t place, column, count;
} run_columns;

static run_columns read_columns(const corner *c, size_t mode, size_t count, fold_run *run)
{
    const size_t halo = c->filter->halo;
    const size_t lowest =
        c->design.fold.fade + halo; /* the mode at which a run starts with column 0 */
    const size_t length = count + 2 * halo;
    run_columns have = {.place = mode < lowest ? size_min(lowest - mode, length) : 0,
                        .column = mode > lowest ? size_min(mode - lowest, c->omega.count) : 0};
    have.count = size_min(length - have.place, c->omega.count - have.column);
    run->count = count;
    if (have.count > 0)
        points_read(&c->omega, have.column, have.count, run->omega + have.place, NULL);
    const size_t padded = size_blocks(length, RUN_STEP) * RUN_STEP;
    const size_t empty[2][2] = {{0, have.place}, {have.place + have.count, padded}};
    for (size_t side = 0; side < 2; side++) {
        for (size_t i = empty[side][0]; i < empty[side][1]; i++) {
            run->omega[i] = c->filter->least_omega;
            run->c[i] = 0.0;
        }
    }
    return have;
}

static void fill_section(const group *g, size_t section)
{
    const corner *c = g->c;
    const size_t first = section_start(c, section);
    for (size_t vector = 0; vector < g->v.count; vector++)
        memset(sums_of(g, vector, section), 0, MOST_POWERS * sizeof(double));
    for (size_t end = section_start(c, section + 1); end > first;) {
        const size_t count = next_count(c, first, end);
        end -= count;
        fold_run run;
        const run_columns have = read_columns(c, end, count, &run);
        for (size_t vector = 0; vector < g->v.count; vector++) {
            double *to = corner_fft_mode(c->fft, cells_of(g, vector), q_of(c, end));
            if (have.count == 0) { /* no columns here, and the running sums are still zero */
                memset(to, 0, 2 * count * sizeof *to);
                continue;
            }
            term_run modes;
            memcpy(run.c + have.place, g->v.in + vector * g->v.in_stride + have.column,
                   have.count * sizeof(double));
            g->simd->fold(c->filter, &run, sums_of(g, vector, section), &modes);
            pack(g, end, count, &modes, to);
        }
    }
}

/* Lets the sums of section `index` + 1 fade out over the top of the section below it. */
static void add_fade(const group *g, size_t index)
{
    const corner *c = g->c;
    const size_t top = section_start(c, index + 1);
    const size_t first = top - c->design.fold.fade;
    term_run modes;
    memset(modes.term[1], 0, sizeof modes.term[1]);
    for (size_t end = top; end > first;) {
        const size_t count = next_count(c, first, end);
        end -= count;
        for (size_t vector = 0; vector < g->v.count; vector++) {
            _Alignas(64) double packed[2 * RUN_LENGTH];
            g->simd->fold_fade(c->filter, count, sums_of(g, vector, index + 1), modes.term[0]);
            g->simd->scale(modes.term[0], c->fading + (end - first), 1.0, count, modes.term[0]);
            pack(g, end, count, &modes, packed);
            double *to = corner_fft_mode(c->fft, cells_of(g, vector), q_of(c, end));
            for (size_t i = 0; i < count; i++)
                to[2 * i] += packed[2 * i];
        }
    }
}

/* Neighbouring sections make one piece of work, so that a fade finds its modes in the cache. How
 * many there are changes no bit of a result. */
static size_t piece_sections(const group *g)
{
    const size_t pieces = FILLED_PIECES_A_THREAD * (size_t)g->space->scratch.threads;
    return size_min(size_blocks(section_count(g->c), pieces), MOST_PIECE_SECTIONS);
}

static void fill_piece(const void *context, size_t piece, size_t thread)
{
    (void)thread;
    const group *g = context;
    const size_t first = piece * piece_sections(g);
    const size_t end = size_min(first + piece_sections(g), section_count(g->c));
    for (size_t section = first; section < end; section++) {
        fill_section(g, section);
        if (section > first)
            add_fade(g, section - 1);
    }
}

/* Adds the fade from the piece above. */
static void join_pieces(const void *context, size_t piece, size_t thread)
{
    (void)thread;
    add_fade(context, (piece + 1) * piece_sections(context) - 1);
}

/* ---- To the rows */

static size_t padded_width(const corner *c)
{
    const size_t lanes = bessel_kernels(c->j)->lanes;
    return size_blocks(c->gather->width, lanes) * lanes;
}

/* `rows` is a multiple of RUN_STEP. */
static row_table table_in(double *memory, size_t width, size_t rows)
{
    double *extras = memory + width * rows;
    return (row_table){width, memory, extras, extras + rows, extras + 2 * rows};
}

static void place(const corner *c, const point_run *run, size_t first, size_t count,
                  row_table table)
{
    const row_rule rule = {c->centre, c->cells.density, bessel_data(c->j)->far.turn,
                           (double)(c->first_cell - CELLS_BELOW)};
    bessel_kernels(c->j)->place_rows(c->gather, &rule, run, first, count, table);
}

static size_t table_rows(const corner *c)
{
    return (size_blocks(c->r.count, RUN_STEP) + 1) * RUN_STEP;
}

double folded_table_bytes(const corner *c)
{
    return sizeof(double) * (double)((padded_width(c) + ROW_EXTRAS) * table_rows(c));
}

bool folded_store(corner *c)
{
    double *memory = memory_array(table_rows(c), (padded_width(c) + ROW_EXTRAS) * sizeof(double));
    if (!memory)
        return false;
    memset(memory, 0, (size_t)folded_table_bytes(c));
    c->stored_rows = table_in(memory, padded_width(c), table_rows(c));
    for (size_t i = 0; i < c->r.count; i += RUN_LENGTH) {
        point_run run;
        points_read_run(&c->r, i, &run);
        place(c, &run, 0, run.count, row_table_from(c->stored_rows, i));
    }
    return true;
}

/* Each v.in is cells from number `first_cell` on: their real parts, then their imaginary parts. */
static void place_and_read(const group *g, const points *r, size_t first_cell, vector_set v)
{
    const corner *c = g->c;
    _Alignas(64) double memory[PLACED_ROWS * (MOST_WIDTH + ROW_EXTRAS)];
    const row_table table = table_in(memory, padded_width(c), PLACED_ROWS);
    for (size_t i = 0; i < r->count; i += RUN_LENGTH) {
        point_run run;
        points_read_run(r, i, &run);
        for (size_t k = 0; k < run.count; k += PLACED_ROWS) {
            const size_t count = size_min(PLACED_ROWS, run.count - k);
            place(c, &run, k, count, table);
            g->simd->read_rows(table, count, first_cell, v.in_stride / 2, v);
            v.out += count;
        }
    }
}

/* A piece copies its cells out of the long FFTs, and reads its rows from the copy. */
static void read_piece(const void *context, size_t piece, size_t thread)
{
    const group *g = context;
    const corner *c = g->c;
    const size_t cell = piece * read_cells(c);
    const size_t first = corner_first_row(c, cell);
    const points r = points_slice(&c->r, first, corner_first_row(c, cell + read_cells(c)) - first);
    if (r.count == 0)
        return;

    double *copy = scratch_of(g->space->scratch, thread);
    const size_t plane = plane_doubles(c);
    const size_t cells = size_min(read_cells(c), c->cell_count - cell) + SPARE_CELLS;
    const ptrdiff_t lowest =
        (c->first_cell + (ptrdiff_t)cell - CORNER_MARGIN / 2) & -(ptrdiff_t)CELL_STEP;
    for (size_t vector = 0; vector < g->v.count; vector++) {
        double *re = copy + 2 * vector * plane;
        corner_fft_parts(c->fft, cells_of(g, vector), lowest, cells, re, re + plane);
    }
    const size_t first_cell = (size_t)(lowest - (c->first_cell - CELLS_BELOW));
    const vector_set v = {copy, 2 * plane, g->v.out + first, g->v.out_stride, g->v.count};
    if (c->stored_rows.window)
        g->simd->read_rows(row_table_from(c->stored_rows, first), r.count, first_cell, plane, v);
    else
        place_and_read(g, &r, first_cell, v);
}

/* Filling, the FFTs and reading count for a third of the group's `share` each. */
static void add_group(const group *g, double share)
{
    const corner *c = g->c;
    const workspace *space = g->space;
    const size_t stretches = corner_fft_stretches(c->fft, c->design.reach);
    thread_scratch scratch = space->scratch;
    const int threads = scratch.threads = parallel_worth(scratch.threads, c->design.cost / 3.0);
    for (size_t vector = 0; vector < g->v.count; vector++)
        corner_fft_clear(c->fft, cells_of(g, vector), c->design.reach, q_of(c, mode_count(c)));
    const size_t pieces = size_blocks(section_count(c), piece_sections(g));
    parallel_for_metered(pieces, threads, fill_piece, g, share / 3.0);
    parallel_for(pieces - 1, threads, join_pieces, g);
    for (size_t vector = 0; vector < g->v.count; vector++)
        corner_fft_transform(c->fft, cells_of(g, vector), stretches, scratch);
    stage_advance(share / 3.0);
    parallel_for_metered(size_blocks(c->cell_count, read_cells(c)), threads, read_piece, g,
                         share / 3.0);
}

void folded_add(const corner *c, vector_set v, const workspace *space)
{
    for (size_t first = 0; first < v.count && !call_cancelled(); first += c->design.group) {
        const group g = {c, bessel_kernels(c->j), space,
                         vector_set_slice(v, first, c->design.group)};
        add_group(&g, (double)g.v.count / (double)v.count);
    }
}
