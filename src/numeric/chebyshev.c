/* Chebyshev interpolation. With n nodes x_i, c_j = (2 / n) sum over i of f(x_i) T_j(x_i), and c_0
 * is half that. Every T_j(x_i) is the cosine of a multiple of pi / 2n. */
#include "numeric/chebyshev.h"

#include "numeric/dd_functions.h"

#include <float.h>

/* The fit holds each number as a short head and a tail. Heads are whole multiples of 2^-HEAD_BITS
 * of a power of two that bounds them, so that the products of two, and sums of 2^(53 - 2 HEAD_BITS)
 * such products, are exact in doubles. That takes a third of the operations of a sum of
 * double-doubles. */
enum { HEAD_BITS = 23 };

/* Adding this rounds a number below 2^exponent to a head. */
static double rounder_for(int exponent)
{
    return ldexp(1.5, exponent - HEAD_BITS + DBL_MANT_DIG - 1);
}

static chebyshev_split split_by(dd x, double rounder)
{
    const double head = (x.hi + rounder) - rounder;
    return (chebyshev_split){head, (x.hi - head) + x.lo};
}

/* Sets cosine k of the first quarter turn, and its three mirror images. */
static void set_cosine(chebyshev_rule *rule, size_t k, dd cosine)
{
    const size_t half_turn = 2 * rule->count;
    rule->cosines[half_turn - k] = rule->cosines[half_turn + k] = dd_neg(cosine);
    rule->cosines[k] = rule->cosines[k ? 2 * half_turn - k : 0] = cosine;

    const chebyshev_split parts = split_by(cosine, rounder_for(0));
    rule->splits[half_turn - k] = rule->splits[half_turn + k] =
        (chebyshev_split){-parts.head, -parts.tail};
    rule->splits[k] = rule->splits[k ? 2 * half_turn - k : 0] = parts;
}

void chebyshev_rule_init(chebyshev_rule *rule, size_t count)
{
    rule->count = count;
    /* cos (k + 1) a = 2 cos a cos ka - cos (k - 1) a loses count^2 roundings, of 1e-32 each. */
    dd previous = dd_of(1.0);
    dd current = dd_cos_pi(dd_div_double(dd_of(0.5), (double)count));
    const dd twice_first = dd_scale(current, 2.0);
    set_cosine(rule, 0, previous);
    for (size_t k = 1; k < count; k++) {
        set_cosine(rule, k, current);
        const dd next = dd_sub(dd_mul(twice_first, current), previous);
        previous = current;
        current = next;
    }
    set_cosine(rule, count, dd_of(0.0));
}

/* An index into the cosines, moved on by `step`, which is less than a turn. */
static size_t advanced(const chebyshev_rule *rule, size_t angle, size_t step)
{
    const size_t turn = 4 * rule->count;
    return angle + step < turn ? angle + step : angle + step - turn;
}

void chebyshev_fit(const chebyshev_rule *rule, const dd *values, dd *series)
{
    const size_t n = rule->count;
    double largest = 0.0;
    for (size_t i = 0; i < n; i++)
        largest = fabs(values[i].hi) > largest ? fabs(values[i].hi) : largest;
    int exponent = 0;
    (void)frexp(largest, &exponent);
    const double value_rounder = rounder_for(exponent + 1);

    /* T_j has j's parity, so the nodes x >= 0 do, with f(x) + f(-x) or f(x) - f(-x). */
    const size_t half = (n + 1) / 2;
    chebyshev_split folded[2][(CHEBYSHEV_MOST_NODES + 1) / 2];
    for (size_t i = 0; i < half; i++) {
        const dd left = 2 * i + 1 == n ? dd_of(0.0) : values[i];
        folded[0][i] = split_by(dd_add(values[n - 1 - i], left), value_rounder);
        folded[1][i] = split_by(dd_sub(values[n - 1 - i], left), value_rounder);
    }
    for (size_t j = 0; j < n; j++) {
        double heads = 0.0;
        double tails = 0.0;
        size_t angle = j;
        for (size_t i = 0; i < half; i++) {
            const chebyshev_split f = folded[j % 2][i];
            const chebyshev_split cosine = rule->splits[angle];
            heads += f.head * cosine.head;
            tails += f.head * cosine.tail + f.tail * rule->cosines[angle].hi;
            angle = advanced(rule, angle, 2 * j);
        }
        series[j] = dd_div_double(dd_sum(heads, tails), j ? 0.5 * (double)n : (double)n);
    }
}

void chebyshev_fit_matrix(const chebyshev_rule *rule, double *matrix, size_t stride)
{
    const size_t n = rule->count;
    double entries[4 * CHEBYSHEV_MOST_NODES];
    for (size_t k = 0; k <= n; k++) {
        const double entry = dd_div_double(rule->cosines[k], 0.5 * (double)n).hi;
        entries[2 * n - k] = entries[2 * n + k] = -entry;
        entries[k] = entries[k ? 4 * n - k : 0] = entry;
    }
    for (size_t i = 0; i < n; i++) {
        const size_t step = 2 * (n - i) - 1;
        size_t angle = 0;
        matrix[i * stride] = 0.5 * entries[0];
        for (size_t j = 1; j < n; j++) {
            angle = advanced(rule, angle, step);
            matrix[i * stride + j] = entries[angle];
        }
    }
}

/* T_k = 2 x T_{k-1} - T_{k-2}, from the top down, takes out one factor x in each round. */
void chebyshev_to_powers(dd *series, size_t terms)
{
    for (size_t low = 0; low + 2 < terms; low++) {
        for (size_t k = terms - 1; k >= low + 2; k--) {
            series[k - 2] = dd_sub(series[k - 2], series[k]);
            series[k] = dd_scale(series[k], 2.0);
        }
    }
}
