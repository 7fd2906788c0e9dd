/* Quadrature of the four polynomials that a spline is made of, over many spans at once. */
#include "simd/kernels/set.h"
#include "simd/kernels/vec.h"

void KERNEL(weigh_spans)(const span_nodes *nodes, const double *values, span_weights *out)
{
    for (size_t i = 0; i < RUN_STEP; i += LANES) {
        const vec start = load(nodes->start + i);
        const vec length = load(nodes->length + i);
        vec left = splat(0.0), right = left, lead = left, trail = left;
        for (size_t j = 0, at = i; j < nodes->count; j++, at += RUN_STEP) {
            const vec term = load(values + at) * load(nodes->weights + at);
            const vec t = mul_add(length, splat(nodes->places[j]), start);
            const vec u = 1.0 - t;
            const vec to_left = u * term, to_right = t * term;
            left += to_left;
            right += to_right;
            lead = mul_add(t * u, to_left, lead);
            trail = mul_add(-(t * u), to_right, trail);
        }
        store(out->parts[0] + i, left);
        store(out->parts[1] + i, right);
        store(out->parts[2] + i, lead);
        store(out->parts[3] + i, trail);
    }
}

/* Adds whole registers of rows, from number `v` on. */
INLINE void add_lanes(const span_weights *rows, size_t width, size_t v, size_t part,
                      const size_t *intervals, size_t count, double *out)
{
    for (size_t first = 0; first < count; first += LANES) {
        vec terms[LANES]; /* first by row, then by span */
        UNROLLED (u, LANES)
            terms[u] = load(rows[v + u].parts[part] + first) * load(rows[v + u].factors + first);
        transpose(terms);
        UNROLLED (i, LANES) {
            if (first + i < count) {
                double *to = out + intervals[first + i] * width + v;
                store(to, load(to) + terms[i]);
            }
        }
    }
}

/* The last rows go one by one, since a load would wait for the masked store before it. */
void KERNEL(add_spans)(const span_weights *rows, size_t width, size_t part, const size_t *intervals,
                       size_t count, double *out)
{
    size_t v = 0;
    for (; v + LANES <= width; v += LANES)
        add_lanes(rows, width, v, part, intervals, count, out);
    for (; v < width; v++) {
        for (size_t i = 0; i < count; i++)
            out[intervals[i] * width + v] += rows[v].parts[part][i] * rows[v].factors[i];
    }
}
