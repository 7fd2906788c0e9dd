/* A corner's coefficients on their way to the FFT: weighted, spread, and packed in pairs. */
#include "simd/kernels/footprint.h"
#include "simd/kernels/set.h"

void KERNEL(weigh)(const term_basis *basis, size_t first, const point_run *omega, const double *c,
                   term_run *weights)
{
    const double *nodes = basis->nodes + first;
    for (size_t i = 0; i < omega->count; i += BUNDLE_POINTS) {
        vec y[BUNDLE], common[BUNDLE];
        EACH (u) {
            const vec root = inverse_root(load(omega->hi + i + u * LANES));
            y[u] = mul_add(root, root, splat(-basis->middle)) * basis->stretch;
            common[u] = root * load_within(c, i + u * LANES, omega->count);
        }
        for (size_t m = 0; m < basis->count; m++) {
            if (m < first || m >= first + PASS_TERMS) {
                EACH (u)
                    common[u] *= y[u] - basis->nodes[m];
            }
        }
        EACH (u) {
            const size_t k = i + u * LANES;
            vec low = common[u];
            vec high = splat(0.0);
            if (first + 2 < basis->count) {
                low *= (y[u] - nodes[2]) * (y[u] - nodes[3]);
                high = common[u] * ((y[u] - nodes[0]) * (y[u] - nodes[1]));
            }
            store(weights->term[0] + k, low * (y[u] - nodes[1]));
            store(weights->term[1] + k, low * (y[u] - nodes[0]));
            store(weights->term[2] + k, high * (y[u] - nodes[3]));
            store(weights->term[3] + k, high * (y[u] - nodes[2]));
        }
    }
}

/* With the terms interleaved, every store is to a whole cell, and the next point's loads can be
 * forwarded from it. */
typedef double cell __attribute__((vector_size(PASS_TERMS * sizeof(double)), may_alias));

void KERNEL(spread)(const window *w, cell_map map, const point_run *omega, const term_run *weights,
                    double first, double *cells)
{
    const size_t width = w->width;
    for (size_t i = 0; i < omega->count; i += BUNDLE_POINTS) {
        footprint f;
        find_footprint(w, map, omega, i, first, &f);
        for (size_t p = 0; p < BUNDLE_POINTS && i + p < omega->count; p++) {
            const cell terms = {weights->term[0][i + p], weights->term[1][i + p],
                                weights->term[2][i + p], weights->term[3][i + p]};
            cell *to = (cell *)cells + f.cell[p];
#pragma GCC unroll 4
            for (size_t j = 0; j < width; j++)
                to[j] += terms * f.value[j][p];
        }
    }
}

void KERNEL(unzip)(const double *cells, size_t count, term_run *weights)
{
    for (size_t i = 0; i < count; i += LANES) {
        vec halves[2][2]; /* the even terms and the odd ones, of each half of the cells */
        UNROLLED (h, 2) {
            const vec a = load(cells + PASS_TERMS * i + 2 * h * LANES);
            const vec b = load(cells + PASS_TERMS * i + (2 * h + 1) * LANES);
            halves[0][h] = SHUFFLE(a, b, UNZIP_EVEN);
            halves[1][h] = SHUFFLE(a, b, UNZIP_ODD);
        }
        UNROLLED (m, 2) {
            store(weights->term[m] + i, SHUFFLE(halves[m][0], halves[m][1], UNZIP_EVEN));
            store(weights->term[m + 2] + i, SHUFFLE(halves[m][0], halves[m][1], UNZIP_ODD));
        }
    }
}

void KERNEL(pack)(const window *w, double first, double scale, const term_run *weights,
                  size_t count, double *const pairs[2])
{
    for (size_t i = 0; i < count; i += BUNDLE_POINTS) {
        vec square[BUNDLE], factor[BUNDLE];
        EACH (u) {
            const vec x = (LANE_NUMBERS + (first + (double)(ptrdiff_t)(i + u * LANES))) * scale;
            square[u] = x * x;
        }
        polynomial(w->inverse, w->inverse_terms, square, factor);
        for (size_t p = 0; p < 2 && pairs[p]; p++) {
            EACH (u) {
                const size_t k = i + u * LANES;
                const vec re = factor[u] * load_within(weights->term[2 * p], k, count);
                const vec im = factor[u] * load_within(weights->term[2 * p + 1], k, count);
                store_within(pairs[p], 2 * k, 2 * count, SHUFFLE(re, im, ZIP_LOW));
                store_within(pairs[p], 2 * k + LANES, 2 * count, SHUFFLE(re, im, ZIP_HIGH));
            }
        }
    }
}
