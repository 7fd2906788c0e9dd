/* The tails' incomplete moments, against mpmath's hypergeometric function. */
#include "support/suite.h"
#include "table/tails/moments.h"
#include "task/once.h"

typedef struct {
    double order, dimension;
    table_end end;
    double a, z;
    double value, envelope; /* over 2^exponent */
    int exponent;
} moment_row;

static const moment_row ROWS[] = {
#include "table/tails/moments.inc"
};

static moment_tables *tables_of(double order, double dimension)
{
    hankel_problem problem = problem_of(HANKEL_TRANSFORM, 0, order);
    problem.dimension = dimension;
    const radial_kernel kernel = kernel_of(&problem, 0);
    moment_tables *tables = moment_tables_create(&kernel, kernels_select());
    ck_assert_ptr_nonnull(tables);
    return tables;
}

START_TEST(each_moment_is_within_the_tolerance_of_its_envelope)
{
    moment_tables *tables = NULL;
    for (const moment_row *row = ROWS; row < ROWS + COUNT_OF(ROWS); row++) {
        if (row == ROWS || row->order != row[-1].order || row->dimension != row[-1].dimension) {
            moment_tables_destroy(tables);
            tables = tables_of(row->order, row->dimension);
        }
        const points k = points_listed(&row->z, NULL, 1);
        scaled found;
        moments_find(tables, row->end, 1.0, row->a, &k, &found);
        const double error = fabs(scaled_value(found, -row->exponent) - row->value);
        ck_assert_msg(error <= TAIL_TOLERANCE * row->envelope, "row %td errs by %g", row - ROWS,
                      error / row->envelope);
    }
    moment_tables_destroy(tables);
}
END_TEST

/* In the middle range each moment is carried on from those before it. */
START_TEST(other_frequencies_change_no_moment)
{
    enum { COUNT = 601 };
    static const double EXPONENTS[] = {1.0, -3.5, 2.0};
    const table_end end = _i == 0 ? LOW_END : HIGH_END;
    double z[COUNT];
    scaled together[COUNT];
    for (size_t i = 0; i < COUNT; i++)
        z[i] = 0.1 * (double)(i + 1);
    moment_tables *tables = tables_of(1.0, 3.0);
    const points all = points_listed(z, NULL, COUNT);
    moments_find(tables, end, 1.0, EXPONENTS[_i], &all, together);
    double worst = 0.0;
    for (size_t i = 0; i < COUNT; i += 7) {
        const points one = points_listed(z + i, NULL, 1);
        scaled alone;
        moments_find(tables, end, 1.0, EXPONENTS[_i], &one, &alone);
        worst = worst_of(worst, fabs(scaled_value(alone, 0) / scaled_value(together[i], 0) - 1.0));
    }
    ck_assert_double_le(worst, TAIL_TOLERANCE);
    moment_tables_destroy(tables);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("moments");
    TCase *all = tcase_create("all");
    tcase_add_test(all, each_moment_is_within_the_tolerance_of_its_envelope);
    tcase_add_loop_test(all, other_frequencies_change_no_moment, 0, 3);
    suite_add_tcase(suite, all);
    return suite;
}
