/* The stored matrix's product, against sums in double-doubles. */
#include "method/stored/matrix.h"
#include "support/random.h"
#include "support/suite.h"
#include "support/worst.h"

#include <stdlib.h>
#include <string.h>

/* What matrix.h promises. */
static const double BOUND = 14 * 0x1p-53;

enum { MOST_ROWS = 70, MOST_COLUMNS = 700, VECTORS = 53 };

typedef struct {
    size_t rows, columns;
    double entry[MOST_COLUMNS][MOST_ROWS];
    double in[VECTORS][MOST_COLUMNS];
    double out[VECTORS][MOST_ROWS];
} trial;

static matrix *matrix_of(const trial *t, double unit)
{
    matrix *m = matrix_create(t->rows, t->columns, kernels_select());
    ck_assert_ptr_nonnull(m);
    const size_t cut = t->rows / 3;
    for (size_t n = 0; n < t->columns; n++) {
        matrix_set(m, n, 0, cut, t->entry[n]);
        matrix_set(m, n, cut, t->rows - cut, t->entry[n] + cut);
    }
    matrix_seal(m, unit);
    return m;
}

static vector_set vectors_of(trial *t, size_t count)
{
    return (vector_set){t->in[0], MOST_COLUMNS, t->out[0], MOST_ROWS, count};
}

/* Over sum |c_n| max(|a_kn|, unit). */
static double worst_error(const trial *t, size_t vectors, double unit)
{
    double worst = 0.0;
    for (size_t i = 0; i < vectors * t->rows; i++) {
        const double *c = t->in[i / t->rows];
        const size_t k = i % t->rows;
        dd error = dd_of(-t->out[i / t->rows][k]);
        double size = 0.0;
        for (size_t n = 0; n < t->columns; n++) {
            error = dd_add(error, dd_product(t->entry[n][k], c[n]));
            size += fabs(c[n]) * fmax(fabs(t->entry[n][k]), unit);
        }
        worst = worst_of(worst, fabs(error.hi) / size);
    }
    return worst;
}

START_TEST(any_shape_is_right_whatever_goes_with_it)
{
    random_state state = random_seed((uint64_t)_i);
    trial *t = calloc(1, sizeof *t);
    t->rows = 1 + (size_t)_i * 7 % MOST_ROWS;
    t->columns = 1 + random_below(&state, _i % 2 ? 30 : MOST_COLUMNS);
    const size_t vectors = 1 + random_below(&state, _i % 3 ? 8 : VECTORS);
    for (size_t n = 0; n < t->columns; n++)
        random_fill(&state, t->entry[n], t->rows);
    random_fill(&state, t->in[0], vectors * MOST_COLUMNS);
    matrix *m = matrix_of(t, 0.0);
    matrix_add(m, vectors_of(t, vectors), 2);
    ck_assert_double_le(worst_error(t, vectors, 0.0), BOUND);
    for (size_t k = t->rows; k < MOST_ROWS; k++)
        ck_assert_double_eq(t->out[0][k], 0.0);

    double together[MOST_ROWS];
    memcpy(together, t->out[0], sizeof together);
    memset(t->out, 0, sizeof t->out);
    matrix_add(m, vectors_of(t, 1), 1);
    ck_assert_mem_eq(together, t->out[0], sizeof together);
    matrix_destroy(m);
    free(t);
}
END_TEST

/* One large coefficient, among others whose products are each lost to it whole. */
START_TEST(small_terms_are_not_lost)
{
    trial *t = calloc(1, sizeof *t);
    t->rows = 9;
    t->columns = MOST_COLUMNS;
    const double size = ldexp(1.0, -_i);
    for (size_t n = 0; n < t->columns; n++) {
        for (size_t k = 0; k < t->rows; k++)
            t->entry[n][k] = size;
        for (size_t v = 0; v < VECTORS; v++)
            t->in[v][n] = n == 7 * v ? 1.0 : 0x0.fp-53;
    }
    matrix *m = matrix_of(t, 1.0);
    matrix_add(m, vectors_of(t, VECTORS), 1);
    ck_assert_double_le(worst_error(t, VECTORS, 1.0), BOUND);
    matrix_destroy(m);
    free(t);
}
END_TEST

START_TEST(the_rows_that_fit_do_fit)
{
    const size_t columns = 1 + (size_t)_i * 333;
    const size_t rows = matrix_rows_within(1e5, columns);
    ck_assert_double_le(matrix_bytes(rows, columns), 1e5);
    ck_assert_double_gt(matrix_bytes(rows + 1, columns), 1e5);
    ck_assert_uint_eq(matrix_rows_within(0.0, columns), 0);
    ck_assert_uint_gt(matrix_rows_within(INFINITY, columns), UINT32_MAX);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("all");
    tcase_add_loop_test(tests, any_shape_is_right_whatever_goes_with_it, 0, 40);
    tcase_add_loop_test(tests, small_terms_are_not_lost, 0, 4);
    tcase_add_loop_test(tests, the_rows_that_fit_do_fit, 0, 4);
    Suite *suite = suite_create("stored matrix");
    suite_add_tcase(suite, tests);
    return suite;
}
