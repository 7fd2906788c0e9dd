/* The points on one side of a Bessel sum. */
#include "bessel/points.h"

#include "numeric/memory.h"

#include <string.h>

points points_listed(const double *hi, const double *lo, size_t count)
{
    return (points){.count = count, .hi = hi, .lo = lo};
}

points points_even(dd step, dd offset, size_t count, const kernels *simd)
{
    return (points){.count = count, .scale = step, .offset = offset, .simd = simd};
}

points points_roots(const bessel_roots *roots, dd factor, size_t count, const kernels *simd)
{
    points p = points_even(dd_mul(factor, DD_PI), roots_far_rule(roots).offset, count, simd);
    p.roots = roots;
    return p;
}

points points_slice(const points *p, size_t first, size_t count)
{
    points slice = *p;
    slice.count = count;
    slice.first += first;
    if (p->hi)
        slice.hi += first;
    if (p->lo)
        slice.lo += first;
    return slice;
}

void points_read(const points *p, size_t first, size_t count, double *hi, double *lo)
{
    if (p->roots) {
        roots_read(p->roots, p->scale, p->first + first, count, hi, lo);
    } else if (!p->hi) {
        p->simd->generate(p->first + first, count, p->offset, p->scale, NULL, hi, lo);
    } else {
        memcpy(hi, p->hi + first, count * sizeof *hi);
        if (lo && p->lo)
            memcpy(lo, p->lo + first, count * sizeof *lo);
        else if (lo)
            memset(lo, 0, count * sizeof *lo);
    }
}

dd points_at(const points *p, size_t index)
{
    if (p->hi)
        return (dd){p->hi[index], p->lo ? p->lo[index] : 0.0};
    dd x;
    points_read(p, index, 1, &x.hi, &x.lo);
    return x;
}

void points_read_run(const points *p, size_t first, point_run *run)
{
    run->count = size_min(RUN_LENGTH, p->count - first);
    points_read(p, first, run->count, run->hi, run->lo);
    for (size_t i = run->count; i % RUN_STEP != 0; i++) {
        run->hi[i] = run->hi[i - 1];
        run->lo[i] = run->lo[i - 1];
    }
}

size_t points_below(const points *p, double x)
{
    size_t low = 0;
    size_t high = p->count;
    if (!p->hi && high > 0) { /* nearly even: try the two points around where x should fall */
        const double index = ceil(x / p->scale.hi - p->offset.hi) - (double)p->first;
        const size_t guess = (size_t)fmin(fmax(index, 0.0), (double)high);
        if (guess > 0 && points_at(p, guess - 1).hi < x)
            low = guess;
        if (guess < high && points_at(p, guess).hi >= x)
            high = guess;
    }
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (points_at(p, middle).hi < x)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}
