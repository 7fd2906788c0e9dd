/* Fills a matrix with Bessel values, and sums with it. */
#include "method/stored/stored_block.h"

#include "method/prices.h"
#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"

size_t stored_block_rows(size_t rows, size_t columns, double bytes)
{
    return columns ? size_min(rows, matrix_rows_within(bytes, columns)) : 0;
}

/* A piece of work is a run of rows by a run of columns. An entry depends on omega r alone, so the
 * kernel that makes part of a row makes part of a column as well. */
static void fill_piece(const void *context, size_t piece, size_t thread)
{
    (void)thread;
    const stored_block *b = context;
    const kernels *simd = bessel_kernels(b->j);
    const size_t runs = size_blocks(b->omega.count, RUN_LENGTH);
    const size_t row = piece / runs * RUN_LENGTH;
    const size_t column = piece % runs * RUN_LENGTH;
    const points stored_r = points_slice(&b->r, 0, b->rows);
    argument_run r;
    point_run omega;
    points_read_run(&stored_r, row, &r.x);
    simd->prepare(&r);
    points_read_run(&b->omega, column, &omega);
    for (size_t n = 0; n < omega.count; n++) {
        _Alignas(64) double values[RUN_LENGTH];
        simd->bessel(bessel_data(b->j), (dd){omega.hi[n], omega.lo[n]}, &r, values);
        matrix_set(b->values, column + n, row, r.x.count, values);
    }
}

bool stored_block_create(stored_block *b, const bessel *j, const points *omega, const points *r,
                         double bytes, int threads)
{
    *b = (stored_block){j, *omega, *r, stored_block_rows(r->count, omega->count, bytes),
                        .values = NULL};
    if (b->rows == 0)
        return true;
    b->values = matrix_create(b->rows, omega->count, bessel_kernels(j));
    if (!b->values)
        return false;
    const size_t pieces = size_blocks(b->rows, RUN_LENGTH) * size_blocks(omega->count, RUN_LENGTH);
    const double entries = (double)b->rows * (double)omega->count;
    parallel_for(pieces, parallel_worth(threads, COST_STORING_ENTRY * entries), fill_piece, b);
    matrix_seal(b->values, 1.0); /* the bound is on the absolute error of an entry */
    return !call_cancelled();
}

double stored_block_kept_bytes(size_t rows, size_t columns)
{
    return sizeof(slab) * (double)block_slabs(rows, columns);
}

bool stored_block_keep(stored_block *b, double bytes)
{
    b->may_keep = true;
    if (b->r.count == 0 || stored_block_kept_bytes(b->r.count, b->omega.count) > bytes)
        return true;
    b->kept = memory_array(block_slabs(b->r.count, b->omega.count), sizeof(slab));
    if (b->kept)
        block_keep(b->j, &b->omega, &b->r, b->kept);
    return b->kept && !call_cancelled();
}

void stored_block_destroy(stored_block *b)
{
    memory_free(b->kept);
    matrix_destroy(b->values);
}

double stored_block_bytes(const stored_block *b)
{
    return (b->values ? matrix_bytes(b->rows, b->omega.count) : 0.0) +
           (b->kept ? stored_block_kept_bytes(b->r.count, b->omega.count) : 0.0);
}

void stored_block_add(const stored_block *b, vector_set v, int threads)
{
    if (b->rows == b->r.count && b->values) {
        matrix_add(b->values, v, threads);
        return;
    }
    if (b->values) {
        stage quick; /* the stored rows take no time beside the computed ones */
        stage_open(&quick, 0.0);
        matrix_add(b->values, v, threads);
        stage_close(&quick);
    }
    const points rest = points_slice(&b->r, b->rows, b->r.count - b->rows);
    v.out += b->rows;
    block_add(b->j, &b->omega, &rest, b->kept, v, threads);
}
