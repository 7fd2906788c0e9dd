/* The parts of a transform, each against a closed form: Gauss's rules with their bound, and
 * the near expansion. */
#include "numeric/dd.h"
#include "support/random.h"
#include "support/suite.h"
#include "table/rule/piecewise/gauss.h"
#include "table/rule/piecewise/near.h"
#include "task/once.h"

#include <complex.h>

START_TEST(a_rule_integrates_its_polynomials)
{
    for (size_t n = 1; n <= GAUSS_MOST_NODES; n++) {
        gauss_rule rule;
        gauss_rule_init(&rule, n);
        for (size_t degree = 0; degree < 2 * n; degree += 2 * n - 1) {
            dd error = dd_div(dd_of(-1.0), dd_of((double)degree + 1.0));
            for (size_t i = 0; i < n; i++) {
                dd term = dd_of(rule.weights[i]);
                for (size_t power = 0; power < degree; power++)
                    term = dd_mul_double(term, rule.nodes[i]);
                error = dd_add(error, term);
            }
            ck_assert_double_lt(fabs(error.hi), 1e-16);
        }
    }
}
END_TEST

/* The integral of t^3 exp(ikt) over [0, 1]: its series for small k, else by parts. */
static long double complex cubic_moment(long double k)
{
    const long double complex ik = I * k;
    long double complex sum = 0.0L;
    long double complex term = 1.0L;
    if (k > 2.0L)
        return cexpl(ik) * (1 - (3 - (6 - 6 / ik) / ik) / ik) / ik + 6 / (k * k * k * k);
    for (int m = 0; m < 40; m++) {
        sum += term / (m + 4);
        term *= ik / (m + 1);
    }
    return sum;
}

START_TEST(the_chosen_nodes_suffice)
{
    const double tolerances[] = {1e-2, 1e-6, 1e-12};
    gauss_limits limits;
    gauss_limits_init(&limits, 3, 1.0, tolerances[_i]);
    for (int step = -60; step < 60; step++) {
        const double k = pow(1.12, step);
        const gauss_choice choice = gauss_choose(&limits, 1e9, 1e9 + 1.0, k, 1);
        gauss_rule rule;
        gauss_rule_init(&rule, choice.nodes);
        long double complex sum = 0.0L;
        for (size_t i = 0; i < choice.spans * choice.nodes; i++) {
            const size_t span = i / choice.nodes;
            const long double t = ((long double)span + rule.nodes[i % choice.nodes]) / choice.spans;
            sum += rule.weights[i % choice.nodes] * t * t * t * cexpl(I * k * t) / choice.spans;
        }
        ck_assert_ldouble_le(cabsl(sum - cubic_moment(k)), tolerances[_i]);
        ck_assert_double_le((double)(choice.spans * choice.nodes), 10.0 + 0.75 * k);
    }
}
END_TEST

/* At order 1/2, G(z) = sin z / z. */
START_TEST(the_near_expansion_is_the_kernel)
{
    enum { TERMS = 13 };
    const double reach = 9.0;
    near_kernel g;
    near_kernel_init(&g, 0.5, reach);
    random_state state = random_seed(4);
    double x[TERMS];
    double c[TERMS];
    for (size_t n = 0; n < TERMS; n++) {
        x[n] = ((double)n + 1.0) / TERMS;
        c[n] = random_between(&state, -1.0, 1.0) / TERMS;
    }
    double moments[NEAR_MOST_TERMS] = {0};
    double series[NEAR_MOST_TERMS];
    near_moments(&g, x, c, TERMS, moments);
    dd totals[NEAR_MOST_TERMS];
    for (size_t j = 0; j < g.terms; j++) {
        totals[j] = dd_of(moments[j]);
    }
    near_series(&g, totals, series);
    for (int step = 1; step <= 32; step++) {
        const double y = step / 32.0;
        long double sum = 0.0L;
        for (size_t n = 0; n < TERMS; n++)
            sum += c[n] * sinl((long double)reach * x[n] * y) / ((long double)reach * x[n] * y);
        ck_assert_double_eq_tol(near_value(&g, series, y), (double)sum, 1e-15);
    }
    near_kernel_init(&g, 200.0, 168.0); /* the widest that a division asks for */
    ck_assert_uint_lt(g.terms, NEAR_MOST_TERMS);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("parts");
    tcase_add_test(tests, a_rule_integrates_its_polynomials);
    tcase_add_loop_test(tests, the_chosen_nodes_suffice, 0, 3);
    tcase_add_test(tests, the_near_expansion_is_the_kernel);
    Suite *suite = suite_create("quadrature");
    suite_add_tcase(suite, tests);
    return suite;
}
