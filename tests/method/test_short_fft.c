/* Short FFTs against their defining sum in double-doubles. */
#include "method/short_fft.h"
#include "numeric/dd_functions.h"
#include "numeric/memory.h"
#include "support/random.h"
#include "support/suite.h"
#include "support/worst.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* Each radix as the first pass, a middle one and the last, at widths that fill no register. */
static const struct {
    size_t length, count;
} SHAPES[] = {{2, 1},    {3, 1},  {4, 1},  {8, 1},    {13, 1},  {14, 1},  {16, 1},
              {20, 1},   {24, 1}, {32, 1}, {75, 1},   {242, 1}, {338, 1}, {490, 1},
              {1024, 1}, {2, 3},  {44, 3}, {128, 16}, {160, 1}, {144, 5}};

/* Over the root mean square of the result, for the worst of some thousand values. */
static const double TOLERANCE = 6.0 * DBL_EPSILON;

/* cos and sin of 2 pi i / length, in turn. */
static dd *roots_of_unity(size_t length)
{
    dd *roots = memory_array(2 * length, sizeof *roots);
    ck_assert_ptr_nonnull(roots);
    for (size_t i = 0; i < length; i++) {
        const dd angle = dd_div_double(dd_of(2.0 * (double)i), (double)length);
        roots[2 * i] = dd_cos_pi(angle);
        roots[2 * i + 1] = dd_sin_pi(angle);
    }
    return roots;
}

static double worst_error(size_t length, size_t count, const double *in, const double *out)
{
    dd *roots = roots_of_unity(length);
    double worst = 0.0;
    for (size_t i = 0; i < length * count; i++) {
        dd re = dd_of(-out[2 * i]);
        dd im = dd_of(-out[2 * i + 1]);
        for (size_t n = 0; n < length; n++) {
            const dd *w = roots + 2 * (i / count * n % length);
            const double *x = in + 2 * (n * count + i % count);
            re = dd_add(re, dd_sub(dd_mul_double(w[0], x[0]), dd_mul_double(w[1], x[1])));
            im = dd_add(im, dd_add(dd_mul_double(w[0], x[1]), dd_mul_double(w[1], x[0])));
        }
        worst = worst_of(worst, worst_of(fabs(re.hi), fabs(im.hi)));
    }
    free(roots);
    return worst;
}

START_TEST(it_is_the_defining_sum_wherever_the_input_lies)
{
    const size_t length = SHAPES[_i].length;
    const size_t doubles = 2 * length * SHAPES[_i].count;
    plan_cache cache = {0};
    const short_fft *fft = short_fft_cached(&cache, length, SHAPES[_i].count, kernels_select());
    double *arrays[4];
    for (size_t i = 0; i < 4; i++)
        ck_assert_ptr_nonnull(arrays[i] = memory_doubles(doubles));
    double *in = arrays[0], *expected = arrays[1], *out = arrays[2], *spare = arrays[3];
    ck_assert_ptr_nonnull(fft);
    random_state state = random_seed(length);
    random_fill(&state, in, doubles);

    short_fft_run(fft, in, expected, spare);
    ck_assert_double_le(worst_error(length, SHAPES[_i].count, in, expected),
                        TOLERANCE * sqrt((double)length / 3.0));
    for (size_t place = 2; place < 4; place++) {
        short_fft_run(fft, memcpy(arrays[place], in, doubles * sizeof *in), out, spare);
        ck_assert_int_eq(memcmp(out, expected, doubles * sizeof *out), 0);
    }
    for (size_t i = 0; i < 4; i++)
        free(arrays[i]);
    cache_empty(&cache);
}
END_TEST

START_TEST(it_takes_lengths_with_small_factors_only)
{
    ck_assert(short_fft_takes(2 * 3 * 5 * 7 * 11 * 13));
    ck_assert(!short_fft_takes(0) && !short_fft_takes(1) && !short_fft_takes(16 * 17));
}
END_TEST

/* Near a zero, too, a part is right relatively. */
START_TEST(twiddle_factors_are_within_two_ulp)
{
    enum { LENGTH = 3 * 1024 };
    static double found[2 * LENGTH];
    dd *roots = roots_of_unity(LENGTH);
    kernels_select()->unit_roots(0.0, 2.0, LENGTH, LENGTH, found);
    for (size_t i = 0; i < 2 * LENGTH; i++)
        ck_assert_double_le(fabs(dd_add_double(roots[i], -found[i]).hi),
                            2.0 * DBL_EPSILON * fabs(roots[i].hi));
    free(roots);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("all");
    tcase_add_loop_test(tests, it_is_the_defining_sum_wherever_the_input_lies, 0,
                        sizeof SHAPES / sizeof *SHAPES);
    tcase_add_test(tests, it_takes_lengths_with_small_factors_only);
    tcase_add_test(tests, twiddle_factors_are_within_two_ulp);
    Suite *suite = suite_create("short FFT");
    suite_add_tcase(suite, tests);
    return suite;
}
