/* The conventions, negative orders and one dimension, against closed forms.
 * tests/recipes/test_one_dimension.py holds rough tables against mpmath. */
#include "support/suite.h"
#include "task/once.h"

enum { SIZE = 101, ROWS = 4001, TARGETS = 41 };

/* A table from 0 to `radius`, for frequencies from 0 to 10. */
typedef struct {
    hankel_problem problem;
    double r[ROWS], f[ROWS], k[TARGETS], out[TARGETS];
} table;

static void prepare(table *t, double radius, double order, double dimension)
{
    t->problem = problem_of(HANKEL_TRANSFORM, 0, order);
    t->problem.dimension = dimension;
    t->problem.points = t->r;
    t->problem.point_count = ROWS;
    t->problem.at = t->k;
    t->problem.at_count = TARGETS;
    for (size_t i = 0; i < ROWS; i++)
        t->r[i] = radius * (double)i / (ROWS - 1);
    for (size_t i = 0; i < TARGETS; i++)
        t->k[i] = 0.25 * (double)i;
}

/* In the angular convention this is its own transform in every dimension. A negative order changes
 * the sign if it is odd. */
static double gaussian(double order, double x)
{
    return pow(x, fabs(order)) * exp(-0.5 * x * x);
}

typedef struct {
    double order, dimension;
    hankel_convention convention;
    double factor;
} variant;

static const variant VARIANTS[] = {
    {0.0, 1.0, HANKEL_ANGULAR, 1.0},
    {1.0, 1.0, HANKEL_ANGULAR, 1.0},
    {2.0, 1.0, HANKEL_ANGULAR, 1.0},
    {0.0, 1.0, HANKEL_FOURIER, 2.5066282746310005}, /* (2 pi)^(1/2) */
    {0.0, 2.0, HANKEL_FOURIER, 2.0 * M_PI},
    {1.0, 3.0, HANKEL_FOURIER, 15.749609945722419}, /* (2 pi)^(3/2) */
    {-1.0, 2.0, HANKEL_ANGULAR, -1.0},
    {-2.0, 2.0, HANKEL_ANGULAR, 1.0},
    {-3.0, 2.0, HANKEL_FOURIER, -2.0 * M_PI},
    {0.0, 3.0, HANKEL_INVERSE_FOURIER, 1.0 / 15.749609945722419}, /* for transform only */
};

/* The spline errs by h^4 max|f''''| / 384, which is below 1e-11. */
START_TEST(transform_of_a_gaussian)
{
    static table t;
    const variant v = VARIANTS[_i];
    prepare(&t, 12.0, v.order, v.dimension);
    t.problem.convention = v.convention;
    for (size_t i = 0; i < ROWS; i++)
        t.f[i] = gaussian(v.order, t.r[i]);
    run_once(&t.problem, t.f, t.out, 1);
    for (size_t i = 0; i < TARGETS; i++)
        ck_assert_double_eq_tol(t.out[i] / v.factor, gaussian(v.order, t.k[i]), 1e-11);
    expect_damage_found(&t.problem, t.f, 1e-11);
}
END_TEST

START_TEST(qdht_of_a_gaussian_and_back)
{
    const variant v = VARIANTS[_i];
    hankel_problem problem = problem_of(HANKEL_QDHT, SIZE, v.order);
    problem.dimension = v.dimension;
    problem.convention = v.convention;
    problem.radius = 12.0;
    double r[SIZE];
    double k[SIZE];
    double f[SIZE];
    double out[SIZE];
    double back[SIZE];
    ck_assert_int_eq(hankel_grid(&problem, r, k), HANKEL_OK);
    for (size_t n = 0; n < SIZE; n++)
        f[n] = gaussian(v.order, r[n]);
    run_once(&problem, f, out, 1);
    for (size_t n = 0; n < SIZE; n++)
        ck_assert_double_eq_tol(out[n] / v.factor, gaussian(v.order, k[n]), 1e-14);
    expect_damage_found(&problem, f, 1e-11);
    problem.task = HANKEL_IQDHT;
    run_once(&problem, out, back, 1);
    ck_assert_double_le(largest_difference(back, f, SIZE), 1e-13);
    expect_damage_found(&problem, out, 1e-10);
}
END_TEST

/* The spline errs by h^4 / 384 = 3e-11. */
START_TEST(cosine_and_sine_transforms_of_an_exponential)
{
    static table t;
    prepare(&t, 40.0, _i, 1.0);
    for (size_t i = 0; i < ROWS; i++)
        t.f[i] = exp(-t.r[i]);
    run_once(&t.problem, t.f, t.out, 1);
    for (size_t i = 0; i < TARGETS; i++) {
        const double k = t.k[i];
        ck_assert_double_eq_tol(t.out[i], sqrt(M_2_PI) * (_i ? k : 1.0) / (1.0 + k * k), 3e-11);
    }
}
END_TEST

