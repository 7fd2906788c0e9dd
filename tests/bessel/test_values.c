/* Bessel values against Arb's, in values.inc. */
#include "bessel/single_values.h"
#include "support/suite.h"

#include <math.h>

/* A quarter of the transforms' tightest bound. */
#define ABSOLUTE_TOLERANCE 5e-16
/* Below the turning point, down to where the low part of a double-double underflows. */
#define RELATIVE_TOLERANCE 2e-13
#define LEAST_RELATIVE_VALUE 1e-290

static const struct {
    double order, z, hi, lo;
} table[] = {
#include "values.inc"
};

enum { ROWS = sizeof table / sizeof *table };

static double error_in_row(size_t row, double value)
{
    return fabs((value - table[row].hi) - table[row].lo);
}

/* values[row] = J(r (z / r)) for the whole table; `batch` of one order's arguments a call. */
static void evaluate(dd r, size_t batch, double *values)
{
    double hi[ROWS], lo[ROWS];
    for (size_t row = 0; row < ROWS; row++) {
        const dd quotient = dd_div(dd_of(table[row].z), r);
        hi[row] = quotient.hi;
        lo[row] = quotient.lo;
    }
    for (size_t first = 0, end = 0; first < ROWS; first = end) {
        while (end < ROWS && table[end].order == table[first].order)
            end++;
        bessel *j = bessel_create(table[first].order, kernels_select());
        ck_assert_ptr_nonnull(j);
        for (size_t row = first; row < end; row += batch)
            bessel_values(j, r, hi + row, r.hi == 1.0 ? NULL : lo + row,
                          end - row < batch ? end - row : batch, values + row);
        bessel_destroy(j);
    }
}

static void assert_absolute_accuracy(dd r, size_t batch)
{
    double values[ROWS];
    evaluate(r, batch, values);
    for (size_t row = 0; row < ROWS; row++)
        ck_assert_msg(error_in_row(row, values[row]) <= ABSOLUTE_TOLERANCE, "J_%g(%.17g) is %g off",
                      table[row].order, table[row].z, error_in_row(row, values[row]));
}

static const size_t batches[] = {1, 3, 13, ROWS};

START_TEST(values_match_in_calls_of_any_length)
{
    assert_absolute_accuracy(dd_of(1.0), batches[_i]);
}
END_TEST

/* Were the product rounded to a double, the phase at z = 1e15 would be 0.06 off. */
START_TEST(the_product_is_exact)
{
    assert_absolute_accuracy(DD_INV_PI, ROWS);
}
END_TEST

START_TEST(small_values_keep_their_digits)
{
    double values[ROWS];
    evaluate(dd_of(1.0), ROWS, values);
    for (size_t row = 0; row < ROWS; row++) {
        if (table[row].z == 0.0)
            ck_assert_double_eq(values[row], table[row].hi);
        if (table[row].z >= table[row].order || table[row].hi < LEAST_RELATIVE_VALUE)
            continue;
        const double error = error_in_row(row, values[row]) / table[row].hi;
        ck_assert_msg(error <= RELATIVE_TOLERANCE, "J_%g(%.17g) is %g off, relatively",
                      table[row].order, table[row].z, error);
    }
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("values");
    tcase_add_loop_test(tests, values_match_in_calls_of_any_length, 0,
                        sizeof batches / sizeof *batches);
    tcase_add_test(tests, the_product_is_exact);
    tcase_add_test(tests, small_values_keep_their_digits);
    Suite *suite = suite_create("Bessel values");
    suite_add_tcase(suite, tests);
    return suite;
}
