/* A band's points: their places in its cells, their windows, and spreading and gathering. */
#include "simd/kernels/footprint.h"
#include "simd/kernels/set.h"

/* log(1 + x) = x - x^2 / 2 + x^3 times this series, whose next term adds 1e-25 at x = 2^-8. */
enum { LOG_TERMS = 7 };
static const double LOG_SERIES[LOG_TERMS] = {1.0 / 3.0, -1.0 / 4.0, 1.0 / 5.0, -1.0 / 6.0,
                                             1.0 / 7.0, -1.0 / 8.0, 1.0 / 9.0};

/* A load that overlaps a recent store in part must wait for it. So spreading takes its points from
 * this many stretches of the list in turn. */
enum { STREAMS = 8 };

/* a + b, where a is 0 or the larger. */
INLINE vec_dd ordered_sum(vec_dd a, vec_dd b)
{
    const vec hi = a.hi + b.hi;
    return (vec_dd){hi, (b.hi - (hi - a.hi)) + (a.lo + b.lo)};
}

void KERNEL(band_place)(const log_table *table, dd scale, dd density, point_run *x)
{
    for (size_t i = 0; i < x->count; i += BUNDLE_POINTS) {
        vec_dd rest[BUNDLE], whole[BUNDLE];
        vec rounded[BUNDLE], series[BUNDLE];
        EACH (u) {
            const vec_dd y = times(run_point(x, i + u * LANES), scale);
            const vec_bits k =
                (vec_bits)mul_add(y.hi, splat(LOG_STEPS), splat(ROUNDER - LOG_STEPS)) & UINT32_MAX;
            const vec inverse = look_up(table->inverse, k);
            whole[u] = (vec_dd){look_up(table->log_hi, k), look_up(table->log_lo, k)};
            const vec product = y.hi * inverse;
            const vec low = mul_add(y.lo, inverse, product_error(y.hi, inverse, product));
            rest[u] = (vec_dd){product - 1.0, low};
            rounded[u] = rest[u].hi + low;
        }
        polynomial(LOG_SERIES, LOG_TERMS, rounded, series);
        EACH (u) {
            const vec half = -0.5 * rest[u].hi;
            const vec second = half * rest[u].hi;
            const vec second_low =
                mul_add(-rest[u].hi, rest[u].lo, product_error(half, rest[u].hi, second));
            const vec third = rounded[u] * rounded[u] * rounded[u] * series[u];
            const vec_dd small = ordered_sum(rest[u], (vec_dd){second, second_low + third});
            const vec hi = whole[u].hi + small.hi;
            const vec lo = sum_error(whole[u].hi, small.hi, hi) + (whole[u].lo + small.lo);
            const vec sum = hi + lo;
            const vec_dd place = times((vec_dd){sum, lo - (sum - hi)}, density);
            store(x->hi + i + u * LANES, place.hi);
            store(x->lo + i + u * LANES, place.lo);
        }
    }
}

void KERNEL(band_windows)(const window *w, const point_run *places, window_list list)
{
    footprint f;
    memset(f.value + w->width, 0, (MOST_WIDTH - w->width) * sizeof *f.value);
    for (size_t i = 0; i < list.count; i += BUNDLE_POINTS) {
        find_footprint(w, (cell_map){0.0, {1.0, 0.0}}, places, i, 0.0, &f);
        for (size_t p = 0; p < BUNDLE_POINTS && i + p < list.count; p += LANES) {
            const size_t left = list.count - (i + p);
            double *values = list.values + (i + p) * list.stride;
            for (size_t j = 0; j < list.stride; j += LANES) {
                vec square[LANES];
                UNROLLED (lane, LANES)
                    square[lane] = load(f.value[j + lane] + p);
                transpose(square);
                UNROLLED (lane, LANES) {
                    if (lane < left && LANES <= WINDOW_STEP)
                        store(values + lane * list.stride + j, square[lane]);
                    else if (lane < left)
                        store_within(values + lane * list.stride, j, list.stride, square[lane]);
                }
            }
        }
        for (size_t p = 0; p < BUNDLE_POINTS && i + p < list.count; p++)
            list.cell[i + p] = (uint32_t)f.cell[p];
    }
}

/* Calls `function` with the list's stride as a constant, so that its loops unroll. */
_Static_assert(MOST_WIDTH == 6 * WINDOW_STEP, "each stride needs a case");
#define WITH_STRIDE(function, list, ...)                                                           \
    ((list).stride == 4    ? function(4, list, __VA_ARGS__)                                        \
     : (list).stride == 8  ? function(8, list, __VA_ARGS__)                                        \
     : (list).stride == 12 ? function(12, list, __VA_ARGS__)                                       \
     : (list).stride == 16 ? function(16, list, __VA_ARGS__)                                       \
     : (list).stride == 20 ? function(20, list, __VA_ARGS__)                                       \
                           : function(24, list, __VA_ARGS__))

#define EACH_PART(j, stride) UNROLLED (j, ((stride) + LANES - 1) / LANES)

INLINE void spread_list(size_t stride, window_list list, const double *c, uint32_t first,
                        double *cells)
{
    const size_t step = (list.count + STREAMS - 1) / STREAMS;
    for (size_t start = 0; start < step; start++) {
        for (size_t i = start; i < list.count; i += step) {
            const vec weight = splat(c[i]);
            double *to = cells + (uint32_t)(list.cell[i] - first);
            EACH_PART(j, stride)
            {
                const vec value = load_within(list.values + i * stride, j * LANES, stride);
                store(to + j * LANES, mul_add(weight, value, load(to + j * LANES)));
            }
        }
    }
}

/* By Kahan's summation. */
static void spread_carefully(window_list list, const double *c, uint32_t first, double *cells,
                             double *errors)
{
    const size_t step = (list.count + STREAMS - 1) / STREAMS;
    for (size_t start = 0; start < step; start++) {
        for (size_t i = start; i < list.count; i += step) {
            const size_t cell = (uint32_t)(list.cell[i] - first);
            for (size_t j = 0; j < list.stride; j += LANES) {
                const vec value = load_within(list.values + i * list.stride, j, list.stride);
                const vec term = mul_add(splat(c[i]), value, load(errors + cell + j));
                const vec before = load(cells + cell + j);
                const vec after = before + term;
                store(cells + cell + j, after);
                store(errors + cell + j, term - (after - before));
            }
        }
    }
}

void KERNEL(band_spread)(window_list list, const double *c, uint32_t first, double *cells,
                         double *errors)
{
    if (errors)
        spread_carefully(list, c, first, cells, errors);
    else
        WITH_STRIDE(spread_list, list, c, first, cells);
}

INLINE void gather_list(size_t stride, window_list list, const double *cells, uint32_t first,
                        double *out)
{
    for (size_t i = 0; i < list.count; i += LANES) {
        vec sums[LANES];
        UNROLLED (lane, LANES) {
            const size_t point = i + lane < list.count ? i + lane : i;
            const double *from = cells + (uint32_t)(list.cell[point] - first);
            const double *values = list.values + point * stride;
            sums[lane] = splat(0.0);
            EACH_PART(j, stride)
            sums[lane] =
                mul_add(load_within(values, j * LANES, stride), load(from + j * LANES), sums[lane]);
        }
        store_within(out, i, list.count, load_within(out, i, list.count) + lane_sums(sums));
    }
}

void KERNEL(band_gather)(window_list list, const double *cells, uint32_t first, double *out)
{
    WITH_STRIDE(gather_list, list, cells, first, out);
}
