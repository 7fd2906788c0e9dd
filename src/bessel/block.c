/* A block of the Bessel matrix times vectors, entry by entry. */
#include "bessel/block.h"

#include "numeric/memory.h"
#include "numeric/parallel.h"

/* A tile's rows share the work on each run of omega, and its vectors share the Bessel values. */
enum { TILE_ROWS = 64, FEW_TILE_ROWS = 16, TILE_VECTORS = 32 };

typedef struct {
    const bessel *j;
    const points *omega, *r;
    vectors v;
    size_t tile_rows, row_tiles;
} block_job;

static void add_tile(const void *context, size_t tile, size_t thread)
{
    (void)thread;
    const block_job *job = context;
    const kernels *simd = bessel_kernels(job->j);
    const size_t first_row = tile % job->row_tiles * job->tile_rows;
    const size_t rows = size_min(job->tile_rows, job->r->count - first_row);
    const size_t first_vector = tile / job->row_tiles * TILE_VECTORS;
    const size_t count = size_min(TILE_VECTORS, job->v.count - first_vector);
    const double *in = job->v.in + first_vector * job->v.in_stride;
    double *out = job->v.out + first_vector * job->v.out_stride + first_row;

    double r_hi[TILE_ROWS], r_lo[TILE_ROWS];
    points_read(job->r, first_row, rows, r_hi, r_lo);
    double errors[TILE_VECTORS][TILE_ROWS]; /* of the running sums in `out` */
    for (size_t v = 0; v < count; v++) {
        for (size_t k = 0; k < rows; k++)
            errors[v][k] = 0.0;
    }

    for (size_t n = 0; n < job->omega->count; n += RUN_LENGTH) {
        argument_run run;
        points_read_run(job->omega, n, &run.x);
        simd->prepare(&run);
        for (size_t k = 0; k < rows; k++) {
            _Alignas(64) double values[RUN_LENGTH];
            double parts[TILE_VECTORS];
            simd->bessel(bessel_data(job->j), (dd){r_hi[k], r_lo[k]}, &run, values);
            simd->dots(values, in + n, job->v.in_stride, count, run.x.count, parts);
            for (size_t v = 0; v < count; v++) {
                const dd sum = dd_sum(out[v * job->v.out_stride + k], parts[v]);
                out[v * job->v.out_stride + k] = sum.hi;
                errors[v][k] += sum.lo;
            }
        }
    }
    for (size_t v = 0; v < count; v++) {
        for (size_t k = 0; k < rows; k++)
            out[v * job->v.out_stride + k] += errors[v][k];
    }
}

void block_add(const bessel *j, const points *omega, const points *r, vectors v, int threads)
{
    const size_t tile_rows = r->count > (size_t)2 * TILE_ROWS ? TILE_ROWS : FEW_TILE_ROWS;
    const block_job job = {j, omega, r, v, tile_rows, size_blocks(r->count, tile_rows)};
    const size_t vector_tiles = size_blocks(v.count, TILE_VECTORS);
    const double entries = (double)omega->count * (double)r->count * (double)vector_tiles;
    parallel_for(job.row_tiles * vector_tiles, parallel_worth(threads, 2.0 * entries), add_tile,
                 &job);
}
