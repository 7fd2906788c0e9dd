/* Order 1/2 by a sine transform, against J(z) = sqrt(2 / pi z) sin z in double-doubles. The bound
 * rests on how the FFT rounds, so every kind of length is tried. HANKEL_TRIALS=n adds every size up
 * to n that the method takes. */
#include "method/engine.h"
#include "numeric/dd_functions.h"
#include "numeric/memory.h"
#include "support/random.h"
#include "support/suite.h"
#include "support/worst.h"

#include <stdlib.h>
#include <string.h>

/* Up to ALL_UNITS every unit vector is tried. Beyond, they are the first FIRST_UNITS, whose weights
 * are the greatest, and then one in each half octave. */
enum { ALL_UNITS = 300, FIRST_UNITS = 8, DENSE_ROWS = 24 };

typedef struct {
    engine *e;
    size_t size, period; /* N and M */
    dd *sines;           /* sqrt(2M) / pi times sin(pi i / M), for i < 2M */
    dd *weights;         /* 1 / sqrt(i + 1) */
    double *in, *out;
} trial;

static sum_spec spec_of(sum_pattern pattern, size_t size, int threads)
{
    hankel_problem problem = HANKEL_PROBLEM_INIT;
    problem.size = size;
    problem.order = 0.5;
    problem.threads = threads;
    problem.columns = 1;
    return engine_spec(&problem, pattern);
}

static engine *sine_engine(sum_pattern pattern, size_t size, int threads)
{
    const sum_spec spec = spec_of(pattern, size, threads);
    engine *e = NULL;
    ck_assert_int_eq(engine_create(&e, &spec, HANKEL_MULTILEVEL, NULL, NULL), HANKEL_OK);
    ck_assert_ptr_eq(engine_method(e), &method_sine);
    return e;
}

static trial trial_of(sum_pattern pattern, size_t size)
{
    const size_t period = size + (pattern == PATTERN_DHT);
    const trial t = {sine_engine(pattern, size, 1),
                     size,
                     period,
                     memory_array(2 * period, sizeof(dd)),
                     memory_array(size, sizeof(dd)),
                     memory_doubles(size),
                     memory_doubles(size)};
    ck_assert(t.sines && t.weights && t.in && t.out);
    const dd factor = dd_mul(dd_sqrt(dd_of(2.0 * (double)period)), DD_INV_PI);
    for (size_t i = 0; i < period; i++) {
        t.sines[i] = dd_mul(factor, dd_sin_pi(dd_div_double(dd_of((double)i), (double)period)));
        t.sines[period + i] = dd_scale(t.sines[i], -1.0);
    }
    for (size_t i = 0; i < size; i++)
        t.weights[i] = dd_div(dd_of(1.0), dd_sqrt(dd_of((double)i + 1.0)));
    return t;
}

static dd entry(const trial *t, size_t k, size_t n)
{
    const size_t turn = (size_t)((uint64_t)(k + 1) * (n + 1) % (2 * t->period));
    return dd_mul(dd_mul(t->weights[k], t->weights[n]), t->sines[turn]);
}

static double unit_error(const trial *t, size_t n)
{
    memory_zero(t->in, t->size, 1);
    t->in[n] = 1.0;
    ck_assert_int_eq(engine_apply(t->e, t->in, t->out, 1), HANKEL_OK);
    double worst = 0.0;
    for (size_t k = 0; k < t->size; k++)
        worst = worst_of(worst, fabs(dd_add_double(entry(t, k, n), -t->out[k]).hi));
    return worst;
}

/* Of one large coefficient among small ones, which round it at every step of the FFT. */
static double dense_error(const trial *t, random_state *state, size_t large)
{
    double norm = 0.0;
    for (size_t n = 0; n < t->size; n++) {
        t->in[n] = n == large ? 1.0 : random_between(state, -0.1, 0.1) / (double)t->size;
        norm += fabs(t->in[n]);
    }
    ck_assert_int_eq(engine_apply(t->e, t->in, t->out, 1), HANKEL_OK);
    double worst = 0.0;
    for (size_t row = 0; row < DENSE_ROWS; row++) {
        const size_t k = (size_t)pow((double)t->size, (double)row / (DENSE_ROWS - 1)) - 1;
        dd error = dd_of(-t->out[k]);
        for (size_t n = 0; n < t->size; n++)
            error = dd_add(error, dd_mul_double(entry(t, k, n), t->in[n]));
        worst = worst_of(worst, fabs(error.hi) / norm);
    }
    return worst;
}

