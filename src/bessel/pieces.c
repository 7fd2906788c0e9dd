/* Taylor pieces of J_nu, in long double, from g(z) = J_nu(z) Gamma(nu + 1) / (z/2)^nu. That is
 * entire: its power series gives the first pieces, and z g'' + (2 nu + 1) g' + z g = 0 steps to
 * the rest. GSL's values cannot seed them: they are off by up to 2e-14 at high orders, and
 * J_{1/2}(3 pi / 2) is NaN. */
#include "bessel/pieces.h"

#include "simd/kernels.h"

#include <float.h>
#include <math.h>

_Static_assert(LDBL_MANT_DIG >= 64 && LDBL_MAX_10_EXP > 1000,
               "the tables need a long double of extended or quadruple precision");

/* Enough for 1e-20 in the power series up to series_end, and in a step of 1 from there on. */
enum { TERMS = 48 };

/* Up to here the power series loses two digits at most. */
static size_t series_end(double order)
{
    return (size_t)fmax(5.0, 2.5 * sqrt(order));
}

size_t pieces_powered(double order)
{
    /* The first term left out, binomial(nu, 16) / (2c)^16, is then below 1e-14 relatively and
     * 1e-18 absolutely. */
    return order == 0.0 ? 0 : (size_t)fmax(5.0, 0.6 * order + 1.0);
}

/* g's first PIECE_TERMS coefficients about `centre`, by shifting its power series. */
static void shift_series(long double order, long double centre, long double g[TERMS])
{
    g[0] = 1.0L;
    g[1] = 0.0L;
    for (size_t k = 2; k < TERMS; k++)
        g[k] = -g[k - 2] / ((long double)k * ((long double)k + 2.0L * order));
    for (size_t k = 0; k < PIECE_TERMS; k++) {
        for (size_t i = TERMS - 1; i > k; i--)
            g[i - 1] += centre * g[i];
    }
}

/* Extends g[0] and g[1] about `centre` by the equation, and gives the two about centre + 1. */
static void step(long double order, long double centre, long double g[TERMS], long double next[2])
{
    const long double small = 1e-22L * (fabsl(g[0]) + fabsl(g[1]));
    next[0] = g[0] + g[1];
    next[1] = g[1];
    for (int k = 2; k < TERMS; k++) {
        const long double before = k > 2 ? g[k - 3] : 0.0L;
        g[k] = ((k - 1) * (k - 1 + 2.0L * order) * g[k - 1] + centre * g[k - 2] + before) *
               (-1.0L / (centre * (k * (k - 1))));
        next[0] += g[k];
        next[1] += k * g[k];
        if (k >= PIECE_TERMS && fabsl(g[k]) + fabsl(g[k - 1]) < small)
            break;
    }
}

/* scale g(c + d) (1 + d / c)^power */
static void write_piece(const long double *g, long double scale, long double centre,
                        long double power, double *piece)
{
    long double binomial[PIECE_TERMS] = {scale};
    for (int k = 0; k < PIECE_TERMS; k++) {
        long double sum = scale * g[k];
        if (k > 0 && power != 0.0L) {
            binomial[k] = binomial[k - 1] * ((power - (k - 1)) / (k * centre));
            for (int i = 1; i <= k; i++)
                sum += binomial[i] * g[k - i];
        }
        piece[k] = fabsl(sum) < 1e-305L ? 0.0 : (double)sum; /* subnormal numbers are slow */
    }
}

void pieces_fill(double order, size_t count, double *pieces)
{
    const size_t powered = pieces_powered(order);
    const size_t last_shifted = series_end(order);
    const long double gamma = tgammal(order + 1.0L);
    long double g[TERMS];
    long double next[2] = {0.0L, 0.0L};

    for (size_t c = 0; c < count; c++) {
        const long double centre = (long double)c;
        if (c <= last_shifted) {
            shift_series(order, centre, g);
        } else {
            g[0] = next[0];
            g[1] = next[1];
            step(order, centre, g, next);
        }
        const long double scale = powl(fmaxl(centre, 1.0L) / 2.0L, order) / gamma;
        write_piece(g, scale, centre, c < powered ? 0.0L : order, pieces + c * PIECE_TERMS);
        if (c == last_shifted)
            step(order, centre, g, next);
    }
}