/* In one dimension the grids are even, and an entry is a cosine or a sine of pi times a ratio of
 * whole numbers. Rows and columns count from 0. */
static double even_entry(size_t order, size_t size, size_t row, size_t column)
{
    const size_t half_turn = 2 * (2 * size + 1 + order);
    const size_t phase = (2 * row + 1 + order) * (2 * column + 1 + order) % (2 * half_turn);
    return (order ? sin : cos)(M_PI * ((double)phase / (double)half_turn));
}

/* The sums cannot run below an absolute error of 2e-15, which z^(1/2) magnifies. */
static void expect_even_column(hankel_problem problem, size_t column)
{
    const size_t size = problem.size;
    const size_t order = (size_t)problem.order;
    const double steps = (double)size + 0.5 + 0.5 * problem.order;
    const double weight = problem.task == HANKEL_QDHT ? 1.0 / steps : M_PI;
    double *in = zeros(3 * size);
    double *out = in + size;
    double *expected = out + size;
    in[column] = 1.0;
    run_once(&problem, in, out, 1);
    for (size_t row = 0; row < size; row++)
        expected[row] = sqrt(M_2_PI) * weight * even_entry(order, size, row, column);
    ck_assert_double_le(largest_difference(out, expected, size),
                        weight * fmax(problem.epsilon, 2e-15 * sqrt(M_PI * steps)));
    free(in);
}

START_TEST(qdht_in_one_dimension_is_a_cosine_or_sine_sum)
{
    const size_t sizes[] = {1, 2, 13, 5003};
    const double epsilons[] = {1e-15, 1e-9, 1e-2};
    for (size_t i = 0; i < COUNT_OF(sizes) * COUNT_OF(epsilons); i++) {
        hankel_problem problem =
            problem_of(_i % 2 ? HANKEL_IQDHT : HANKEL_QDHT, sizes[i % COUNT_OF(sizes)], _i >= 2);
        problem.dimension = 1.0;
        problem.epsilon = epsilons[i / COUNT_OF(sizes)];
        expect_even_column(problem, 0);
        expect_even_column(problem, problem.size / 3);
        expect_even_column(problem, problem.size - 1);
    }
}
END_TEST

START_TEST(refuses_what_has_no_meaning)
{
    static table t;
    prepare(&t, 1.0, 0.0, 2.0);
    const hankel_problem good = _i ? t.problem : problem_of(HANKEL_QDHT, SIZE, 0.0);
    const struct {
        double order, dimension;
        const char *words;
    } cases[] = {{0.0, 1.5, "1, or from 2"},       {0.0, 0.0, "1, or from 2"},
                 {0.0, NAN, "1, or from 2"},       {0.25, 1.0, "0 (cosine)"},
                 {1e-300, 1.0, "0 (cosine)"},      {-1.0, 1.0, "dimension 2 only"},
                 {-1.0, 3.0, "dimension 2 only"},  {_i ? -1.5 : -0.5, 2.0, "whole number"},
                 {-10001.0, 2.0, "down to -10000"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        hankel_problem problem = good;
        problem.order = cases[i].order;
        problem.dimension = cases[i].dimension;
        expect_fault(&problem, HANKEL_INVALID, cases[i].words);
    }
    hankel_problem problem = problem_of(_i ? HANKEL_IQDHT : HANKEL_QDHT, SIZE, 0.0);
    problem.convention = HANKEL_INVERSE_FOURIER;
    expect_fault(&problem, HANKEL_INVALID, "transform only");
    ck_assert_int_eq(hankel_grid(&problem, t.r, NULL), HANKEL_INVALID);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("physical");
    tcase_add_loop_test(tests, transform_of_a_gaussian, 0, COUNT_OF(VARIANTS));
    tcase_add_loop_test(tests, qdht_of_a_gaussian_and_back, 0, COUNT_OF(VARIANTS) - 1);
    tcase_add_loop_test(tests, cosine_and_sine_transforms_of_an_exponential, 0, 2);
    tcase_add_loop_test(tests, qdht_in_one_dimension_is_a_cosine_or_sine_sum, 0, 4);
    tcase_add_loop_test(tests, refuses_what_has_no_meaning, 0, 2);
    Suite *suite = suite_create("physical");
    suite_add_tcase(suite, tests);
    return suite;
}
