/* Taylor pieces of J_nu. The first ones are those of g(z) = J_nu(z) Gamma(nu + 1) / (z/2)^nu, which
 * is entire, and come from its power series. From there Bessel's equation steps to each next piece,
 * for g while the pieces leave the power out, and then for J_nu itself. From about order 400
 * on, J_nu underflows wherever the power series serves, and Debye's expansion gives the start.
 *
 * GSL's values cannot seed them: they are off by up to 2e-14 at high orders, and J_{1/2}(3 pi / 2)
 * is NaN. */
#include "bessel/tables.h"

#include "bessel/debye.h"
#include "numeric/dd_functions.h"
#include "simd/bessel_data.h"

#include <stdbool.h>
#include <string.h>

enum {
    /* Enough for 1e-20 in the power series up to last_shifted(), and in a step from there on. */
    TERMS = 48,
    /* So many coefficients are double-doubles. Coefficient k is about 1 / k! of the first two, so
     * the rounding of the others adds 2e-20 to a step, and there are 2,200 steps at most. */
    PRECISE_TERMS = 7,
    /* The equation is singular at 0, so about c its rounding errors fall off as c^-k only. */
    LEAST_STEPPED = 5
};

/* A series leaves out terms below this, relative to its first. */
static const double NEGLIGIBLE = 1e-21;

/* Smaller coefficients become 0, since their products would be subnormal, which is slow. */
static const double LEAST_COEFFICIENT = 1e-305;

/* J_nu is stepped times this, so that its low parts do not underflow where it starts. */
static const double HEADROOM = 0x1p200;

/* Pieces hold the power z^nu from c = POWERED_SLOPE nu + 1 on. Its first term left out,
 * binomial(nu, 16) / (2c)^16, is then below 1e-14 relatively and 1e-17 absolutely. */
static const double POWERED_SLOPE = 0.6;

/* About c, a step for g magnifies rounding by exp(2 nu / c), while the power series cancels by
 * exp(c^2 / 2 nu). At c = SERIES_REACH sqrt(nu) these are 9e6 (at order 400) and 23. */
static const double SERIES_REACH = 2.5;

/* A Taylor series about a whole number. Past PRECISE_TERMS, lo is not set. */
typedef struct {
    double hi[TERMS];
    double lo[PRECISE_TERMS];
} taylor;

static dd term(const taylor *a, int k)
{
    return k < 0 ? dd_of(0.0) : (dd){a->hi[k], a->lo[k]};
}

static void set_term(taylor *a, int k, dd value)
{
    a->hi[k] = value.hi;
    a->lo[k] = value.lo;
}

size_t pieces_powered(double order)
{
    return order == 0.0 ? 0 : (size_t)fmax(LEAST_STEPPED, POWERED_SLOPE * order + 1.0);
}

/* The last piece whose value and slope come from the power series. */
static size_t last_shifted(double order)
{
    const double reach = fmin(SERIES_REACH * sqrt(fabs(order)), (double)pieces_powered(order));
    return (size_t)fmax(LEAST_STEPPED, reach);
}

size_t pieces_first(double order)
{
    const size_t first = (size_t)debye_negligible_below(order, LEAST_COEFFICIENT);
    return first > last_shifted(order) ? first - 1 : 0;
}

/* g(z) = sum over m of series[m] z^2m */
static void power_series(double order, dd series[TERMS / 2])
{
    series[0] = dd_of(1.0);
    for (int m = 1; m < TERMS / 2; m++)
        series[m] = dd_div(series[m - 1], dd_mul_double(dd_sum(order, m), -4.0 * m));
}

/* The degree after which that series is negligible up to z. Its terms fall steadily by then. */
static int degree_needed(const dd series[TERMS / 2], double z)
{
    int m = 1;
    double power = z * z;
    for (; m < TERMS / 2 - 1 && fabs(series[m].hi) * power > NEGLIGIBLE; m++)
        power *= z * z;
    return 2 * m;
}

/* g's first PIECE_TERMS coefficients about `centre`, by Horner's rule with derivatives. */
static void shift_series(const dd series[TERMS / 2], double centre, taylor *g)
{
    *g = (taylor){{0.0}, {0.0}};
    for (int power = degree_needed(series, centre + 1.0); power >= 0; power--) {
        for (int k = PIECE_TERMS - 1; k >= PRECISE_TERMS; k--)
            g->hi[k] = g->hi[k] * centre + g->hi[k - 1];
        const dd coefficient = power % 2 ? dd_of(0.0) : series[power / 2];
        for (int k = PRECISE_TERMS - 1; k >= 0; k--) {
            /* The sum need not be normalized until the end. */
            const dd below = k > 0 ? term(g, k - 1) : coefficient;
            const dd product = dd_product(g->hi[k], centre);
            const dd sum = dd_sum(product.hi, below.hi);
            set_term(g, k, (dd){sum.hi, (g->lo[k] * centre + below.lo) + (product.lo + sum.lo)});
        }
    }
    for (int k = 0; k < PRECISE_TERMS; k++)
        set_term(g, k, dd_sum(g->hi[k], g->lo[k]));
}

/* For y = J_nu / z^p, Bessel's equation is z^2 y'' + (2p + 1) z y' + (z^2 + p^2 - nu^2) y = 0. So
 * y's Taylor coefficients about c obey
 *
 *     -c^2 k (k - 1) a_k = c first[k] a_{k-1} + (c^2 + second[k]) a_{k-2} + 2c a_{k-3} + a_{k-4}.
 */
typedef struct {
    dd first[TERMS];  /* (k - 1) (2k - 3 + 2p) */
    dd second[TERMS]; /* (k - 2 + p)^2 - nu^2 */
} equation;

