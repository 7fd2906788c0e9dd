/* idht against the identity: it must undo dht, which has tests of its own against Arb. */
#include "support/random.h"
#include "support/suite.h"
#include "task/once.h"

/* The figure of docs/internals/quadrature.md, for the relative error in the 2-norm. */
static const double ROUND_TRIP = 1e-14;

static const double ORDERS[] = {0.0, 0.3, 0.5, 1.0, 2.5, 100.0, 200.0, 10000.0};

/* dht at full accuracy, then idht at `epsilon`. */
static double round_trip(const double *c, size_t size, double order, double epsilon)
{
    double *f = zeros(size);
    double *back = zeros(size);
    hankel_problem problem = problem_of(HANKEL_DHT, size, order);
    run_once(&problem, c, f, 1);
    problem.task = HANKEL_IDHT;
    problem.epsilon = epsilon;
    run_once(&problem, f, back, 1);
    const double distance = relative_distance(back, c, size);
    free(f);
    free(back);
    return distance;
}

static double random_round_trip(size_t size, double order, double epsilon)
{
    random_state state = random_seed(size);
    double *c = zeros(size);
    random_fill(&state, c, size);
    const double distance = round_trip(c, size, order, epsilon);
    free(c);
    return distance;
}

START_TEST(undoes_dht_of_a_random_vector)
{
    const size_t sizes[] = {1, 2, 3, 16, 128, 1013};
    for (size_t i = 0; i < COUNT_OF(sizes); i++)
        ck_assert_double_le(random_round_trip(sizes[i], ORDERS[_i], 1e-15), ROUND_TRIP);
}
END_TEST

/* The self-inverse relation is at its worst in the last column. */
START_TEST(undoes_dht_of_unit_vectors)
{
    enum { SIZE = 211 };
    for (size_t n = 0; n < SIZE; n += SIZE / 2) {
        double c[SIZE] = {0};
        c[n] = 1.0;
        ck_assert_double_le(round_trip(c, SIZE, ORDERS[_i], 1e-15), ROUND_TRIP);
    }
}
END_TEST

START_TEST(is_accurate_to_a_loose_epsilon)
{
    const double epsilons[] = {1e-1, 1e-3, 1e-8};
    ck_assert_double_le(random_round_trip(3, 200.0, epsilons[_i]), epsilons[_i]);
    ck_assert_double_le(random_round_trip(5003, 0.0, epsilons[_i]), epsilons[_i]);
}
END_TEST

START_TEST(refines_only_where_the_relation_is_inexact)
{
    hankel_problem problem = problem_of(HANKEL_IDHT, 3, 0.0);
    ck_assert_int_ge(explained(&problem, "refinements"), 1);
    problem.order = 0.5; /* a sine transform */
    ck_assert_int_eq(explained(&problem, "refinements"), 0);
    problem = problem_of(HANKEL_IDHT, 20011, 0.0);
    ck_assert_int_eq(explained(&problem, "refinements"), 0);
    ck_assert_double_le(random_round_trip(20011, 0.0, 1e-15), ROUND_TRIP);
}
END_TEST

/* Q^2 - I is largest on the last rows with alternating signs, so that vector is tried too. */
START_TEST(a_plan_that_runs_often_takes_one_sum)
{
    const size_t sizes[] = {1, 2, 19, 211, 2003};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        const size_t size = sizes[i];
        random_state state = random_seed(size);
        double *c = zeros(9 * size);
        random_fill(&state, c, size);
        c[2 * size - 1] = 1.0;
        for (size_t n = 0; n < size; n++)
            c[2 * size + n] = (n % 2 ? -1.0 : 1.0) / sqrt((double)(size - n));
        hankel_problem problem = problem_of(HANKEL_DHT, size, ORDERS[_i]);
        problem.executions = 1000;
        run_once(&problem, c, c + 3 * size, 3);
        problem.task = HANKEL_IDHT;
        run_once(&problem, c + 3 * size, c + 6 * size, 3);
        for (size_t first = 0; first < 3 * size; first += size)
            ck_assert_double_le(relative_distance(c + 6 * size + first, c + first, size),
                                ROUND_TRIP);
        ck_assert_int_eq(explained(&problem, "refinements"), 0);
        free(c);
    }
}
END_TEST

START_TEST(keeps_vectors_apart)
{
    enum { SIZE = 19 };
    random_state state = random_seed(2);
    double f[3 * SIZE] = {0};
    random_fill(&state, f + SIZE, SIZE);
    f[2 * SIZE] = 1e30;
    double together[3 * SIZE];
    double alone[SIZE];
    const hankel_problem problem = problem_of(HANKEL_IDHT, SIZE, 10.0);
    run_once(&problem, f, together, 3);
    run_once(&problem, f + SIZE, alone, 1);
    ck_assert_double_eq(largest_difference(together, f, SIZE), 0.0);
    ck_assert_double_le(relative_distance(together + SIZE, alone, SIZE), 2e-15);
}
END_TEST

START_TEST(check_finds_a_wrong_inverse)
{
    const double f[] = {1.0, 2.0, 3.0, 4.0, 5.0};
    const hankel_problem problem = problem_of(HANKEL_IDHT, COUNT_OF(f), 0.0);
    expect_damage_found(&problem, f, 1e-11);
}
END_TEST

START_TEST(refuses_what_it_cannot_do)
{
    hankel_problem problem = problem_of(HANKEL_IDHT, 5, -1.0);
    expect_fault(&problem, HANKEL_INVALID, "order");
    problem = problem_of(HANKEL_IDHT, 0, 0.0);
    expect_fault(&problem, HANKEL_INVALID, "size");
    problem = problem_of(HANKEL_IDHT, 5, 1.0);
    problem.method = HANKEL_TOWNSEND;
    expect_fault(&problem, HANKEL_UNSUPPORTED, "multilevel");
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("idht");
    tcase_add_loop_test(tests, undoes_dht_of_a_random_vector, 0, COUNT_OF(ORDERS));
    tcase_add_loop_test(tests, undoes_dht_of_unit_vectors, 0, COUNT_OF(ORDERS));
    tcase_add_loop_test(tests, is_accurate_to_a_loose_epsilon, 0, 3);
    tcase_add_test(tests, refines_only_where_the_relation_is_inexact);
    tcase_add_loop_test(tests, a_plan_that_runs_often_takes_one_sum, 0, COUNT_OF(ORDERS));
    tcase_add_test(tests, keeps_vectors_apart);
    tcase_add_test(tests, check_finds_a_wrong_inverse);
    tcase_add_test(tests, refuses_what_it_cannot_do);
    Suite *suite = suite_create("idht");
    suite_add_tcase(suite, tests);
    return suite;
}
