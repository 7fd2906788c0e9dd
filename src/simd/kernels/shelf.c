/* The product of a stored matrix with vectors. Each result comes from the same operations in the
 * same order, however many vectors go with it. */
#include "simd/kernels/set.h"
#include "simd/kernels/vec.h"

/* With SHELF_REGISTERS sums for each, so many vectors fill the registers: 32 in AVX-512, else 16.
 */
#define TILE_VECTORS ((size_t)(LANES == 8 ? 6 : 3))

typedef vec tile[TILE_VECTORS][SHELF_REGISTERS];

INLINE void add_column(const double *column, size_t height, const double *in, size_t in_stride,
                       size_t count, tile sums)
{
    vec c[TILE_VECTORS];
    UNROLLED (v, count)
        c[v] = splat(in[v * in_stride]);
    UNROLLED (k, height) {
        vec entry = load(column + k * LANES);
        KEEP_IN_REGISTER(entry);
        UNROLLED (v, count)
            sums[v][k] = mul_add(entry, c[v], sums[v][k]);
    }
}

/* Kahan's summation: what the total loses of a chain's sum starts the next chain. */
INLINE void end_chain(size_t height, size_t count, tile sums, tile totals)
{
    UNROLLED (v, count) {
        UNROLLED (k, height) {
            const vec before = totals[v][k];
            totals[v][k] = before + sums[v][k];
            sums[v][k] -= totals[v][k] - before;
        }
    }
}

INLINE void add_tile(const shelf *a, size_t height, vector_set v, size_t count)
{
    tile sums, totals;
    UNROLLED (u, count) {
        UNROLLED (k, height) {
            sums[u][k] = splat(0.0);
            totals[u][k] = load_within(v.out + u * v.out_stride, k * LANES, a->rows);
        }
    }
    vec(*in_memory)[SHELF_REGISTERS] = totals; /* which leaves the registers to the sums */
    KEEP_POINTER(in_memory);
    const double *column = a->entries;
    const double *in = v.in;
    for (const uint8_t *chain = a->chains;; chain++) {
#pragma GCC unroll 2
        for (const double *end = in + *chain; in < end; in++, column += height * LANES)
            add_column(column, height, in, v.in_stride, count, sums);
        if (in == v.in + a->columns)
            break;
        end_chain(height, count, sums, in_memory);
    }
    UNROLLED (u, count) {
        UNROLLED (k, height)
            store_within(v.out + u * v.out_stride, k * LANES, a->rows,
                         in_memory[u][k] + sums[u][k]);
    }
}

INLINE void add_tiles(const shelf *a, size_t height, vector_set v)
{
    size_t first = 0;
    for (; first + TILE_VECTORS <= v.count; first += TILE_VECTORS)
        add_tile(a, height, vector_set_slice(v, first, TILE_VECTORS), TILE_VECTORS);
    for (; first + 2 <= v.count; first += 2)
        add_tile(a, height, vector_set_slice(v, first, 2), 2);
    if (first < v.count)
        add_tile(a, height, vector_set_slice(v, first, 1), 1);
}

void KERNEL(add_shelf)(const shelf *a, vector_set v)
{
    _Static_assert(SHELF_REGISTERS == 4, "each height has a case");
    if (a->rows > 3 * LANES)
        add_tiles(a, 4, v);
    else if (a->rows > 2 * LANES)
        add_tiles(a, 3, v);
    else if (a->rows > LANES)
        add_tiles(a, 2, v);
    else
        add_tiles(a, 1, v);
}
