/* Order -1/2, where J(z) = sqrt(2 / pi z) cos z and root n is (n - 1/2) pi: values, roots, and sums
 * by both methods, against that closed form in double-doubles. Errors are relative to the amplitude
 * sqrt(2 / pi z) where it exceeds 1. HANKEL_TRIALS asks for more random problems. */
#include "bessel/single_values.h"
#include "method/engine.h"
#include "numeric/dd_functions.h"
#include "numeric/memory.h"
#include "numeric/sort.h"
#include "support/random.h"
#include "support/suite.h"
#include "support/worst.h"

#include <float.h>
#include <stdlib.h>

#define ORDER (-0.5)
/* As tests/bessel has it for the other orders. */
#define VALUE_TOLERANCE 5e-16

enum { TRIALS = 12, UNITS = 8, SAMPLED_ROWS = 400, DENSE_ROWS = 12 };

static dd closed_form(dd z)
{
    const dd amplitude = dd_sqrt(dd_div(dd_scale(DD_INV_PI, 2.0), z));
    return dd_mul(amplitude, dd_cos_pi(dd_mul(z, DD_INV_PI)));
}

static double scale_at(dd z)
{
    return fmax(1.0, sqrt(M_2_PI / z.hi));
}

static double log_uniform(random_state *state, double low, double high)
{
    return low * pow(high / low, random_uniform(state));
}

START_TEST(values_are_a_cosine)
{
    static const double RANGES[][2] = {{1e-280, 1e-6}, {1e-6, 0.5}, {0.5, 30.0}, {30.0, 1e14}};
    enum { COUNT = 2001 };
    random_state state = random_seed(1);
    double z[COUNT], values[COUNT];
    for (size_t i = 0; i < COUNT; i++)
        z[i] = log_uniform(&state, RANGES[_i][0], RANGES[_i][1]);
    bessel *j = bessel_create(ORDER, kernels_select());
    ck_assert_ptr_nonnull(j);
    bessel_values(j, dd_of(1.0), z, NULL, COUNT, values);
    double worst = 0.0;
    for (size_t i = 0; i < COUNT; i++) {
        const dd error = dd_add_double(closed_form(dd_of(z[i])), -values[i]);
        worst = worst_of(worst, fabs(error.hi) / scale_at(dd_of(z[i])));
    }
    ck_assert_double_le(worst, VALUE_TOLERANCE);
    bessel_destroy(j);
}
END_TEST

START_TEST(roots_are_odd_multiples_of_half_pi)
{
    static const size_t INDICES[] = {0, 1, 2, 6, 7, 8, 300, 1000003, 3999999999};
    bessel *j = bessel_create(ORDER, kernels_select());
    bessel_roots *roots = j ? roots_create(j) : NULL;
    ck_assert_ptr_nonnull(roots);
    for (size_t i = 0; i < sizeof INDICES / sizeof *INDICES; i++) {
        const dd root = dd_mul_double(DD_PI, (double)INDICES[i] + 0.5);
        ck_assert_double_le(fabs(dd_sub(roots_at(roots, INDICES[i]), root).hi), 1e-30 * root.hi);
        double slope = 0.0;
        roots_slopes(roots, INDICES[i], 1, &slope);
        ck_assert_double_eq_tol(slope / sqrt(M_2_PI / root.hi), 1.0, 2 * DBL_EPSILON);
    }
    roots_destroy(roots);
    bessel_destroy(j);
}
END_TEST

/* omega_n r_k, which for the DHT is pi (n + 1/2) (k + 1/2) / (N + 1/2). */
static dd argument(const bessel_sum *sum, size_t n, size_t k)
{
    if (sum->spec.pattern == PATTERN_ANY)
        return dd_product(sum->omega.hi[n], sum->r.hi[k]);
    const dd product = dd_product((double)n + 0.5, (double)k + 0.5);
    return dd_div_double(dd_mul(product, DD_PI), (double)sum->omega.count + 0.5);
}

/* The first, the last, and then at random: half of them evenly, half crowding towards the first. */
static size_t pick(random_state *state, size_t turn, size_t count)
{
    if (turn < 2)
        return turn ? count - 1 : 0;
    return turn % 2 ? random_below(state, count)
                    : (size_t)log_uniform(state, 1.0, (double)count) - 1;
}

static double unit_vector_error(const engine *e, random_state *state, double *in, double *out)
{
    const bessel_sum *sum = engine_sum(e);
    double worst = 0.0;
    for (size_t unit = 0; unit < UNITS; unit++) {
        const size_t n = pick(state, unit, sum->omega.count);
        memory_zero(in, sum->omega.count, 1);
        in[n] = 1.0;
        ck_assert_int_eq(engine_apply(e, in, out, 1), HANKEL_OK);
        for (size_t row = 0; row < SAMPLED_ROWS; row++) {
            const size_t k = pick(state, row, sum->r.count);
            const dd z = argument(sum, n, k);
            worst = worst_of(worst, fabs(dd_add_double(closed_form(z), -out[k]).hi) / scale_at(z));
        }
    }
    return worst;
}

