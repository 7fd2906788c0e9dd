/* Gauss's elimination with partial pivoting. */
#include "numeric/linear.h"

#include <math.h>

static void exchange(double *x, double *y, size_t count)
{
    for (size_t j = 0; j < count; j++) {
        const double kept = x[j];
        x[j] = y[j];
        y[j] = kept;
    }
}

/* y -= factor x */
static void subtract(double factor, const double *x, double *y, size_t count)
{
    for (size_t j = 0; j < count; j++)
        y[j] -= factor * x[j];
}

void linear_solve(size_t size, double *a, size_t sides, double *b)
{
    for (size_t k = 0; k < size; k++) {
        size_t best = k;
        for (size_t i = k + 1; i < size; i++)
            best = fabs(a[i * size + k]) > fabs(a[best * size + k]) ? i : best;
        exchange(a + k * size, a + best * size, size);
        exchange(b + k * sides, b + best * sides, sides);
        for (size_t i = k + 1; i < size; i++) {
            const double factor = a[i * size + k] / a[k * size + k];
            subtract(factor, a + k * size + k, a + i * size + k, size - k);
            subtract(factor, b + k * sides, b + i * sides, sides);
        }
    }
    for (size_t k = size; k-- > 0;) {
        for (size_t j = 0; j < sides; j++)
            b[k * sides + j] /= a[k * size + k];
        for (size_t i = 0; i < k; i++)
            subtract(a[i * size + k], b + k * sides, b + i * sides, sides);
    }
}
