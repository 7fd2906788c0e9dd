/* The task `transform` against closed forms, and its properties. tests/recipes/test_integrals.py
 * holds it against exact integrals of rough tables. */
#include "support/random.h"
#include "support/suite.h"
#include "task/once.h"

#include <gsl/gsl_sf_bessel.h>

enum { MOST_ROWS = 8001, TARGETS = 151 };

typedef double function(double);

typedef struct {
    hankel_problem problem;
    double r[MOST_ROWS], f[MOST_ROWS];
    double k[TARGETS], out[TARGETS];
} trial;

/* Logarithmic unless `from` is 0 */
static void spread(double *x, size_t count, double from, double to)
{
    for (size_t i = 0; i < count; i++) {
        const double t = (double)i / (double)(count - 1);
        x[i] = from == 0.0 ? to * t : from * pow(to / from, t);
    }
}

static void prepare(trial *t, function *f, size_t rows, double r_from, double r_to, double k_from,
                    double k_to)
{
    t->problem = problem_of(HANKEL_TRANSFORM, 0, 0.0);
    t->problem.points = t->r;
    t->problem.point_count = rows;
    t->problem.at = t->k;
    t->problem.at_count = TARGETS;
    spread(t->r, rows, r_from, r_to);
    spread(t->k, TARGETS, k_from, k_to);
    for (size_t i = 0; i < rows; i++)
        t->f[i] = f(t->r[i]);
}

static double error_against(trial *t, function *exact)
{
    double expected[TARGETS];
    for (size_t i = 0; i < TARGETS; i++)
        expected[i] = exact(t->k[i]);
    run_once(&t->problem, t->f, t->out, 1);
    return largest_difference(t->out, expected, TARGETS);
}

static double one(double r)
{
    (void)r;
    return 1.0;
}

static double disc(double k)
{
    return k == 0.0 ? 0.5 : gsl_sf_bessel_J1(k) / k;
}

static double decay(double r)
{
    return exp(-r);
}

static double decay_at_power_0(double k)
{
    return 1.0 / sqrt(1.0 + k * k);
}

static double decay_in_space(double k)
{
    return sqrt(8.0 / M_PI) / pow(1.0 + k * k, 2.0);
}

/* The integral of exp(-r) J_1(kr) / r */
static double decay_at_power_minus_1(double k)
{
    return k / (1.0 + sqrt(1.0 + k * k));
}

static double fast_decay(double r)
{
    return exp(-2.57 * r);
}

static double fast_decay_at_order_1(double k)
{
    return k / pow(2.57 * 2.57 + k * k, 1.5);
}

static double gaussian(double r)
{
    return exp(-r * r / 2.0);
}

static double gaussian_in_cycles(double r)
{
    return exp(-M_PI * r * r);
}

START_TEST(exponentials_meet_their_closed_forms)
{
    const struct {
        function *f, *exact;
        double order, dimension, power;
    } forms[] = {{fast_decay, fast_decay_at_order_1, 1.0, 2.0, HANKEL_DEFAULT},
                 {decay, decay_at_power_0, 0.0, 2.0, 0.0},
                 {decay, decay_in_space, 0.0, 3.0, HANKEL_DEFAULT},
                 {decay, decay_at_power_minus_1, 1.0, 2.0, -1.0}};
    trial t;
    prepare(&t, forms[_i].f, 8001, 0.0, 40.0, 0.0, 30.0);
    t.problem.order = forms[_i].order;
    t.problem.dimension = forms[_i].dimension;
    t.problem.power = forms[_i].power;
    ck_assert_double_le(error_against(&t, forms[_i].exact), 1e-8);
}
END_TEST

/* From k = 1e-30 up, over 42 decades */
START_TEST(a_gaussian_from_logarithmic_samples)
{
    const double dimensions[] = {2.0, 3.0, 4.5, 10.0};
    trial t;
    prepare(&t, gaussian, 4000, 1e-5, 40.0, 1e-30, 1e12);
    t.problem.dimension = dimensions[_i];
    ck_assert_double_le(error_against(&t, gaussian), 1e-8);
    ck_assert_int_lt(explained(&t.problem, "quadrature_nodes"), 4000 * 64);
    ck_assert_double_lt(hankel_problem_memory(&t.problem), 2e8);
}
END_TEST