static void equation_init(equation *e, double order, double p)
{
    for (int k = 2; k < TERMS; k++) {
        const dd shifted = dd_sum(k - 2, p);
        e->first[k] = dd_mul_double(dd_sum(2 * k - 3, 2.0 * p), k - 1);
        e->second[k] = dd_mul(dd_add_double(shifted, -order), dd_add_double(shifted, order));
    }
}

/* Completes a series about c from its value and slope, and returns how many terms count. */
static int extend(const equation *e, double c, taylor *a)
{
    for (int k = 2; k < PRECISE_TERMS; k++) {
        const dd oldest = dd_add(dd_mul_double(term(a, k - 3), 2.0 * c), term(a, k - 4));
        const dd older = dd_mul(dd_add_double(e->second[k], c * c), term(a, k - 2));
        const dd last = dd_mul(dd_mul_double(e->first[k], c), term(a, k - 1));
        set_term(a, k, dd_div_double(dd_add(dd_add(oldest, older), last), -c * c * (k * (k - 1))));
    }
    const double small = NEGLIGIBLE * (fabs(a->hi[0]) + fabs(a->hi[1]));
    double *y = a->hi;
    for (int k = PRECISE_TERMS; k < TERMS; k++) {
        const double older = (e->second[k].hi + c * c) * y[k - 2] + (2.0 * c * y[k - 3] + y[k - 4]);
        y[k] = (older + c * e->first[k].hi * y[k - 1]) * (-1.0 / (c * c * (k * (k - 1))));
        if (k >= PIECE_TERMS && fabs(y[k]) + fabs(y[k - 1]) < small)
            return k + 1;
    }
    return TERMS;
}

/* Replaces the value and the slope by those one unit further on. */
static void step(taylor *a, int terms)
{
    /* The slope is the sum of the tails: a_k lies in k of them. */
    dd tail = dd_of(0.0);
    dd slope = tail;
    for (int k = terms - 1; k >= PRECISE_TERMS; k--) {
        tail.hi += a->hi[k];
        slope.hi += tail.hi;
    }
    for (int k = PRECISE_TERMS - 1; k > 0; k--) {
        tail = dd_add(tail, term(a, k));
        slope = dd_add(slope, tail);
    }
    set_term(a, 0, dd_add(tail, term(a, 0)));
    set_term(a, 1, slope);
}

/* The logarithm of J_nu / g at max(centre, 1). */
static dd log_power_at(double order, dd log_gamma, double centre)
{
    return dd_sub(dd_mul_double(dd_log(dd_of(0.5 * fmax(centre, 1.0))), order), log_gamma);
}

/* The value and slope of g, or of J_nu times HEADROOM, from Debye's expansion. */
static void seed(double order, dd log_gamma, double centre, bool of_g, taylor *a)
{
    debye d;
    debye_init(&d, order);
    debye_rise rise = debye_below(&d, centre);
    if (of_g) {
        rise.log_value = dd_sub(rise.log_value, log_power_at(order, log_gamma, centre));
        rise.growth = dd_sub(rise.growth, dd_div_double(dd_of(order), centre));
    } else {
        rise.log_value = dd_add(rise.log_value, dd_log(dd_of(HEADROOM)));
    }
    set_term(a, 0, dd_exp(rise.log_value));
    set_term(a, 1, dd_mul(term(a, 0), rise.growth));
}

/* From g's value and slope to those of J_nu = power g. */
static void take_power_in(taylor *a, double order, dd power, double centre)
{
    const dd growth = dd_div_double(dd_mul_double(term(a, 0), order), centre);
    set_term(a, 1, dd_mul(power, dd_add(term(a, 1), growth)));
    set_term(a, 0, dd_mul(power, term(a, 0)));
}

static double flushed(double coefficient)
{
    return fabs(coefficient) < LEAST_COEFFICIENT ? 0.0 : coefficient;
}

static void write_powered(const taylor *g, dd power, double *piece)
{
    for (int k = 0; k < PIECE_TERMS; k++)
        piece[k] = flushed(k < PRECISE_TERMS ? dd_mul(term(g, k), power).hi : g->hi[k] * power.hi);
}

void pieces_fill(double order, size_t end, double *pieces)
{
    const size_t first = pieces_first(order);
    const size_t powered = pieces_powered(order);
    const size_t shifted = last_shifted(order);
    const dd log_gamma = powered ? dd_log_gamma(dd_sum(order, 1.0)) : dd_of(0.0);
    dd series[TERMS / 2];
    power_series(order, series);

    taylor a;
    size_t c = 0;
    if (first > 0) {
        memset(pieces, 0, PIECE_TERMS * sizeof *pieces);
        c = first + 1;
        seed(order, log_gamma, (double)c, c < powered, &a);
    }
    bool of_g = c < powered;
    const double shrink = first > 0 ? 1.0 / HEADROOM : 1.0;
    equation e;
    equation_init(&e, order, of_g ? order : 0.0);

    for (; c < end; c++) {
        const double centre = (double)c;
        double *piece = pieces + (c - first) * PIECE_TERMS;
        if (c <= shifted)
            shift_series(series, centre, &a);
        const dd power = of_g ? dd_exp(log_power_at(order, log_gamma, centre)) : dd_of(0.0);
        if (of_g && c == powered) {
            take_power_in(&a, order, dd_scale(power, 1.0 / shrink), centre);
            equation_init(&e, order, 0.0);
            of_g = false;
        }
        const int terms = c >= shifted ? extend(&e, centre, &a) : 0;
        if (of_g)
            write_powered(&a, power, piece);
        for (int k = 0; !of_g && k < PIECE_TERMS; k++)
            piece[k] = flushed(a.hi[k] * shrink);
        if (c >= shifted)
            step(&a, terms);
    }
}
