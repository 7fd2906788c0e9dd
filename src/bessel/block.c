/* A block of the Bessel matrix times vectors, entry by entry. */
#include "bessel/block.h"

#include "numeric/memory.h"
#include "numeric/parallel.h"

#include <string.h>

/* A tile's rows share the work on each run of omega, and its vectors share the Bessel values. */
enum { TILE_ROWS = 64, FEW_TILE_ROWS = 16 };

typedef struct {
    const bessel *j;
    const points *omega, *r;
    vector_set v;
    size_t tile_rows, row_tiles;
} block_job;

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

    for (size_t n = 0; n < job->omega->count; n += RUN_LENGTH) {
        argument_run run;
        points_read_run(job->omega, n, &run.x);
        simd->prepare(&run);
        for (size_t k = 0; k < rows; k += SLAB_ROWS) {
            slab a;
            fill_slab(job->j, &run, r_hi + k, r_lo + k, size_min(SLAB_ROWS, rows - k), &a);
            const vector_set part = {in + n, job->v.in_stride, out + k, job->v.out_stride, count};
            simd->add_products(&a, part, errors[0] + k, TILE_ROWS);
        }
    }
    for (size_t v = 0; v < count; v++) {
        for (size_t k = 0; k < rows; k++)
            out[v * job->v.out_stride + k] += errors[v][k];
    }
}

void block_add(const bessel *j, const points *omega, const points *r, vector_set v, int threads)
{
    const size_t tile_rows = r->count > (size_t)2 * TILE_ROWS ? TILE_ROWS : FEW_TILE_ROWS;
    const block_job job = {j, omega, r, v, tile_rows, size_blocks(r->count, tile_rows)};
    const size_t vector_tiles = size_blocks(v.count, BLOCK_VECTORS);
    const double entries = (double)omega->count * (double)r->count * (double)vector_tiles;
    parallel_for(job.row_tiles * vector_tiles, parallel_worth(threads, 2.0 * entries), add_tile,
                 &job);
}

size_t block_rows_a_second(size_t columns)
{
    return size_max(((size_t)1 << 30) / (columns + 1), RUN_LENGTH);
}