static void assert_bound(sum_pattern pattern, size_t size)
{
    const trial t = trial_of(pattern, size);
    random_state state = random_seed(size);
    double worst = 0.0;
    for (size_t n = 0; n < size; n += size <= ALL_UNITS || n < FIRST_UNITS ? 1 : 2 * n / 5)
        worst = worst_of(worst, unit_error(&t, n));
    worst = worst_of(worst, unit_error(&t, size - 1));
    worst = worst_of(worst, dense_error(&t, &state, 0));
    worst = worst_of(worst, dense_error(&t, &state, random_below(&state, size) / 100));
    ck_assert_msg(worst <= SUM_ERROR_FLOOR, "size %zu: %g", size, worst);
    engine_destroy(t.e);
    free(t.sines);
    free(t.weights);
    free(t.in);
    free(t.out);
}

/* N + 1 has each of the factors 2 to 13. 8191 and 19,199 have long FFTs, and 9999 a single one of
 * that size. 2, 127, 1013 and 8191 are primes. */
static const size_t SIZES[] = {1, 2, 127, 242, 1000, 1013, 1023, 2400, 4095, 8191, 9999, 19199};

START_TEST(the_dht_holds_the_bound)
{
    assert_bound(PATTERN_DHT, SIZES[_i]);
}
END_TEST

START_TEST(the_other_sums_hold_the_bound)
{
    assert_bound(PATTERN_SCHLOMILCH, 1);
    assert_bound(PATTERN_SCHLOMILCH, 1001);
    assert_bound(PATTERN_FOURIER_BESSEL, 13);
    assert_bound(PATTERN_FOURIER_BESSEL, 8192);
}
END_TEST

START_TEST(further_sizes_hold_the_bound)
{
    const char *more = getenv("HANKEL_TRIALS");
    const size_t most = more ? strtoul(more, NULL, 10) : 40;
    for (size_t size = 1; size <= most; size++) {
        const sum_spec spec = spec_of(PATTERN_DHT, size, 1);
        if (isfinite(sine_cost(&spec)))
            assert_bound(PATTERN_DHT, size);
    }
}
END_TEST

START_TEST(other_arguments_are_no_sine_transform)
{
    sum_spec specs[] = {spec_of(PATTERN_DHT, 1024, 1), /* 1025 has the factor 41 */
                        spec_of(PATTERN_DHT, 1023, 1), spec_of(PATTERN_SCHLOMILCH, 1024, 1),
                        spec_of(PATTERN_FOURIER_BESSEL, 1024, 1), spec_of(PATTERN_ANY, 1024, 1)};
    specs[1].order = -0.5;
    specs[2].shift = 0.25;
    specs[3].roots_order = 0.0;
    for (size_t i = 0; i < sizeof specs / sizeof *specs; i++)
        ck_assert(isinf(sine_cost(specs + i)));
}
END_TEST

/* Each is long enough for threads: across vectors, and then within one. */
START_TEST(a_vector_has_the_same_bits_in_any_batch_on_any_threads)
{
    const size_t size = _i ? 65535 : 1023;
    const size_t vectors = _i ? 2 : 41;
    engine *one = sine_engine(PATTERN_DHT, size, 1);
    engine *three = sine_engine(PATTERN_DHT, size, 3);
    double *in = memory_doubles(3 * vectors * size);
    ck_assert_ptr_nonnull(in);
    double *expected = in + vectors * size;
    double *found = expected + vectors * size;
    random_state state = random_seed(1);
    random_fill(&state, in, vectors * size);
    for (size_t at = 0; at < vectors * size; at += size)
        ck_assert_int_eq(engine_apply(one, in + at, expected + at, 1), HANKEL_OK);
    for (size_t count = 1; count <= vectors; count += vectors - 1) {
        ck_assert_int_eq(engine_apply(three, in, found, count), HANKEL_OK);
        ck_assert_int_eq(memcmp(found, expected, count * size * sizeof *in), 0);
    }
    free(in);
    engine_destroy(one);
    engine_destroy(three);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, 120);
    tcase_add_loop_test(tests, the_dht_holds_the_bound, 0, sizeof SIZES / sizeof *SIZES);
    tcase_add_test(tests, the_other_sums_hold_the_bound);
    tcase_add_test(tests, further_sizes_hold_the_bound);
    tcase_add_test(tests, other_arguments_are_no_sine_transform);
    tcase_add_loop_test(tests, a_vector_has_the_same_bits_in_any_batch_on_any_threads, 0, 2);
    Suite *suite = suite_create("the sine transform");
    suite_add_tcase(suite, tests);
    return suite;
}