static double random_vector_error(const engine *e, random_state *state, double *in, double *out)
{
    const bessel_sum *sum = engine_sum(e);
    random_fill(state, in, sum->omega.count);
    ck_assert_int_eq(engine_apply(e, in, out, 1), HANKEL_OK);
    double worst = 0.0;
    for (size_t row = 0; row < DENSE_ROWS; row++) {
        const size_t k = pick(state, row, sum->r.count);
        dd error = dd_of(-out[k]);
        double scale = 0.0;
        for (size_t n = 0; n < sum->omega.count; n++) {
            const dd z = argument(sum, n, k);
            error = dd_add(error, dd_mul_double(closed_form(z), in[n]));
            scale += fabs(in[n]) * scale_at(z);
        }
        worst = worst_of(worst, fabs(error.hi) / scale);
    }
    return worst;
}

/* `sides` is omega and r, or NULL for the DHT. */
static void assert_sum(size_t size, double epsilon, hankel_method how, const points *sides,
                       random_state *state)
{
    hankel_problem problem = HANKEL_PROBLEM_INIT;
    problem.size = problem.point_count = problem.at_count = size;
    problem.epsilon = epsilon;
    problem.threads = 1;
    sum_spec spec = engine_spec(&problem, sides ? PATTERN_ANY : PATTERN_DHT);
    spec.order = spec.roots_order = ORDER;
    engine *e = NULL;
    ck_assert_int_eq(engine_create(&e, &spec, how, sides, sides ? sides + 1 : NULL), HANKEL_OK);
    double *in = memory_doubles(2 * size);
    ck_assert_ptr_nonnull(in);
    const double unit = unit_vector_error(e, state, in, in + size);
    const double dense = random_vector_error(e, state, in, in + size);
    ck_assert_msg(worst_of(unit, dense) <= engine_tolerance(e),
                  "size %zu, epsilon %g: %g for unit vectors, %g for a random one", size, epsilon,
                  unit, dense);
    free(in);
    engine_destroy(e);
}

START_TEST(the_dht_is_a_cosine_transform)
{
    static const struct {
        size_t size;
        double epsilon;
        hankel_method how;
    } CASES[] = {{1, 1e-15, HANKEL_DIRECT},        {257, 1e-15, HANKEL_DIRECT},
                 {2, 1e-15, HANKEL_MULTILEVEL},    {1009, 1e-15, HANKEL_MULTILEVEL},
                 {4096, 1e-8, HANKEL_MULTILEVEL},  {4999, 1e-3, HANKEL_MULTILEVEL},
                 {30011, 1e-15, HANKEL_MULTILEVEL}};
    random_state state = random_seed(2);
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++)
        assert_sum(CASES[i].size, CASES[i].epsilon, CASES[i].how, NULL, &state);
}
END_TEST

/* From 0.22 up, so that every argument is above 0.048. */
static sorted_list random_points(random_state *state, size_t count)
{
    const double least = 0.22;
    const double most = log_uniform(state, 1.0, 1e3);
    const bool even = random_below(state, 2);
    double *x = memory_doubles(count);
    ck_assert_ptr_nonnull(x);
    for (size_t i = 0; i < count; i++)
        x[i] = even ? random_between(state, least, most) : log_uniform(state, least, most);
    sorted_list list;
    ck_assert(sorted_create(&list, x, count));
    free(x);
    return list;
}

START_TEST(sums_on_any_points_hold_the_bound)
{
    static const double EPSILONS[] = {1e-15, 1e-15, 1e-12, 1e-15, 1e-6};
    random_state state = random_seed((uint64_t)_i);
    const bool direct = _i % 6 == 5;
    const size_t size = (size_t)log_uniform(&state, 300, direct ? 1000 : 10000);
    sorted_list omega = random_points(&state, size);
    sorted_list r = random_points(&state, size);
    const points sides[2] = {points_listed(omega.values, NULL, size),
                             points_listed(r.values, NULL, size)};
    assert_sum(size, EPSILONS[_i % 5], direct ? HANKEL_DIRECT : HANKEL_MULTILEVEL, sides, &state);
    sorted_destroy(&omega);
    sorted_destroy(&r);
}
END_TEST

Suite *test_suite(void)
{
    const char *more = getenv("HANKEL_TRIALS");
    TCase *tests = tcase_create("all");
    tcase_add_loop_test(tests, values_are_a_cosine, 0, 4);
    tcase_add_test(tests, roots_are_odd_multiples_of_half_pi);
    tcase_add_test(tests, the_dht_is_a_cosine_transform);
    tcase_add_loop_test(tests, sums_on_any_points_hold_the_bound, 0,
                        more ? (int)strtol(more, NULL, 10) : TRIALS);
    Suite *suite = suite_create("order -1/2");
    suite_add_tcase(suite, tests);
    return suite;
}
