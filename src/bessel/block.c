/* A block of the Bessel matrix times vectors, entry by entry. */
#include "bessel/block.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"

#include <string.h>

/* A tile's rows share the work on each run of omega, and its vectors share the Bessel values. */
enum { TILE_ROWS = 64 };

/* A block that would make no more than two such tiles makes smaller ones, for the threads' sake. */
enum { FEW_ROWS = 2 * TILE_ROWS, FEW_TILE_ROWS = 16 };

/* A tile meters its work, and may be cancelled, after so many columns: half a million entries, or
 * some tens of milliseconds with the most vectors and the slowest kernels. */
enum { METERED_COLUMNS = 32 * RUN_LENGTH };

/* Between an entry of Hankel's expansion, at 1 ns, and one of a small argument. */
static const double ENTRY_NANOSECONDS = 2.0;
/* An entry that was kept, for each vector. */
static const double KEPT_NANOSECONDS = 0.15;

typedef struct {
    const bessel *j;
    const points *omega, *r;
    const slab *kept; /* or NULL */
    vector_set v;
    size_t tile_rows, row_tiles;
    double products; /* entries times vectors */
} block_job;

static size_t tile_rows_of(const points *r)
{
    return r->count > FEW_ROWS ? TILE_ROWS : FEW_TILE_ROWS;
}

static void fill_slab(const bessel *j, const argument_run *run, const double *r_hi,
                      const double *r_lo, size_t rows, slab *a)
{
    a->rows = rows;
    a->columns = run->x.count;
    for (size_t k = 0; k < rows; k++)
        bessel_kernels(j)->bessel(bessel_data(j), (dd){r_hi[k], r_lo[k]}, run, a->entry[k]);
    for (size_t k = rows; k < SLAB_ROWS; k++)
        memset(a->entry[k], 0, size_blocks(a->columns, RUN_STEP) * RUN_STEP * sizeof(double));
}

static size_t slab_index(const points *omega, size_t row, size_t column)
{
    return row / SLAB_ROWS * size_blocks(omega->count, RUN_LENGTH) + column / RUN_LENGTH;
}

size_t block_slabs(size_t rows, size_t columns)
{
    return size_blocks(rows, SLAB_ROWS) * size_blocks(columns, RUN_LENGTH);
}

void block_keep(const bessel *j, const points *omega, const points *r, slab *kept)
{
    for (size_t n = 0; n < omega->count; n += RUN_LENGTH) {
        argument_run run;
        points_read_run(omega, n, &run.x);
        bessel_kernels(j)->prepare(&run);
        for (size_t first = 0; first < r->count && !call_cancelled(); first += tile_rows_of(r)) {
            const size_t rows = size_min(tile_rows_of(r), r->count - first);
            double r_hi[TILE_ROWS], r_lo[TILE_ROWS];
            points_read(r, first, rows, r_hi, r_lo);
            for (size_t k = 0; k < rows; k += SLAB_ROWS)
                fill_slab(j, &run, r_hi + k, r_lo + k, size_min(SLAB_ROWS, rows - k),
                          kept + slab_index(omega, first + k, n));
        }
    }
}

static void add_tile(const void *context, size_t tile, size_t thread)
{
    (void)thread;
    const block_job *job = context;
    const kernels *simd = bessel_kernels(job->j);
    const size_t first_row = tile % job->row_tiles * job->tile_rows;
    const size_t rows = size_min(job->tile_rows, job->r->count - first_row);
    const size_t first_vector = tile / job->row_tiles * BLOCK_VECTORS;
    const size_t count = size_min(BLOCK_VECTORS, job->v.count - first_vector);
    const double *in = job->v.in + first_vector * job->v.in_stride;
    double *out = job->v.out + first_vector * job->v.out_stride + first_row;

    double r_hi[TILE_ROWS], r_lo[TILE_ROWS];
    points_read(job->r, first_row, rows, r_hi, r_lo);
    _Alignas(64) double errors[BLOCK_VECTORS][TILE_ROWS]; /* of the running sums in `out` */
    memset(errors, 0, count * sizeof *errors);

    const double column_share = (double)(rows * count) / job->products;
    size_t metered = 0;
    for (size_t n = 0; n < job->omega->count; n += RUN_LENGTH) {
        if (n - metered >= METERED_COLUMNS) {
            stage_advance(column_share * (double)(n - metered));
            metered = n;
            if (call_cancelled())
                return;
        }
        argument_run run;
        if (!job->kept) {
            points_read_run(job->omega, n, &run.x);
            simd->prepare(&run);
        }
        for (size_t k = 0; k < rows; k += SLAB_ROWS) {
            slab fresh;
            if (!job->kept)
                fill_slab(job->j, &run, r_hi + k, r_lo + k, size_min(SLAB_ROWS, rows - k), &fresh);
            const slab *a =
                job->kept ? job->kept + slab_index(job->omega, first_row + k, n) : &fresh;
            const vector_set part = {in + n, job->v.in_stride, out + k, job->v.out_stride, count};
            simd->add_products(a, part, errors[0] + k, TILE_ROWS);
        }
    }
    for (size_t v = 0; v < count; v++) {
        for (size_t k = 0; k < rows; k++)
            out[v * job->v.out_stride + k] += errors[v][k];
    }
    stage_advance(column_share * (double)(job->omega->count - metered));
}

void block_add(const bessel *j, const points *omega, const points *r, const slab *kept,
               vector_set v, int threads)
{
    const double entries = (double)omega->count * (double)r->count;
    if (entries == 0.0)
        return;
    const size_t tile_rows = tile_rows_of(r);
    const size_t row_tiles = size_blocks(r->count, tile_rows);
    const size_t vector_tiles = size_blocks(v.count, BLOCK_VECTORS);
    const block_job job = {j, omega, r, kept, v, tile_rows, row_tiles, entries * (double)v.count};
    const double entry =
        kept ? KEPT_NANOSECONDS * (double)v.count : ENTRY_NANOSECONDS * (double)vector_tiles;
    threads = parallel_worth(threads, entry * entries);
    const bool dropped = parallel_drop_if_cancelled(true);
    parallel_for(row_tiles * vector_tiles, threads, add_tile, &job);
    parallel_drop_if_cancelled(dropped);
}
