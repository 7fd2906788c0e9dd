/* The chirp-z transform against its definition, summed with phases reduced in integers. */
#include "method/townsend/chirp.h"
#include "numeric/memory.h"
#include "support/random.h"
#include "support/suite.h"

#include <math.h>
#include <stdlib.h>

enum { SIZE = 3001, SAMPLED_ROWS = 40 };

/* All of gamma, delta and L are multiples of 1/4. */
static const townsend_lattice LATTICES[] = {
    {.N = SIZE, .L = SIZE},
    {.N = SIZE, .gamma = 1e9 + 0.25, .L = SIZE},
    {.N = SIZE, .gamma = -0.25, .delta = -0.25, .L = SIZE + 0.75}};

/* Single entries, the whole matrix, sides that fill an FFT exactly, and either side cut. */
static const townsend_rectangle BOXES[] = {
    {{0, 1}, {0, 1}},        {{SIZE - 1, 1}, {0, SIZE}}, {{0, SIZE}, {SIZE - 1, 1}},
    {{0, SIZE}, {0, SIZE}},  {{5, 32}, {900, 32}},       {{30, 65}, {200, 2801}},
    {{200, 2801}, {30, 65}}, {{100, 700}, {50, 1400}},   {{50, 1400}, {100, 700}}};

static double defined_sum(const townsend_lattice *lattice, size_t k, townsend_range columns,
                          double d1, double d2, const double *x)
{
    const long long turn = llround(32.0 * lattice->L);
    long double sum = 0.0L;
    for (size_t j = 0; j < columns.count; j++) {
        const long long part = llround(4.0 * townsend_row(lattice, k)) *
                               llround(4.0 * townsend_column(lattice, columns.first + j)) % turn;
        const long double z = 2.0L * M_PIl * (long double)part / (long double)turn;
        sum += x[j] * (d1 * cosl(z) + d2 * sinl(z));
    }
    return (double)sum;
}

static void check_box(townsend_chirp *chirp, const townsend_lattice *lattice,
                      townsend_rectangle box)
{
    const double d1 = 0.6;
    const double d2 = -0.8;
    const townsend_tiling tiling = townsend_tile(box);
    ck_assert(townsend_chirp_plan(chirp, &tiling));
    double *space = memory_doubles(townsend_tiling_space(&tiling));
    double *x = calloc(box.columns.count, sizeof *x);
    double *y = calloc(box.rows.count, sizeof *y);
    random_state state = random_seed(1);
    random_fill(&state, x, box.columns.count);

    townsend_chirp_prepare(chirp, &tiling, space);
    townsend_chirp_apply(chirp, &tiling, space, d1, d2, x, y);
    for (size_t sample = 0; sample <= SAMPLED_ROWS; sample++) {
        const size_t i = (box.rows.count - 1) * sample / SAMPLED_ROWS;
        ck_assert_double_eq_tol(y[i],
                                defined_sum(lattice, box.rows.first + i, box.columns, d1, d2, x),
                                2e-15 * sqrt((double)box.columns.count));
    }
    free(y);
    free(x);
    free(space);
}

START_TEST(boxes_match_the_definition)
{
    townsend_chirp chirp;
    ck_assert(townsend_chirp_create(&chirp, &LATTICES[_i]));
    for (size_t i = 0; i < sizeof BOXES / sizeof *BOXES; i++)
        check_box(&chirp, &LATTICES[_i], BOXES[i]);
    townsend_chirp_destroy(&chirp);
}
END_TEST

START_TEST(the_largest_box_has_a_length)
{
    const townsend_range all = {0, HANKEL_MAX_SIZE};
    ck_assert_uint_lt(townsend_tile((townsend_rectangle){all, all}).rung, TOWNSEND_LENGTHS);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("townsend chirp");
    TCase *cases = tcase_create("chirp");
    tcase_add_loop_test(cases, boxes_match_the_definition, 0, sizeof LATTICES / sizeof *LATTICES);
    tcase_add_test(cases, the_largest_box_has_a_length);
    suite_add_tcase(suite, cases);
    return suite;
}
