/* Bessel roots, and the slopes there, against Arb's, in roots.inc. */
#include "bessel/roots.h"
#include "support/suite.h"

#include <float.h>
#include <math.h>

/* A root's error times the slope there is what it adds to an entry of a transform. */
#define ENTRY_TOLERANCE 3e-16
#define ROOT_ULPS 2.0
#define SLOPE_TOLERANCE (8 * DBL_EPSILON)

static const struct {
    double order;
    size_t number;
    double hi, lo, slope;
} table[] = {
#include "roots.inc"
};

enum { ROWS = sizeof table / sizeof *table };

typedef void row_check(const bessel_roots *roots, size_t row);

static void check_every_row(row_check *check)
{
    for (size_t row = 0; row < ROWS;) {
        const double order = table[row].order;
        bessel *j = bessel_create(order, kernels_select());
        ck_assert_ptr_nonnull(j);
        bessel_roots *roots = roots_create(j);
        ck_assert_ptr_nonnull(roots);
        for (; row < ROWS && table[row].order == order; row++)
            check(roots, row);
        roots_destroy(roots);
        bessel_destroy(j);
    }
}

static void check_root(const bessel_roots *roots, size_t row)
{
    const dd root = roots_at(roots, table[row].number - 1);
    const double ulp = nextafter(table[row].hi, INFINITY) - table[row].hi;
    const double error = fabs((root.hi - table[row].hi) + (root.lo - table[row].lo));
    ck_assert_msg(fabs((root.hi - table[row].hi) - table[row].lo) <= ROOT_ULPS * ulp &&
                      error * table[row].slope <= ENTRY_TOLERANCE,
                  "root %zu of J_%g is %g off", table[row].number, table[row].order, error);
}

/* The slope is asked for as the last of a run, which may cross from near roots to far ones. */
static void check_slope(const bessel_roots *roots, size_t row)
{
    enum { LONGEST_RUN = 301 };
    const size_t number = table[row].number;
    const size_t count = number < LONGEST_RUN ? number : LONGEST_RUN;
    double slopes[LONGEST_RUN];
    roots_slopes(roots, number - count, count, slopes);
    const double error = fabs(slopes[count - 1] / table[row].slope - 1.0);
    ck_assert_msg(error <= SLOPE_TOLERANCE, "the slope at root %zu of J_%g is %g off, relatively",
                  number, table[row].order, error);
}

START_TEST(roots_are_good_enough_for_a_phase)
{
    check_every_row(check_root);
}
END_TEST

START_TEST(slopes_are_within_a_few_ulp)
{
    check_every_row(check_slope);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("roots");
    tcase_add_test(tests, roots_are_good_enough_for_a_phase);
    tcase_add_test(tests, slopes_are_within_a_few_ulp);
    Suite *suite = suite_create("Bessel roots");
    suite_add_tcase(suite, tests);
    return suite;
}
