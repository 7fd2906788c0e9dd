/* The series of J_nu's modulus and phase. */
#include "bessel/expansion.h"

#include <math.h>

/* A term is left out when it is below this, relative to the modulus or in half-turns of phase. */
static const double NEGLIGIBLE = 1e-17;

static void find_reach(expansion *far)
{
    far->reach[EXPANSION_TERMS - 1] = 0.0;
    for (size_t i = EXPANSION_TERMS - 1; i > 0; i--) {
        const double power = 2.0 * (double)i;
        const double modulus = pow(fabs(far->modulus[i]) / NEGLIGIBLE, 1.0 / power);
        const double phase = pow(fabs(far->phase[i]) / NEGLIGIBLE, 1.0 / (power + 1.0));
        far->reach[i - 1] = fmax(far->reach[i], fmax(modulus, phase));
    }
}

void expansion_init(expansion *far, double order)
{
    /* Here the terms have fallen to NEGLIGIBLE by the 16th, and the phase p is still small enough
     * (8 half-turns at order 200) to be rounded to a double. */
    far->start = ceil(4.0 * order) + 24.0;
    far->turn = remainder(-0.5 * order, 2.0) - 0.25;

    /* In powers of 1 / z^2: m^2 is known, m is its root, and the phase's derivative its inverse. */
    long double square[EXPANSION_TERMS + 1] = {1.0L};
    long double root[EXPANSION_TERMS + 1] = {1.0L};
    long double inverse[EXPANSION_TERMS + 1] = {1.0L};
    for (size_t k = 1; k <= EXPANSION_TERMS; k++) {
        const long double half = (long double)k - 0.5L;
        square[k] = square[k - 1] * half / (long double)k * (order - half) * (order + half);
        root[k] = square[k];
        inverse[k] = -square[k];
        for (size_t i = 1; i < k; i++) {
            root[k] -= root[i] * root[k - i];
            inverse[k] -= square[i] * inverse[k - i];
        }
        root[k] /= 2.0L;
        far->modulus[k - 1] = (double)root[k - 1];
        far->phase[k - 1] = (double)(-inverse[k] / (2.0L * half * LONG_PI));
    }
    find_reach(far);
}

static double series_at(const expansion *far, const double *coefficients, double z)
{
    const double x = 1.0 / z / z;
    double sum = 0.0;
    for (size_t i = expansion_terms(far, z); i-- > 0;)
        sum = sum * x + coefficients[i];
    return sum;
}

double expansion_modulus(const expansion *far, double z)
{
    return series_at(far, far->modulus, z);
}

double expansion_phase(const expansion *far, double z)
{
    return series_at(far, far->phase, z) / z;
}
