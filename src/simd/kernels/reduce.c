/* Matrix products, maxima and totals. */
#include "simd/kernels/elementary.h"
#include "simd/kernels/set.h"

/* A tile is LANES rows by this many vectors, which fills the registers. */
#define TILE_VECTORS ((size_t)3)

/* Sums are taken in stages, so that none is long: CHAIN products in each lane, then CHAINS such
 * sums, then the lanes in pairs, and from there with compensation. BLAS adds hundreds in a row,
 * which breaks the bound. */
#define CHAIN ((size_t)8)
#define CHAINS ((size_t)4)

INLINE void add_step(const double *rows, size_t i, const vec *c, size_t count,
                     vec sums[TILE_VECTORS][LANES])
{
    UNROLLED (k, LANES) {
        vec entry = load(rows + k * RUN_LENGTH + i);
        KEEP_IN_REGISTER(entry);
        UNROLLED (v, count)
            sums[v][k] = mul_add(entry, c[v], sums[v][k]);
    }
}

/* Adds up to CHAIN steps from column `first` on to `totals`. */
INLINE void add_chain(const double *rows, size_t first, size_t columns, vector_set in, size_t count,
                      vec totals[TILE_VECTORS][LANES])
{
    const size_t end = first + CHAIN * LANES < columns ? first + CHAIN * LANES : columns;
    vec sums[TILE_VECTORS][LANES] = {0};
    vec c[TILE_VECTORS];
    size_t i = first;
    for (; i + LANES <= end; i += LANES) {
        UNROLLED (v, count)
            c[v] = load(in.in + v * in.in_stride + i);
        add_step(rows, i, c, count, sums);
    }
    if (i < end) {
        UNROLLED (v, count)
            c[v] = load_first(in.in + v * in.in_stride + i, end - i);
        add_step(rows, i, c, count, sums);
    }
    UNROLLED (v, count) {
        UNROLLED (k, LANES)
            totals[v][k] =
                first % (CHAINS * CHAIN * LANES) ? totals[v][k] + sums[v][k] : sums[v][k];
    }
}

INLINE void add_tiles(const slab *a, vector_set v, size_t count, double *errors,
                      size_t errors_stride)
{
    const size_t stage = CHAINS * CHAIN * LANES;
    for (size_t row = 0; row < a->rows; row += LANES) {
        for (size_t first = 0; first < a->columns; first += stage) {
            vec totals[TILE_VECTORS][LANES];
            add_chain(a->entry[row], first, a->columns, v, count, totals);
            for (size_t i = first + CHAIN * LANES; i < first + stage && i < a->columns;
                 i += CHAIN * LANES)
                add_chain(a->entry[row], i, a->columns, v, count, totals);

            UNROLLED (u, count) {
                double *error = errors + u * errors_stride + row;
                const vec part = lane_sums(totals[u]);
                const vec before = load_within(v.out + u * v.out_stride, row, a->rows);
                store_within(v.out + u * v.out_stride, row, a->rows, before + part);
                store(error, load(error) + sum_error(before, part, before + part));
            }
        }
    }
}

void KERNEL(add_products)(const slab *a, vector_set v, double *errors, size_t errors_stride)
{
    for (size_t first = 0; first < v.count;) {
        const vector_set part = vector_set_slice(v, first, TILE_VECTORS);
        if (part.count == TILE_VECTORS)
            add_tiles(a, part, TILE_VECTORS, errors + first * errors_stride, errors_stride);
        else
            add_tiles(a, part, 1, errors + first * errors_stride, errors_stride);
        first += part.count == TILE_VECTORS ? TILE_VECTORS : 1;
    }
}

void KERNEL(multiply)(const double *matrix, size_t size, const double *in, double *out)
{
    for (size_t i = 0; i < size; i += BUNDLE_POINTS) {
        vec sums[2][BUNDLE] = {0};
        for (size_t j = 0; j < size; j += 2) {
            UNROLLED (h, 2) {
                EACH (u)
                    sums[h][u] = mul_add(load(matrix + (j + h) * MOST_NODES + i + u * LANES),
                                         splat(in[j + h]), sums[h][u]);
            }
        }
        EACH (u)
            store_within(out, i + u * LANES, size, sums[0][u] + sums[1][u]);
    }
}

INLINE void see(vec x, vec *most, vec *poison)
{
    *most = greater((vec)((vec_bits)x & (UINT64_MAX >> 1)), *most);
    *poison = mul_add(x, splat(0.0), *poison); /* 0 x is NaN unless x is finite */
}

double KERNEL(largest)(const double *values, size_t count)
{
    vec most[BUNDLE] = {0};
    vec poison[BUNDLE] = {0};
    size_t i = 0;
    for (; i + BUNDLE_POINTS <= count; i += BUNDLE_POINTS) {
        EACH (u)
            see(load(values + i + u * LANES), most + u, poison + u);
    }
    for (; i < count; i += LANES)
        see(load_within(values, i, count), most, poison);
    const vec all = greater(greater(most[0], most[1]), greater(most[2], most[3]));
    const vec all_poison = (poison[0] + poison[1]) + (poison[2] + poison[3]);
    double largest = all[0];
    double zero = 0.0;
    UNROLLED (lane, LANES) {
        largest = all[lane] > largest ? all[lane] : largest;
        zero += all_poison[lane];
    }
    return largest + zero;
}

double KERNEL(total)(const double *c, size_t count)
{
    vec sums[BUNDLE] = {0}, errors[BUNDLE] = {0};
    for (size_t i = 0; i < count; i += BUNDLE_POINTS) {
        EACH (u) {
            const vec term = load_within(c, i + u * LANES, count);
            const vec sum = sums[u] + term;
            errors[u] += sum_error(sums[u], term, sum);
            sums[u] = sum;
        }
    }
    for (size_t u = 1; u < BUNDLE; u++) {
        const vec sum = sums[0] + sums[u];
        errors[0] += errors[u] + sum_error(sums[0], sums[u], sum);
        sums[0] = sum;
    }
    dd total = dd_of(0.0);
    UNROLLED (lane, LANES) {
        const dd sum = dd_sum(total.hi, sums[0][lane]);
        total = (dd){sum.hi, total.lo + (sum.lo + errors[0][lane])};
    }
    return total.hi + total.lo;
}
