/* A corner's results on their way from the FFT: gathered under the window, and weighted. */
#include "simd/kernels/footprint.h"
#include "simd/kernels/set.h"

#define RECORD_VECTORS (RECORD_LENGTH / LANES)

/* Records come from the second cache, and rows ascend. */
enum { RECORDS_AHEAD = 64 };

/* What a bundle of rows multiplies each component of a record by. */
typedef struct {
    vec component[BUNDLE][RECORD_LENGTH];
} record_weights;

/* What the terms of a bundle of rows have in common. */
typedef struct {
    vec r[BUNDLE], inverse_r[BUNDLE], angle[BUNDLE], scale[BUNDLE];
    size_t series_terms;
} row_bundle;

INLINE void start_rows(const row_weights *weights, const point_run *r, size_t i, row_bundle *rows)
{
    vec square[BUNDLE];
    EACH (u) {
        const vec_dd point = run_point(r, i + u * LANES);
        const vec x = point.hi * weights->spread_scale;
        square[u] = x * x;
        rows->r[u] = point.hi;
        rows->inverse_r[u] = reciprocal(point.hi);
        rows->angle[u] = reduce_turns(times(point, weights->centre)) + weights->far->turn;
        rows->scale[u] = 0.5 * inverse_root(point.hi);
    }
    if (weights->spread) {
        vec factor[BUNDLE];
        polynomial(weights->spread->inverse, weights->spread->inverse_terms, square, factor);
        EACH (u)
            rows->scale[u] *= factor[u];
    }
}

/* Half of term m's weight. */
INLINE void weigh_term(const row_weights *weights, size_t m, const row_bundle *rows, vec re[BUNDLE],
                       vec im[BUNDLE])
{
    vec angle[BUNDLE], inverse_z[BUNDLE], modulus[BUNDLE];
    EACH (u) {
        angle[u] = mul_add(rows->r[u], splat(weights->drift[m]), rows->angle[u]);
        inverse_z[u] = rows->inverse_r[u] * weights->inverse_omega[m];
    }
    modulus_and_phase(weights->far, rows->series_terms, inverse_z, modulus, angle);
    cos_sin_pi(angle, re, im);
    EACH (u) {
        const vec size = modulus[u] * (rows->scale[u] * weights->factor[m]);
        re[u] *= size;
        im[u] *= size;
    }
}

/* Real sequences a and b went through the FFT as a + ib. If that gave P at the cell and Q at minus
 * the cell, then 2A = P + conj Q and 2iB = P - conj Q; a record has Re P, Im P, Re Q, Im Q. */
static void weigh_records(const row_weights *weights, const point_run *r, size_t i,
                          size_t series_terms, record_weights *result)
{
    row_bundle rows;
    rows.series_terms = series_terms;
    start_rows(weights, r, i, &rows);
    for (size_t m = 0; m < weights->terms; m += 2) {
        vec re[2][BUNDLE], im[2][BUNDLE];
        for (size_t half = 0; half < 2; half++)
            weigh_term(weights, m + half, &rows, re[half], im[half]);
        EACH (u) {
            vec *pair = result->component[u] + 2 * m;
            pair[0] = re[0][u] + im[1][u];
            pair[1] = re[1][u] - im[0][u];
            pair[2] = re[0][u] - im[1][u];
            pair[3] = re[1][u] + im[0][u];
            if (weights->terms == 2)
                memcpy(pair + 4, pair, 4 * sizeof *pair);
        }
    }
}

/* What each half of the records gives in LANES rows, which make eight independent sums, and squares
 * to transpose. */
INLINE void gather_rows(const footprint *f, size_t first, size_t width, const double *records,
                        const vec weights[RECORD_LENGTH], vec halves[2])
{
    const double *from[LANES];
    vec sums[RECORD_VECTORS][LANES] = {0};
    UNROLLED (p, LANES) {
        from[p] = records + RECORD_LENGTH * f->cell[first + p];
        __builtin_prefetch(from[p] + RECORD_LENGTH * RECORDS_AHEAD);
        __builtin_prefetch(from[p] + RECORD_LENGTH * (RECORDS_AHEAD + 1));
    }
    const double *values = f->value[0] + first;
    for (size_t j = 0; j < width; j++, values += BUNDLE_POINTS) {
        KEEP_POINTER(values);
        UNROLLED (p, LANES) {
            const vec value = splat(values[p]);
            UNROLLED (v, RECORD_VECTORS)
                sums[v][p] =
                    mul_add(value, load(from[p] + RECORD_LENGTH * j + v * LANES), sums[v][p]);
        }
    }
    halves[0] = halves[1] = splat(0.0);
    UNROLLED (v, RECORD_VECTORS) {
        transpose(sums[v]);
        UNROLLED (c, LANES) {
            vec *half = halves + (v * LANES + c) / (RECORD_LENGTH / 2);
            *half = mul_add(sums[v][c], weights[v * LANES + c], *half);
        }
    }
}

INLINE void add_to(double *out, size_t i, size_t count, vec part)
{
    store_within(out, i, count, load_within(out, i, count) + part);
}

void KERNEL(gather)(const window *w, cell_map map, const point_run *r, const row_weights *weights,
                    double first, vector_set v)
{
    /* The first term has the least omega. */
    const size_t series_terms = expansion_terms(weights->far, r->hi[0] / weights->inverse_omega[0]);
    const size_t sharing = PASS_TERMS / weights->terms; /* vectors to a record */

    for (size_t i = 0; i < r->count; i += BUNDLE_POINTS) {
        for (size_t n = 0; n < v.count; n++) {
            for (size_t k = i; k < i + BUNDLE_POINTS; k += RECORD_LENGTH)
                __builtin_prefetch(v.out + n * v.out_stride + k, 1);
        }
        footprint f;
        record_weights factors;
        find_footprint(w, map, r, i, first, &f);
        weigh_records(weights, r, i, series_terms, &factors);
        for (size_t n = 0; n < v.count; n += sharing) {
            double *out = v.out + n * v.out_stride;
            for (size_t u = 0; u < BUNDLE; u++) {
                const size_t k = i + u * LANES;
                vec halves[2];
                gather_rows(&f, u * LANES, w->width, v.in + n * v.in_stride, factors.component[u],
                            halves);
                add_to(out, k, r->count, sharing == 1 ? halves[0] + halves[1] : halves[0]);
                if (sharing == 2 && n + 1 < v.count)
                    add_to(out + v.out_stride, k, r->count, halves[1]);
            }
        }
    }
}
