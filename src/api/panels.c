/* The inner loop of Python's `plan.at`: Chebyshev interpolation on panels. fasthankel/_elsewhere.py
 * lays the panels out, and splits those that this finds too wide. */
#include "api/front.h"

#include "numeric/memory.h"
#include "simd/kernels.h"

#include <math.h>

_Static_assert((int)FRONT_PANEL_NODES == (int)BARYCENTRIC_NODES, "the kernel takes one panel");
enum { NODES = FRONT_PANEL_NODES };

/* A panel is resolved if this many of its last Chebyshev coefficients are negligible. */
enum { LAST_TERMS = 4 };

/* Beside a panel's own largest value, this much is negligible. */
#define OWN_SHARE 1e-12

/* A panel whose ends have at most this ratio resolves any power of k. A wider one is not judged
 * against the peak of all, so that a steep result keeps its digits where it is small. */
#define NARROW_RATIO 8.5

typedef enum { UNSEEN, RESOLVED, UNRESOLVED } verdict;

typedef struct {
    front_panels panels;
    const kernels *simd;
    /* Weights on a panel's values for its last coefficients. The first are the barycentric ones. */
    double last[LAST_TERMS][NODES];
    verdict *verdicts; /* on one vector, by panel */
} reader;

static void weigh(reader *r)
{
    for (int term = 0; term < LAST_TERMS; term++) {
        for (int i = 0; i < NODES; i++) {
            const double share = (i == 0 || i == NODES - 1 ? 0.5 : 1.0) / (NODES - 1);
            r->last[term][i] = (i % 2 ? -share : share) * cos(M_PI * term * i / (NODES - 1));
        }
    }
}

static verdict judge(const reader *r, const double *nodes, const double *values, double peak)
{
    double rest = 0.0;
    for (int term = 0; term < LAST_TERMS; term++) {
        double sum = 0.0;
#pragma omp simd reduction(+ : sum)
        for (int i = 0; i < NODES; i++)
            sum += r->last[term][i] * values[i];
        rest += fabs(sum);
    }
    if (nodes[NODES - 1] <= NARROW_RATIO * nodes[0] && rest <= r->panels.peak_share * peak)
        return RESOLVED;
    return rest <= OWN_SHARE * r->simd->largest(values, NODES) ? RESOLVED : UNRESOLVED;
}

/* The first node of the point's panel. */
static size_t find_panel(const front_panels *p, double point)
{
    size_t first = 0;
    for (size_t count = p->count; count > 1; count -= count / 2) {
        const size_t middle = first + count / 2 * NODES;
        first = p->nodes[middle] <= point ? middle : first;
    }
    return first;
}

static double on_node(const double *nodes, const double *values, double point)
{
    for (int i = 0; i < NODES; i++) {
        if (nodes[i] == point)
            return values[i];
    }
    return NAN;
}

/* Of at most RUN_LENGTH points. */
static void read_run(const reader *r, const double *values, double peak, const double *points,
                     size_t count, double *out)
{
    size_t firsts[RUN_LENGTH];
    for (size_t i = 0; i < count; i++)
        firsts[i] = find_panel(&r->panels, points[i]);
    r->simd->barycentric(r->last[0], r->panels.nodes, values, firsts, points, count, out);
    for (size_t i = 0; i < count; i++) {
        verdict *v = &r->verdicts[firsts[i] / NODES];
        if (*v == UNSEEN)
            *v = judge(r, r->panels.nodes + firsts[i], values + firsts[i], peak);
        if (*v == UNRESOLVED || !isfinite(out[i]))
            out[i] = on_node(r->panels.nodes + firsts[i], values + firsts[i], points[i]);
    }
}

hankel_status front_interpolate(front_panels panels, const double *values, size_t vectors,
                                const double *points, size_t count, double *out)
{
    reader r = {panels, kernels_select(), .verdicts = memory_zeroed(panels.count, sizeof(verdict))};
    const hankel_status status = !r.simd      ? HANKEL_INVALID
                                 : r.verdicts ? HANKEL_OK
                                              : HANKEL_NO_MEMORY;
    weigh(&r);
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
        const double *own = values + v * panels.count * NODES;
        const double peak = r.simd->largest(own, panels.count * NODES);
        for (size_t p = 0; p < panels.count; p++)
            r.verdicts[p] = UNSEEN;
        for (size_t i = v * count, end = i + count; i < end; i += RUN_LENGTH)
            read_run(&r, own, peak, points + i, size_min(RUN_LENGTH, end - i), out + i);
    }
    memory_free(r.verdicts);
    return status;
}
