/* The window and the long FFT of a corner, each against its defining sum in long double. */
#include "method/long_fft.h"
#include "method/window.h"
#include "numeric/memory.h"
#include "support/suite.h"
#include "support/worst.h"

#include <complex.h>
#include <stdlib.h>

#define PI 3.14159265358979323846264338327950288L

static long double horner(const double *coefficients, size_t terms, long double x)
{
    long double sum = 0.0L;
    while (terms-- > 0)
        sum = sum * x + coefficients[terms];
    return sum;
}

/* The windowed sum of exp(i xi j) about a point, over the transform, should be exp(i xi point). */
static double window_error(const window *w, long double t, long double band)
{
    const long double xi = band * PI / w->sigma;
    long double complex sum = 0.0L;
    for (size_t j = 0; j < w->width; j++) {
        const size_t piece = size_min(j, w->width - 1 - j);
        const long double value = horner(w->even[piece], w->terms, t * t) +
                                  (piece == j ? t : -t) * horner(w->odd[piece], w->terms, t * t);
        sum += value * cexpl(I * xi * ((long double)j - t - 0.5L * (long double)(w->width - 1)));
    }
    return (double)cabsl(sum * horner(w->inverse, w->inverse_terms, band * band) - 1.0L);
}

START_TEST(every_window_meets_the_tolerance_it_was_chosen_for)
{
    const double tolerance = pow(10.0, -_i);
    size_t tried = 0;
    for (int sixteenths = 20; sixteenths <= 48; sixteenths++) {
        const window_shape shape = window_for(sixteenths / 16.0, window_decay(tolerance));
        if (shape.width > MOST_WIDTH)
            continue;
        window w;
        window_fit(&w, shape);
        double worst = 0.0;
        for (int t = -4; t <= 4; t++) {
            for (int band = 0; band <= 8; band++)
                worst = worst_of(worst, window_error(&w, t / 8.0L, sqrtl(band / 8.0L)));
        }
        ck_assert_msg(worst <= tolerance + 3e-16 * window_gain(shape), "sigma %g, width %zu: %g",
                      shape.sigma, shape.width, worst);
        tried++;
    }
    ck_assert_uint_gt(tried, 0);
}
END_TEST

enum { MODES = 5, RECORDS = 700 };

START_TEST(the_long_fft_transforms_a_few_modes)
{
    static const size_t LEAST[] = {1, 99, 8192, 8193, 50000, 300000};
    const size_t length = fft_fast_length(LEAST[_i]);
    long_fft *g = long_fft_create(length, kernels_select());
    ck_assert_ptr_nonnull(g);
    double *data = memory_doubles(long_fft_doubles(g));
    double *scratch = memory_doubles(2 * long_fft_scratch(g));
    memory_zero(data, long_fft_doubles(g), 1);

    const ptrdiff_t reach = (ptrdiff_t)length / 3;
    const ptrdiff_t modes[MODES] = {-reach, -1, 0, reach / 2, reach};
    for (size_t m = 0; m < MODES; m++) {
        long_fft_mode(g, data, modes[m])[0] = 1.0;
        long_fft_mode(g, data, modes[m])[1] = (double)m;
    }
    long_fft_transform(g, data, long_fft_stretches(g, (size_t)reach), 2, scratch,
                       long_fft_scratch(g));

    const ptrdiff_t firsts[] = {-RECORDS / 2, (ptrdiff_t)length / 2 - 9, 7 * (ptrdiff_t)length - 5};
    static double records[RECORDS][RECORD_LENGTH];
    double worst = 0.0;
    for (size_t f = 0; f < 3; f++) {
        long_fft_records(g, (const double *const[]){data, data}, firsts[f], RECORDS, records[0]);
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
    long_fft_destroy(g);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("multilevel parts");
    TCase *all = tcase_create("all");
    tcase_set_timeout(all, 60);
    tcase_add_loop_test(all, every_window_meets_the_tolerance_it_was_chosen_for, 1, 17);
    tcase_add_loop_test(all, the_long_fft_transforms_a_few_modes, 0, 6);
    suite_add_tcase(suite, all);
    return suite;
}