START_TEST(a_gaussian_in_cycles)
{
    trial t;
    prepare(&t, gaussian_in_cycles, 1001, 0.0, 4.0, 0.0, 5.0);
    t.problem.convention = HANKEL_CYCLES;
    t.problem.dimension = 2.0 + _i;
    ck_assert_double_le(error_against(&t, gaussian_in_cycles), 1e-8);
}
END_TEST

START_TEST(a_few_samples_give_the_disc)
{
    const size_t rows[] = {2, 3, 4, 11};
    const double reaches[] = {20.0, 1e4, 1e9};
    trial t;
    for (size_t i = 0; i < 2 * COUNT_OF(reaches); i++) {
        prepare(&t, one, rows[_i], 0.0, 1.0, 0.0, reaches[i / 2]);
        t.problem.rule = i % 2 ? HANKEL_LINEAR : HANKEL_SPLINE;
        ck_assert_double_le(error_against(&t, disc), 0.5e-14);
    }
}
END_TEST

/* Noise on a grid of wildly uneven steps, shuffled. The bound is 1e-14 of about 1/4, twice. */
START_TEST(a_value_depends_on_nothing_else)
{
    enum { ROWS = 200 };
    random_state state = random_seed(5);
    trial t;
    prepare(&t, one, ROWS, 0.0, 1.0, 1e-3, 1e7);
    t.problem.rule = HANKEL_LINEAR;
    t.problem.dimension = 2.0 + _i;
    random_fill(&state, t.f, ROWS);
    for (size_t i = 0; i < ROWS; i++)
        t.r[i] = pow(random_uniform(&state), 3.0);
    run_once(&t.problem, t.f, t.out, 1);
    for (size_t i = 0; i < TARGETS; i += 10) {
        double alone = 0.0;
        t.problem.at = &t.k[i];
        t.problem.at_count = 1;
        run_once(&t.problem, t.f, &alone, 1);
        ck_assert_double_eq_tol(alone, t.out[i], 0.5e-14);
    }
}
END_TEST

START_TEST(vectors_and_threads_change_nothing)
{
    enum { ROWS = 4000 };
    trial t;
    prepare(&t, gaussian, ROWS, 1e-3, 8.0, 1e-2, 1e6);
    t.problem.dimension = 3.0;
    for (size_t i = 0; i < ROWS; i++)
        t.f[ROWS + i] = -1e30 * t.f[i];
    double both[2 * TARGETS];
    double threaded[2 * TARGETS];
    run_once(&t.problem, t.f, t.out, 1);
    run_once(&t.problem, t.f, both, 2);
    t.problem.threads = 3;
    run_once(&t.problem, t.f, threaded, 2);
    ck_assert_double_eq(largest_difference(both, threaded, 2 * TARGETS), 0.0);
    for (size_t i = 0; i < TARGETS; i++)
        both[TARGETS + i] /= -1e30;
    ck_assert_double_le(largest_difference(both, t.out, TARGETS), 1e-14);
    ck_assert_double_le(largest_difference(both + TARGETS, t.out, TARGETS), 1e-14);
}
END_TEST

/* Over the last half of [1, 5], the window is 1, 1/2, 0 at r = 3, 4, 5. */
START_TEST(the_taper_multiplies_the_samples)
{
    trial t;
    prepare(&t, one, 5, 0.0, 4.0, 0.0, 10.0);
    for (size_t i = 0; i < 5; i++)
        t.r[i] += 1.0;
    double expected[TARGETS];
    t.problem.rule = (hankel_rule)_i;
    run_once(&t.problem, (const double[]){1.0, 1.0, 1.0, 0.5, 0.0}, expected, 1);
    t.problem.taper = 0.5;
    run_once(&t.problem, t.f, t.out, 1);
    ck_assert_double_le(largest_difference(t.out, expected, TARGETS), 1e-14);
}
END_TEST

