/* A dense matrix as a pile of shelves (simd/matrix_data.h). */
#include "method/stored/matrix.h"

#include "method/prices.h"
#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"

#include <math.h>
#include <string.h>

enum {
    /* A chain is consecutive columns whose products are added plainly. A product is rounded once
     * for each column that remains in its chain, and twice more by the compensated sum of the
     * chains. */
    SHORT_CHAIN = 12,
    LONG_CHAIN = 64, /* longer chains gain under 2%, and lose relative accuracy */
    LEAST_HEIGHT = 2 * SHELF_REGISTERS, /* of a full shelf, with the narrowest registers */
    /* So many vectors share each reading of a shelf. At 500 columns they take 200 kB, and stay in
     * the second cache. */
    PIECE_VECTORS = 48,
    PIECE_ENTRIES = 1 << 15, /* the fewest in a piece of work but the last: some microseconds */
    HEADER_BYTES = 256       /* the structure, and the rounding of its arrays to cache lines */
};

struct matrix {
    size_t rows, columns;
    size_t height; /* of every shelf but the last */
    double *entries;
    uint8_t *chains;
    const kernels *simd;
};

static size_t most_chains(size_t columns)
{
    return size_blocks(columns, SHORT_CHAIN);
}

static double row_bytes(size_t columns)
{
    return sizeof(double) * (double)columns + (double)most_chains(columns) / LEAST_HEIGHT;
}

double matrix_bytes(size_t rows, size_t columns)
{
    return HEADER_BYTES + (double)(size_blocks(rows, SLAB_ROWS) * SLAB_ROWS) * row_bytes(columns);
}

size_t matrix_rows_within(double bytes, size_t columns)
{
    const double rows = fmin((bytes - HEADER_BYTES) / row_bytes(columns), (double)(SIZE_MAX / 2));
    return rows > 0.0 ? (size_t)rows / SLAB_ROWS * SLAB_ROWS : 0;
}

double matrix_cost(double rows, double columns, double vectors)
{
    const double entries = fmax(rows, LEAST_HEIGHT) * columns;
    const double reading = entries > CACHED_ENTRIES ? COST_DISTANT_ENTRY : COST_CACHED_ENTRY;
    return entries * fmax(COST_STORED_PRODUCT * vectors, reading * ceil(vectors / PIECE_VECTORS));
}

static size_t padded(const matrix *m, size_t rows)
{
    return (rows + m->simd->lanes - 1) & ~(m->simd->lanes - 1);
}

static size_t shelf_count(const matrix *m)
{
    return size_blocks(m->rows, m->height);
}

static shelf shelf_at(const matrix *m, size_t index)
{
    const size_t first = index * m->height;
    return (shelf){m->entries + first * m->columns, size_min(m->height, m->rows - first),
                   m->columns, m->chains + index * most_chains(m->columns)};
}

matrix *matrix_create(size_t rows, size_t columns, const kernels *simd)
{
    matrix *m = memory_array(1, sizeof *m);
    if (!m)
        return NULL;
    *m = (matrix){rows, columns, SHELF_REGISTERS * simd->lanes, NULL, NULL, simd};
    m->entries = memory_array(padded(m, rows), columns * sizeof(double));
    m->chains = memory_array(shelf_count(m), most_chains(columns));
    if (!m->entries || !m->chains) {
        matrix_destroy(m);
        return NULL;
    }
    const shelf last = shelf_at(m, shelf_count(m) - 1);
    if (padded(m, last.rows) > last.rows)
        memset((double *)last.entries, 0, padded(m, last.rows) * columns * sizeof(double));
    return m;
}

void matrix_destroy(matrix *m)
{
    if (!m)
        return;
    memory_free(m->entries);
    memory_free(m->chains);
    memory_free(m);
}

static inline void change(matrix *m, size_t column, size_t first, size_t count,
                          const double *values, bool adds)
{
    for (size_t done = 0; done < count;) {
        const size_t within = (first + done) & (m->height - 1);
        const size_t top = first + done - within;
        const size_t rows = size_min(m->height, m->rows - top);
        double *to = m->entries + top * m->columns + column * padded(m, rows) + within;
        const size_t length = size_min(count - done, rows - within);
        if (adds) {
            for (size_t i = 0; i < length; i++)
                to[i] += values[done + i];
        } else {
            memcpy(to, values + done, length * sizeof *to);
        }
        done += length;
    }
}

void matrix_set(matrix *m, size_t column, size_t first, size_t count, const double *values)
{
    change(m, column, first, count, values, false);
}

void matrix_amend(matrix *m, size_t column, size_t first, size_t count, const double *values)
{
    change(m, column, first, count, values, true);
}

void matrix_set_row(matrix *m, size_t row, const double *values)
{
    const shelf a = shelf_at(m, row / m->height);
    double *to = (double *)a.entries + row % m->height;
    const size_t stride = padded(m, a.rows);
    for (size_t column = 0; column < m->columns; column++)
        to[column * stride] = values[column];
}

/* The longest chain from column `first` in which no entry's size, times the roundings that its
 * product meets, exceeds SHORT_CHAIN units. */
static size_t chain_from(const matrix *m, const shelf *a, size_t first, double unit)
{
    const size_t height = padded(m, a->rows);
    size_t length = size_min(unit > 0.0 ? LONG_CHAIN : SHORT_CHAIN, a->columns - first);
    for (size_t i = 0; i + SHORT_CHAIN < length; i++) {
        const double size = m->simd->largest(a->entries + (first + i) * height, height);
        if (size * (double)(length - i) > SHORT_CHAIN * unit)
            length = i + size_max((size_t)(SHORT_CHAIN * unit / size), SHORT_CHAIN);
    }
    return length;
}

void matrix_seal(matrix *m, double unit)
{
    for (size_t index = 0; index < shelf_count(m) && !call_cancelled(); index++) {
        const shelf a = shelf_at(m, index);
        uint8_t *chain = (uint8_t *)a.chains;
        for (size_t first = 0; first < m->columns; first += *chain++)
            *chain = (uint8_t)chain_from(m, &a, first, unit);
    }
}

typedef struct {
    const matrix *m;
    vector_set v;
    size_t piece_shelves, row_pieces;
} product_job;

static void add_piece(const void *context, size_t piece, size_t thread)
{
    (void)thread;
    const product_job *job = context;
    const matrix *m = job->m;
    const size_t first = piece % job->row_pieces * job->piece_shelves;
    const size_t end = size_min(first + job->piece_shelves, shelf_count(m));
    const vector_set v =
        vector_set_slice(job->v, piece / job->row_pieces * PIECE_VECTORS, PIECE_VECTORS);
    for (size_t index = first; index < end; index++) {
        const shelf a = shelf_at(m, index);
        vector_set part = v;
        part.out += index * m->height;
        m->simd->add_shelf(&a, part);
    }
}

void matrix_add(const matrix *m, vector_set v, int threads)
{
    const size_t piece_shelves = size_blocks(PIECE_ENTRIES, m->height * m->columns);
    const product_job job = {m, v, piece_shelves, size_blocks(shelf_count(m), piece_shelves)};
    if (threads > 1)
        threads = parallel_worth(threads,
                                 matrix_cost((double)m->rows, (double)m->columns, (double)v.count));
    const bool dropped = parallel_drop_if_cancelled(true);
    parallel_for_metered(job.row_pieces * size_blocks(v.count, PIECE_VECTORS), threads, add_piece,
                         &job, 1.0);
    parallel_drop_if_cancelled(dropped);
}
