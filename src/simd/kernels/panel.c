/* Polynomials at the points of one panel, for the weights of other kernels' means. */
#include "simd/kernels/set.h"
#include "simd/kernels/vec.h"

#define REGISTERS (PANEL_NODES / LANES)

void KERNEL(add_lagrange)(const double *nodes, const double *barycentric, const double *x,
                          const double *weights, double *sums)
{
    vec own[REGISTERS];
    UNROLLED (u, REGISTERS)
        own[u] = load(sums + u * LANES);
    for (size_t i = 0; i < PANEL_NODES; i += LANES) {
        vec terms[LANES][REGISTERS], totals[LANES] = {0};
        UNROLLED (p, LANES) {
            UNROLLED (u, REGISTERS) { /* the tiny shift is for an x that is a node */
                terms[p][u] =
                    load(barycentric + u * LANES) / (x[i + p] - load(nodes + u * LANES) + 0x1p-500);
                totals[p] += terms[p][u];
            }
        }
        const vec factors = load(weights + i) / lane_sums(totals);
        UNROLLED (p, LANES) {
            UNROLLED (u, REGISTERS)
                own[u] = mul_add(terms[p][u], splat(factors[p]), own[u]);
        }
    }
    UNROLLED (u, REGISTERS)
        store(sums + u * LANES, own[u]);
}

/* Near a pole the cosine has lost the angle's digits. There the recurrence is on the differences
 * between degrees, with 1 - |cos| from the sine. */
INLINE void near_pole(size_t degree, double excess, const double *cosines, const double *sines,
                      vec now[REGISTERS])
{
    vec gap[REGISTERS], step[REGISTERS];
    UNROLLED (u, REGISTERS) {
        const vec cosine = load(cosines + u * LANES), sine = load(sines + u * LANES);
        gap[u] = sine * sine / (1.0 + greater(cosine, -cosine));
        step[u] = -gap[u];
        now[u] = 1.0 - gap[u];
    }
    for (size_t n = 1; n < degree; n++) {
        const double back = (double)n / ((double)n + 2.0 * excess);
        UNROLLED (u, REGISTERS) {
            step[u] = mul_add(gap[u] * (-1.0 - back), now[u], back * step[u]);
            now[u] += step[u];
        }
    }
    UNROLLED (u, REGISTERS)
        now[u] = degree % 2 ? SELECT(load(cosines + u * LANES) < 0.0, -now[u], now[u]) : now[u];
}

INLINE void inside(size_t degree, double excess, const double *cosines, vec now[REGISTERS])
{
    vec before[REGISTERS];
    UNROLLED (u, REGISTERS) {
        before[u] = splat(1.0);
        now[u] = load(cosines + u * LANES);
    }
    for (size_t n = 1; n < degree; n++) {
        const double back = (double)n / ((double)n + 2.0 * excess);
        UNROLLED (u, REGISTERS) {
            const vec next =
                mul_add(load(cosines + u * LANES) * (1.0 + back), now[u], -back * before[u]);
            before[u] = now[u];
            now[u] = next;
        }
    }
}

void KERNEL(gegenbauer)(size_t degree, double excess, const double *cosines, const double *sines,
                        double *out)
{
    if (degree == 0)
        return;
    vec values[REGISTERS];
    if (fabs(cosines[PANEL_NODES / 2]) < 0.5)
        inside(degree, excess, cosines, values);
    else
        near_pole(degree, excess, cosines, sines, values);
    UNROLLED (u, REGISTERS)
        store(out + u * LANES, load(out + u * LANES) * values[u]);
}