START_TEST(check_finds_a_wrong_result)
{
    trial t;
    prepare(&t, gaussian, 50, 0.0, 8.0, 0.0, 5.0);
    t.problem.dimension = 3.0;
    expect_damage_found(&t.problem, t.f, 3e-14);
}
END_TEST

/* These are sums of ordinary transforms, with an audit of their own. */
START_TEST(check_finds_a_wrong_result_of_another_kernel)
{
    trial t;
    prepare(&t, gaussian, 50, 0.0, 8.0, 0.0, 5.0);
    t.problem.kernel = _i <= HANKEL_ONE_MINUS ? (hankel_kernel)_i : HANKEL_BESSEL;
    t.problem.derivative = _i == HANKEL_BESSEL;
    t.problem.bins = _i == HANKEL_ONE_MINUS + 1;
    t.problem.times = _i == HANKEL_ONE_MINUS + 2 ? 1.0 : HANKEL_DEFAULT;
    run_once(&t.problem, t.f, t.out, 1);
    expect_damage_found(&t.problem, t.f, 1e-11);
}
END_TEST

START_TEST(refuses_what_it_cannot_do)
{
    trial t;
    prepare(&t, one, 5, 0.0, 1.0, 0.0, 1.0);
    const hankel_problem good = t.problem;
    t.problem.power = -1.0;
    expect_fault(&t.problem, HANKEL_INVALID, "diverges");
    t.problem.power = -0.5;
    t.problem.rule = HANKEL_TRAPEZOID;
    expect_fault(&t.problem, HANKEL_INVALID, "infinite at r = 0");
    t.problem.power = NAN;
    expect_fault(&t.problem, HANKEL_INVALID, "power");
    t.problem.taper = 1.5;
    expect_fault(&t.problem, HANKEL_INVALID, "taper");
    t.problem = good;
    t.problem.method = HANKEL_TOWNSEND;
    expect_fault(&t.problem, HANKEL_UNSUPPORTED, "multilevel");
    t.problem.point_count = 1;
    expect_fault(&t.problem, HANKEL_INVALID, "two rows");
    t.problem = good;
    t.k[3] = 1e200;
    expect_fault(&t.problem, HANKEL_INVALID, "1e100");
    t.k[3] = -1.0;
    expect_fault(&t.problem, HANKEL_INVALID, "negative");
    t.r[1] = 1e-200;
    expect_fault(&t.problem, HANKEL_INVALID, "closer");
    t.r[1] = t.r[4];
    expect_fault(&t.problem, HANKEL_INVALID, "repeated");
    t.r[1] = t.r[2] = t.r[3];
    expect_fault(&t.problem, HANKEL_INVALID, "repeated");
    prepare(&t, one, 2, 0.0, 1e100, 0.0, 1e-100);
    t.r[0] = 1e-300;
    t.problem.power = -0.99;
    expect_fault(&t.problem, HANKEL_INVALID, "first point");
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("transform");
    tcase_add_loop_test(tests, exponentials_meet_their_closed_forms, 0, 4);
    tcase_add_loop_test(tests, a_gaussian_from_logarithmic_samples, 0, 4);
    tcase_add_loop_test(tests, a_gaussian_in_cycles, 0, 2);
    tcase_add_loop_test(tests, a_few_samples_give_the_disc, 0, 4);
    tcase_add_loop_test(tests, a_value_depends_on_nothing_else, 0, 2);
    tcase_add_test(tests, vectors_and_threads_change_nothing);
    tcase_add_loop_test(tests, the_taper_multiplies_the_samples, 0, 3);
    tcase_add_test(tests, check_finds_a_wrong_result);
    tcase_add_loop_test(tests, check_finds_a_wrong_result_of_another_kernel, 0,
                        HANKEL_ONE_MINUS + 3);
    tcase_add_test(tests, refuses_what_it_cannot_do);
    Suite *suite = suite_create("transform");
    suite_add_tcase(suite, tests);
    return suite;
}
