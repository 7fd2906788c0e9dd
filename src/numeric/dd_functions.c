/* Elementary functions of double-doubles. Each reduces its argument and sums a Taylor series. The
 * series are multiplied through by their last factorial, so that every coefficient is a whole
 * number which a double holds exactly (up to 22!). */
#include "numeric/dd_functions.h"

#include <stddef.h>

#define HALF_LOG_TWO_PI ((dd){0x1.d67f1c864beb5p-1, -0x1.65b5a1b7ff5dfp-55})

enum {
    EXP_HALVINGS = 3, /* leave |x| <= log(2) / 16, */
    EXP_DEGREE = 15,  /* where the next term is 2e-34 of the first */
    SINE_DEGREE = 21, /* at |x| <= pi / 12 the next term is 6e-36 of the first */
};

/* Beyond this exp(x) is 0 or infinite. */
static const double EXP_RANGE = 746.0;

/* From here on, the first term left out of Stirling's series is below 2e-33. */
static const double STIRLING_START = 24.0;

/* The Bernoulli numbers B_2, B_4, ..., B_26. */
static const struct {
    double numerator, denominator;
} BERNOULLI[] = {{1, 6},       {-1, 30},       {1, 42},       {-1, 30},
                 {5, 66},      {-691, 2730},   {7, 6},        {-3617, 510},
                 {43867, 798}, {-174611, 330}, {854513, 138}, {-236364091, 2730},
                 {8553103, 6}};

dd dd_sqrt(dd x)
{
    const double root = sqrt(x.hi);
    if (root == 0.0 || !isfinite(root))
        return dd_of(root);
    return dd_ordered_sum(root, (fma(-root, root, x.hi) + x.lo) / (2.0 * root));
}

/* exp(x) - 1, for |x| <= log(2) / 2. */
static dd small_expm1(dd x)
{
    x = dd_scale(x, 1.0 / (1 << EXP_HALVINGS));
    double coefficient = 1.0;
    dd sum = dd_of(1.0);
    for (int k = EXP_DEGREE; k > 1; k--) {
        coefficient *= k;
        sum = dd_add_double(dd_mul(sum, x), coefficient);
    }
    dd y = dd_div_double(dd_mul(sum, x), coefficient);
    for (int i = 0; i < EXP_HALVINGS; i++)
        y = dd_mul(y, dd_add_double(y, 2.0));
    return y;
}

dd dd_exp(dd x)
{
    if (!isless(fabs(x.hi), EXP_RANGE))
        return dd_of(exp(x.hi));
    const double twos = round(x.hi / DD_LN2.hi);
    const dd rest = dd_sub(x, dd_mul_double(DD_LN2, twos));
    const dd y = dd_ldexp(dd_add_double(small_expm1(rest), 1.0), (int)twos);
    return isfinite(y.hi) ? y : dd_of(y.hi);
}

dd dd_log(dd x)
{
    if (!isfinite(x.hi) || x.hi <= 0.0)
        return dd_of(log(x.hi));
    int twos = 0;
    if (frexp(x.hi, &twos) < M_SQRT1_2)
        twos--;
    const dd m = dd_ldexp(x, -twos); /* within a factor sqrt(2) of 1 */

    /* log m = guess + log(1 + d), with d = m exp(-guess) - 1 so small that two terms do. */
    const dd excess = dd_add_double(m, -1.0);
    const double guess = log1p(excess.hi);
    const dd d = dd_add(excess, dd_mul(m, small_expm1(dd_of(-guess))));
    const dd log_m = dd_add_double(dd_add_double(d, -0.5 * d.hi * d.hi), guess);
    return dd_add(dd_mul_double(DD_LN2, twos), log_m);
}

/* sin(pi x), for |x| <= 1/4, from s = sin(pi x / 3) as s (3 - 4 s^2). */
static dd small_sin_pi(dd x)
{
    const dd t = dd_div_double(dd_mul(x, DD_PI), 3.0);
    const dd minus_square = dd_neg(dd_mul(t, t));
    double coefficient = 1.0;
    dd sum = dd_of(1.0);
    for (int k = SINE_DEGREE; k > 1; k -= 2) {
        coefficient *= k * (k - 1);
        sum = dd_add_double(dd_mul(sum, minus_square), coefficient);
    }
    const dd s = dd_mul(dd_div_double(sum, coefficient), t);
    return dd_mul(s, dd_add_double(dd_scale(dd_mul(s, s), -4.0), 3.0));
}

/* sin(pi x + quarter_turns pi / 2) */
static dd turned_sin_pi(dd x, unsigned quarter_turns)
{
    if (!isfinite(x.hi))
        return dd_of(NAN);
    x = dd_sum(fmod(x.hi, 2.0), fmod(x.lo, 2.0));
    const double halves = round(2.0 * x.hi);
    quarter_turns += (unsigned)(int)halves;
    dd y = small_sin_pi(dd_add_double(x, -0.5 * halves));
    if (quarter_turns & 1U)
        y = dd_sqrt(dd_add_double(dd_neg(dd_mul(y, y)), 1.0));
    return quarter_turns & 2U ? dd_neg(y) : y;
}

dd dd_sin_pi(dd x)
{
    return turned_sin_pi(x, 0);
}

dd dd_cos_pi(dd x)
{
    return turned_sin_pi(x, 1);
}

/* log Gamma(x) by Stirling's series (DLMF 5.11.1). */
static dd stirling(dd x)
{
    const dd inverse = dd_div(dd_of(1.0), x);
    const dd inverse_square = dd_mul(inverse, inverse);
    dd sum = dd_of(0.0);
    for (size_t k = sizeof BERNOULLI / sizeof *BERNOULLI; k > 0; k--) {
        const double divisor = BERNOULLI[k - 1].denominator * (double)(2 * k * (2 * k - 1));
        sum = dd_add(dd_mul(sum, inverse_square),
                     dd_div_double(dd_of(BERNOULLI[k - 1].numerator), divisor));
    }
    const dd leading = dd_sub(dd_mul(dd_add_double(x, -0.5), dd_log(x)), x);
    return dd_add(leading, dd_add(HALF_LOG_TWO_PI, dd_mul(sum, inverse)));
}

dd dd_log_gamma(dd x)
{
    if (!isgreater(x.hi, 0.0))
        return dd_of(x.hi == 0.0 ? INFINITY : NAN);
    if (isinf(x.hi * log(x.hi)))
        return dd_of(INFINITY);
    if (x.hi >= STIRLING_START)
        return stirling(x);
    dd product = dd_of(1.0); /* Gamma(x + 1) = x Gamma(x) */
    while (x.hi < STIRLING_START) {
        product = dd_mul(product, x);
        x = dd_add_double(x, 1.0);
    }
    return dd_sub(stirling(x), dd_log(product));
}
