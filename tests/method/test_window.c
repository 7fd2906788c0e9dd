/* The window against its defining sum in long double. */

#include "method/window.h"
#include "numeric/memory.h"
#include "support/suite.h"
#include "support/worst.h"

#include <complex.h>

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

Suite *test_suite(void)
{
    Suite *suite = suite_create("window");
    TCase *all = tcase_create("all");
    tcase_set_timeout(all, 60);
    tcase_add_loop_test(all, every_window_meets_the_tolerance_it_was_chosen_for, 1, 17);

    suite_add_tcase(suite, all);
    return suite;
}
