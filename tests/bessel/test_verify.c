/* The comparison with GSL raises no false alarm, and hankel_check fails on damaged Bessel values.
 * GSL's default error handler stays in place, so a call of it would abort a test. HANKEL_TRIALS
 * asks for more orders. */
#include "api/plan.h"
#include "bessel/bessel.h"
#include "support/random.h"
#include "support/suite.h"

#include <stdlib.h>

enum { TRIALS = 1000, SIZE = 50 };

/* Multiples of 1/2, then any of all sizes, low ones, and those near a whole number. */
static double order_of(random_state *state, long trial)
{
    const double u = random_uniform(state);
    const double orders[] = {fmin(0.125 * (double)trial - 0.5, HANKEL_MAX_ORDER),
                             pow(1e9, u) * 1e-5, 60.0 * u,
                             fabs(floor(60.0 * u) + random_between(state, -0.1, 0.1))};
    return trial == 1 ? HANKEL_MAX_ORDER : trial == 2 ? 1e-300 : orders[trial % 4];
}

START_TEST(sound_values_stay_well_within_what_is_allowed)
{
    const char *asked = getenv("HANKEL_TRIALS");
    random_state state = random_seed(1);
    for (long trial = 0; trial < (asked ? strtol(asked, NULL, 10) : TRIALS); trial++) {
        const double order = order_of(&state, trial);
        bessel *j = bessel_create(order, kernels_select());
        const bessel_verdict verdict = bessel_verify(j);
        ck_assert_msg(verdict.error <= 0.25 * verdict.allowed, "order %.17g: %g, of %g allowed",
                      order, verdict.error, verdict.allowed);
        bessel_destroy(j);
    }
}
END_TEST

/* Each fault affects the arguments from `least` to `most`, at one order of J. */
static const struct {
    hankel_task task;
    double dimension, order, bessel_order, least, most, damage;
} FAULTS[] = {
    {HANKEL_DHT, 2.0, 0.0, 0.0, 0.0, 1.0, 1e-11},
    {HANKEL_DHT, 2.0, 0.0, 0.0, 100.0, INFINITY, 1e-11},
    {HANKEL_SCHLOMILCH, 2.0, -3.0, 3.0, 10.0, 15.0, NAN},
    {HANKEL_IDHT, 2.0, 10000.0, 10000.0, 9950.0, 10050.0, 1e-10},
    {HANKEL_DHT, 2.0, 1000.5, 1000.5, 1500.0, 3000.0, 1e-10},
    {HANKEL_QDHT, 1.0, 0.0, -0.5, 1.0, 5.0, 1e-11},
    {HANKEL_IQDHT, 3.0, 2.0, 2.5, 6.0, 12.0, 1e-11},
};
static int fault;

static void damaged_bessel(const bessel_table *table, dd r, const argument_run *run, double *values)
{
    kernels_select()->bessel(table, r, run, values);
    for (size_t i = 0; table->order == FAULTS[fault].bessel_order && i < run->x.count; i++) {
        const double z = r.hi * run->x.hi[i];
        values[i] +=
            z >= FAULTS[fault].least && z <= FAULTS[fault].most ? FAULTS[fault].damage : 0.0;
    }
}

START_TEST(a_damaged_value_fails_the_check)
{
    fault = _i;
    hankel_problem problem = HANKEL_PROBLEM_INIT;
    problem.task = FAULTS[fault].task;
    problem.dimension = FAULTS[fault].dimension;
    problem.order = FAULTS[fault].order;
    problem.size = SIZE;
    problem.radius = 1.0;
    hankel_plan *plan = NULL;
    ck_assert_int_eq(hankel_plan_create(&plan, &problem), HANKEL_OK);
    double in[SIZE] = {1.0, -2.0};
    double out[SIZE];
    hankel_report report;
    ck_assert_int_eq(hankel_execute(plan, in, out, 1), HANKEL_OK);
    ck_assert_int_eq(hankel_check(plan, in, out, 1, SIZE, &report, NULL), HANKEL_OK);
    ck_assert(report.passed && report.rows_checked == SIZE);

    kernels damaged = *plan->simd;
    damaged.bessel = damaged_bessel;
    plan->simd = &damaged;
    ck_assert_int_eq(hankel_check(plan, in, out, 1, SIZE, &report, NULL), HANKEL_OK);
    ck_assert(!report.passed && report.rows_checked == 0);
    ck_assert_double_gt(report.max_abs_error, report.bound);
    hankel_plan_destroy(plan);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, 300);
    tcase_add_test(tests, sound_values_stay_well_within_what_is_allowed);
    tcase_add_loop_test(tests, a_damaged_value_fails_the_check, 0, sizeof FAULTS / sizeof *FAULTS);
    Suite *suite = suite_create("Bessel values against GSL's");
    suite_add_tcase(suite, tests);
    return suite;
}
