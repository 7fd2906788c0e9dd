/* The FFT in two steps against FFTW's in one. */
#include "method/townsend/fourier.h"
#include "numeric/memory.h"
#include "support/random.h"
#include "support/suite.h"
#include "support/worst.h"

#include <stdlib.h>

static const size_t LENGTHS[] = {TOWNSEND_WHOLE_FFT, (size_t)TOWNSEND_WHOLE_FFT * 3 / 2,
                                 (size_t)TOWNSEND_WHOLE_FFT * 2, (size_t)TOWNSEND_WHOLE_FFT * 3};

/* Over the root mean square of the result: 18 roundings, for the worst of a million values. */
static const double TOLERANCE = 4e-15;

START_TEST(two_steps_give_the_whole_transform)
{
    const size_t length = LENGTHS[_i];
    double *in = memory_doubles(6 * length + townsend_fourier_scratch(length));
    double *ours = in + 2 * length;
    double *whole = ours + 2 * length;
    random_state state = random_seed(length);
    for (size_t i = 0; i < 2 * length; i++)
        in[i] = random_between(&state, -1.0, 1.0);

    townsend_fourier f;
    ck_assert(townsend_fourier_create(&f, length));
    townsend_fourier_run(&f, in, ours, whole + 2 * length);
    fftw_plan plan = fftw_plan_dft_1d((int)length, (fftw_complex *)in, (fftw_complex *)whole,
                                      FFTW_FORWARD, FFTW_ESTIMATE);
    fftw_execute(plan);

    double worst = 0.0;
    for (size_t i = 0; i < 2 * length; i++)
        worst = worst_of(worst, fabs(ours[i] - whole[i]));
    ck_assert_double_le(worst, TOLERANCE * sqrt((double)length / 3.0));
    fftw_destroy_plan(plan);
    townsend_fourier_destroy(&f);
    free(in);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("townsend fourier");
    TCase *cases = tcase_create("fourier");
    tcase_add_loop_test(cases, two_steps_give_the_whole_transform, 0,
                        sizeof LENGTHS / sizeof *LENGTHS);
    suite_add_tcase(suite, cases);
    return suite;
}
