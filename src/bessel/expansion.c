/* The series of J_nu's modulus and phase. */
#include "bessel/tables.h"

#include "numeric/dd.h"

/* A term is left out when it is below this, relative to the modulus or in half-turns of phase. */
static const double NEGLIGIBLE = 1e-17;

/* The series serve from z = START_SLOPE nu + START_AT_ORDER_0. There their terms have fallen to
 * NEGLIGIBLE by the 16th, and the phase p is still small enough (8 half-turns at order 200) to be
 * rounded to a double. */
static const double START_SLOPE = 4.0;
static const double START_AT_ORDER_0 = 24.0;

/* Rounding the phase, nu^2 / 2z radians, costs that many ulp of the modulus sqrt(2 / pi z). At high
 * orders the series serve from this times nu^(4/3), where it comes to a quarter of an ulp of 1. */
static const double HIGH_START = 1.4;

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

/* A series in 1 / z^2. */
enum { LENGTH = EXPANSION_TERMS + 1 };

/* The series of m^2 (DLMF 10.18.17). */
static void modulus_squared(double order, dd square[LENGTH])
{
    square[0] = dd_of(1.0);
    for (size_t k = 1; k < LENGTH; k++) {
        const double half = (double)k - 0.5;
        const dd factor = dd_mul(dd_sum(order, -half), dd_sum(order, half));
        square[k] = dd_mul(square[k - 1], dd_div_double(dd_mul_double(factor, half), (double)k));
    }
}

/* m is the square root of m^2, and the derivative of the whole phase is its reciprocal
 * (DLMF 10.18.8). */
static void complete(expansion *far, const dd square[LENGTH])
{
    dd root[LENGTH] = {{1.0, 0.0}};
    dd inverse[LENGTH] = {{1.0, 0.0}};
    for (size_t k = 1; k < LENGTH; k++) {
        root[k] = square[k];
        inverse[k] = dd_neg(square[k]);
        for (size_t i = 1; i < k; i++) {
            root[k] = dd_sub(root[k], dd_mul(root[i], root[k - i]));
            inverse[k] = dd_sub(inverse[k], dd_mul(square[i], inverse[k - i]));
        }
        root[k] = dd_scale(root[k], 0.5);
        far->modulus[k - 1] = root[k - 1].hi;
        far->phase[k - 1] = dd_div_double(dd_mul(inverse[k], DD_INV_PI), 1.0 - 2.0 * (double)k).hi;
    }
    find_reach(far);
}

static double start_of(double order)
{
    return order > EXPANSION_LOW_ORDERS ? ceil(HIGH_START * order * cbrt(order))
                                        : ceil(START_SLOPE * order) + START_AT_ORDER_0;
}

void expansion_init(expansion *far, double order)
{
    far->start = start_of(order);
    far->turn = remainder(-0.5 * order, 2.0) - 0.25;
    dd square[LENGTH];
    modulus_squared(order, square);
    complete(far, square);
}

/* The slope is zero where the tangent of J's phase is t = m m' - (alpha + 1/2) m^2 / z. In place of
 * m^2 stands (1 + t^2) / (m^2 (1 - (mu^2 - alpha^2) / z^2)), which gives the norms at those roots
 * (DLMF 10.22.38), and whose reciprocal is the derivative of the phase less atan t. */
void expansion_of_slope(expansion *far, double order, double alpha)
{
    far->start = start_of(order + 1.0);
    far->turn = remainder(-0.5 * order, 2.0) + 0.25;
    dd own[LENGTH], tangent[LENGTH], square[LENGTH];
    modulus_squared(order, own);
    for (size_t k = 0; k < LENGTH; k++) { /* `tangent` is -z t */
        tangent[k] = dd_mul(own[k], dd_sum(alpha, (double)k + 0.5));
        square[k] = dd_of(k == 0 ? 1.0 : 0.0);
        for (size_t i = 0; i < k; i++) {
            square[k] = dd_add(square[k], dd_mul(tangent[i], tangent[k - 1 - i]));
            square[k] = dd_sub(square[k], dd_mul(square[i], own[k - i]));
        }
    }
    const dd gap = dd_mul(dd_sum(order, -alpha), dd_sum(order, alpha));
    for (size_t k = 1; k < LENGTH; k++)
        square[k] = dd_add(square[k], dd_mul(gap, square[k - 1]));
    complete(far, square);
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
