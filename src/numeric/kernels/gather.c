/* A corner's results on their way from the FFT: gathered under the window, and weighted. */
#include "numeric/kernels/footprint.h"
#include "numeric/kernels/set.h"

#define RECORD_VECTORS (RECORD_LENGTH / LANES)

/* Records come from the second cache, and rows ascend. */
enum { RECORDS_AHEAD = 64 };

/* parts[c] is, for each point, the windowed sum of the records' component c. LANES points at a
 * time make eight independent sums, and a square to transpose. */
INLINE void sum_records(const footprint *f, size_t width, const double *records,
                        vec parts[RECORD_LENGTH][BUNDLE])
{
    for (size_t u = 0; u < BUNDLE; u++) {
        const double *from[LANES];
        vec sums[RECORD_VECTORS][LANES];
        UNROLLED (p, LANES) {
            from[p] = records + RECORD_LENGTH * f->cell[u * LANES + p];
            __builtin_prefetch(from[p] + (size_t)RECORD_LENGTH * RECORDS_AHEAD);
            __builtin_prefetch(from[p] + (size_t)RECORD_LENGTH * (RECORDS_AHEAD + 1));
            UNROLLED (v, RECORD_VECTORS)
                sums[v][p] = splat(0.0);
        }
        UNROLLED (j, MOST_WIDTH) { /* unrolled, every address is a register and a constant */
            if (j == width)
                break;
            UNROLLED (p, LANES) {
                const vec value = splat(f->value[j][u * LANES + p]);
                UNROLLED (v, RECORD_VECTORS)
                    sums[v][p] =
                        mul_add(value, load(from[p] + RECORD_LENGTH * j + v * LANES), sums[v][p]);
            }
        }
        UNROLLED (v, RECORD_VECTORS) {
            transpose(sums[v]);
            UNROLLED (c, LANES)
                parts[v * LANES + c][u] = sums[v][c];
        }
    }
}

/* What the terms of a bundle of rows have in common. */
typedef struct {
    vec r[BUNDLE], inverse_r[BUNDLE], angle[BUNDLE];
    size_t series_terms;
} row_bundle;

/* Adds term m to `total`. Real sequences a and b went through the FFT as a + ib. If that gave P at
 * the cell and Q at minus the cell, then 2A = P + conj Q and 2iB = P - conj Q. */
INLINE void add_term(const row_weights *weights, size_t m, const row_bundle *rows,
                     vec parts[RECORD_LENGTH][BUNDLE], vec total[BUNDLE])
{
    vec angle[BUNDLE], inverse_z[BUNDLE], modulus[BUNDLE], cosine[BUNDLE], sine[BUNDLE];
    EACH (u) {
        angle[u] = mul_add(rows->r[u], splat(weights->drift[m]), rows->angle[u]);
        inverse_z[u] = rows->inverse_r[u] * weights->inverse_omega[m];
    }
    modulus_and_phase(weights->far, rows->series_terms, inverse_z, modulus, angle);
    cos_sin_pi(angle, cosine, sine);

    vec(*pair)[BUNDLE] = parts + 4 * (m / 2); /* Re P, Im P, Re Q, Im Q */
    EACH (u) {
        const vec re = m % 2 ? pair[1][u] + pair[3][u] : pair[0][u] + pair[2][u];
        const vec im = m % 2 ? pair[2][u] - pair[0][u] : pair[1][u] - pair[3][u];
        total[u] = mul_add(modulus[u] * (0.5 * weights->factor[m]),
                           mul_add(cosine[u], re, -(sine[u] * im)), total[u]);
    }
}

void KERNEL(gather)(const window *w, cell_map map, const point_run *r, const row_weights *weights,
                    const double *records, double first, double *out)
{
    row_bundle rows; /* the first term has the least omega */
    rows.series_terms = expansion_terms(weights->far, r->hi[0] / weights->inverse_omega[0]);

    for (size_t i = 0; i < r->count; i += BUNDLE_POINTS) {
        footprint f;
        vec parts[RECORD_LENGTH][BUNDLE];
        find_footprint(w, map, r, i, first, &f);
        sum_records(&f, w->width, records, parts);

        vec scale[BUNDLE], total[BUNDLE] = {0};
        EACH (u) {
            const vec_dd point = run_point(r, i + u * LANES);
            scale[u] = inverse_root(point.hi);
            rows.r[u] = point.hi;
            rows.inverse_r[u] = reciprocal(point.hi);
            rows.angle[u] = reduce_turns(times(point, weights->centre)) + weights->far->turn;
        }
        for (size_t m = 0; m < weights->terms; m++)
            add_term(weights, m, &rows, parts, total);

        if (weights->spread) {
            vec square[BUNDLE], factor[BUNDLE];
            EACH (u) {
                const vec x = rows.r[u] * weights->spread_scale;
                square[u] = x * x;
            }
            polynomial(weights->spread->inverse, weights->spread->inverse_terms, square, factor);
            EACH (u)
                scale[u] *= factor[u];
        }
        EACH (u) {
            const size_t k = i + u * LANES;
            store_within(out, k, r->count,
                         mul_add(total[u], scale[u], load_within(out, k, r->count)));
        }
    }
}
