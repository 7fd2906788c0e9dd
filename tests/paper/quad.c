/* The paper's reference: direct summation at order 0 in quadruple precision, from libquadmath.
 *     quad TASK N VECTORS ROW... <coefficients.f64 >sums.f64
 * Rows are numbered from 1. For each vector and row it writes the sum as two doubles, high and low.
 */
#include <quadmath.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef __float128 quad;

/* Newton's method gains a square at each step, so after one this small the root is exact. */
static const double LAST_STEP = 1e-17;

static quad root(size_t n, quad pi)
{
    const quad beta = ((quad)n - 0.25) * pi;
    quad z = beta + 1 / (8 * beta);
    for (quad step = 1; fabsq(step) > LAST_STEP; z += step)
        step = j0q(z) / j1q(z);
    return z;
}

static bool write_sum(const double *c, const quad *omega, size_t N, quad r)
{
    quad sum = 0;
    for (size_t n = 0; n < N; n++)
        if (c[n] != 0.0)
            sum += c[n] * j0q(r * omega[n]);
    const double parts[] = {(double)sum, (double)(sum - (double)sum)};
    return fwrite(parts, sizeof parts, 1, stdout) == 1;
}

int main(int count, char **words)
{
    if (count < 4)
        return EXIT_FAILURE;
    const bool schlomilch = strcmp(words[1], "schlomilch") == 0;
    const bool dht = strcmp(words[1], "dht") == 0;
    const size_t N = strtoul(words[2], NULL, 10);
    const size_t vectors = strtoul(words[3], NULL, 10);
    quad *omega = calloc(N + 1, sizeof *omega);
    double *c = calloc(N + 1, sizeof *c);
    bool done = omega && c;

    const quad pi = acosq(-1);
    for (size_t n = 1; done && n <= N + 1; n++)
        omega[n - 1] = schlomilch ? (quad)n * pi : root(n, pi);
    for (size_t vector = 0; done && vector < vectors; vector++) {
        done = fread(c, sizeof *c, N, stdin) == N;
        for (int word = 4; done && word < count; word++) {
            const size_t k = strtoul(words[word], NULL, 10);
            done = k >= 1 && k <= N &&
                   write_sum(c, omega, N, dht ? omega[k - 1] / omega[N] : (quad)k / (quad)N);
        }
    }
    free(c);
    free(omega);
    return done ? EXIT_SUCCESS : EXIT_FAILURE;
}
