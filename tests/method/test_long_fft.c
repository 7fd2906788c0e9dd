/* The long FFT: as a corner uses it, against its defining sum in long double; and both its steps
 * and their transposes against one transform of FFTW's. */
#include "method/corners/corner.h"
#include "numeric/fft.h"
#include "numeric/memory.h"
#include "support/random.h"
#include "support/suite.h"
#include "support/worst.h"

#include <complex.h>
#include <stdlib.h>

#define PI 3.14159265358979323846264338327950288L

enum { MODES = 5, RECORDS = 700 };

START_TEST(the_long_fft_transforms_a_few_modes)
{
    static const size_t LEAST[] = {1, 99, 8192, 8193, 50000, 300000};
    const size_t length = fft_fast_length(LEAST[_i]);
    plan_cache cache = {0};
    const long_fft *g = long_fft_cached(&cache, long_fft_shape(length), kernels_select());
    ck_assert_ptr_nonnull(g);
    double *data = memory_doubles(long_fft_doubles(g));
    double *scratch = memory_doubles(2 * long_fft_scratch(g));
    memory_zero(data, long_fft_doubles(g), 1);

    const ptrdiff_t reach = (ptrdiff_t)length / 3;
    const ptrdiff_t modes[MODES] = {-reach, -1, 0, reach / 2, reach};
    for (size_t m = 0; m < MODES; m++) {
        corner_fft_mode(g, data, modes[m])[0] = 1.0;
        corner_fft_mode(g, data, modes[m])[1] = (double)m;
    }
    corner_fft_transform(g, data, corner_fft_stretches(g, (size_t)reach),
                         (thread_scratch){scratch, long_fft_scratch(g), 2});

    const ptrdiff_t firsts[] = {-RECORDS / 2, (ptrdiff_t)length / 2 - 9, 7 * (ptrdiff_t)length - 5};
    static double records[RECORDS][RECORD_LENGTH];
    double worst = 0.0;
    for (size_t f = 0; f < 3; f++) {
        corner_fft_records(g, (const double *const[]){data, data}, firsts[f], RECORDS, records[0]);
        for (size_t i = 0; i < 2 * RECORDS; i++) {
            const ptrdiff_t j = (firsts[f] + (ptrdiff_t)(i / 2)) * (i % 2 ? -1 : 1);
            const double *got = records[i / 2] + 2 * (i % 2);
            long double complex error = got[0] + I * got[1];
            for (size_t m = 0; m < MODES; m++) {
                const long double turns = (long double)(modes[m] * j % (ptrdiff_t)length) / length;
                error -= (1.0L + I * (long double)m) * cexpl(2.0L * I * PI * turns);
            }
            worst = worst_of(worst, (double)cabsl(error));
        }
    }
    ck_assert_double_lt(worst, 12e-15); /* 1e-15 of the modes' moduli together */
    free(data);
    free(scratch);
    cache_empty(&cache);
}
END_TEST

/* Over the root mean square of the result: 18 roundings, for the worst of a million values. */
static const double TOLERANCE = 4e-15;

/* The matrix of a DFT is symmetric, so the transposed steps give the same transform. */
START_TEST(two_steps_give_the_whole_transform)
{
    static const size_t LENGTHS[] = {96, 3 << 12, 1 << 18, 3 << 17, 3 << 18};
    const size_t length = LENGTHS[_i];
    plan_cache cache = {0};
    long_fft shape = long_fft_shape(length);
    shape.pitch = shape.columns;
    const long_fft *g = long_fft_cached(&cache, shape, kernels_select());
    ck_assert_ptr_nonnull(g);
    double *in = memory_doubles(8 * length + long_fft_scratch(g));
    double *whole = in + 2 * length;
    double *forth = whole + 2 * length;
    double *back = forth + 2 * length;
    const thread_scratch scratch = {back + 2 * length, 0, 1};
    random_state state = random_seed(length);
    for (size_t i = 0; i < 2 * length; i++)
        in[i] = random_between(&state, -1.0, 1.0);
    fftw_plan plan = fftw_plan_dft_1d((int)length, (fftw_complex *)in, (fftw_complex *)whole,
                                      FFTW_BACKWARD, FFTW_ESTIMATE);
    fftw_execute(plan);

    for (size_t i = 0; i < 2 * length; i++)
        back[2 * (i / 2 % g->rows * g->columns + i / 2 / g->rows) + i % 2] = in[i];
    long_fft_along(g, back, back, scratch);
    long_fft_up(g, back, scratch);
    long_fft_down(g, in, g->rows, scratch);
    long_fft_along(g, in, forth, scratch);
    double worst = 0.0;
    for (size_t i = 0; i < 2 * length; i++) {
        const size_t transposed = 2 * (i / 2 % g->rows * g->columns + i / 2 / g->rows) + i % 2;
        worst = worst_of(worst, fabs(forth[transposed] - whole[i]));
        worst = worst_of(worst, fabs(back[i] - whole[i]));
    }
    ck_assert_double_le(worst, TOLERANCE * sqrt((double)length / 3.0));
    fftw_destroy_plan(plan);
    cache_empty(&cache);
    free(in);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("long FFT");
    TCase *all = tcase_create("all");
    tcase_set_timeout(all, 60);
    tcase_add_loop_test(all, the_long_fft_transforms_a_few_modes, 0, 6);
    tcase_add_loop_test(all, two_steps_give_the_whole_transform, 0, 5);
    suite_add_tcase(suite, all);
    return suite;
}
