/* The parts of a transform, each against a closed form: splines, Gauss's rules with their bound,
 * and the near expansion. */
#include "once.h"
#include "support/random.h"
#include "support/suite.h"
#include "task/integral/quadrature/gauss.h"
#include "task/integral/quadrature/near.h"
#include "task/spline.h"

#include <complex.h>

/* x^j times derivative j of 1 - 2x + 3x^2 - 4x^3, cut at `degree` */
static double polynomial(size_t degree, size_t j, double x)
{
    double sum = 0.0;
    for (size_t power = j; power <= degree; power++) {
        double term = (power % 2 ? -1.0 : 1.0) * ((double)power + 1.0) * pow(x, (double)power);
        for (size_t i = 0; i < j; i++)
            term *= (double)(power - i);
        sum += term;
    }
    return sum;
}

/* The last knot is in [1/2, 1), so the table's units are the caller's. */
START_TEST(a_spline_reproduces_polynomials)
{
    const double knots[] = {0.9, 0.1, 0.55, 0.2, 0.6, 0.0, 0.35};
    const size_t count = (size_t)_i;
    const size_t degree = count < 4 ? count - 1 : 3;
    double samples[COUNT_OF(knots)];
    for (size_t i = 0; i < count; i++)
        samples[i] = polynomial(degree, 0, knots[i]);
    spline_table table;
    splines s;
    ck_assert(spline_table_create(&table, knots, count, true, 0.0));
    ck_assert(splines_create(&s, &table, samples, 1));
    for (int step = 0; step <= 20; step++) {
        const double x = step / 20.0;
        double value = 0.0;
        double derivatives[SPLINE_TERMS];
        splines_evaluate(&s, &x, NULL, 1, &value, 0);
        splines_derivatives(&s, 0, spline_interval(&table, x), x, derivatives);
        ck_assert_double_eq_tol(value, polynomial(degree, 0, x), 1e-14);
        for (size_t j = 0; j < SPLINE_TERMS; j++)
            ck_assert_double_eq_tol(derivatives[j], polynomial(degree, j, x), 1e-11);
    }
    splines_destroy(&s);
    spline_table_destroy(&table);
}
END_TEST

START_TEST(a_rule_integrates_its_polynomials)
{
    for (size_t n = 1; n <= GAUSS_MOST_NODES; n++) {
        gauss_rule rule;
        gauss_rule_init(&rule, n);
        for (size_t degree = 0; degree < 2 * n; degree += 2 * n - 1) {
            long double sum = 0.0L;
            for (size_t i = 0; i < n; i++)
                sum += rule.weights[i] * powl(rule.nodes[i], degree);
            ck_assert_ldouble_eq_tol(sum, 1.0L / (degree + 1), 1e-16L);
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
        const gauss_choice choice = gauss_choose(&limits, 1e9, 1e9 + 1.0, k);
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
    long double totals[NEAR_MOST_TERMS];
    double series[NEAR_MOST_TERMS];
    near_moments(&g, x, c, TERMS, moments);
    for (size_t j = 0; j < NEAR_MOST_TERMS; j++)
        totals[j] = moments[j];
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
    tcase_add_loop_test(tests, a_spline_reproduces_polynomials, 2, 8);
    tcase_add_test(tests, a_rule_integrates_its_polynomials);
    tcase_add_loop_test(tests, the_chosen_nodes_suffice, 0, 3);
    tcase_add_test(tests, the_near_expansion_is_the_kernel);
    Suite *suite = suite_create("quadrature");
    suite_add_tcase(suite, tests);
    return suite;
}
