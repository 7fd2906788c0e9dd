/* Long even tables. The judge of even nodes is hankel_check, which takes Gauss's nodes and sums
 * directly, and a closed form. */
#include "numeric/dd.h"
#include "support/suite.h"
#include "table/sampled.h"

enum { MOST_ROWS = 12007, OUTPUTS = 17, TABLES = 21 };

typedef struct {
    hankel_problem problem;
    double r[MOST_ROWS], k[OUTPUTS];
} even_table;

/* Rows 0.1 apart, each moved by up to `jitter` of that, and frequencies up to `phase` over it. */
static void fill_table(even_table *t, random_state *random, hankel_rule rule, double phase,
                       double jitter)
{
    const size_t rows = phase < 1.0 ? MOST_ROWS : phase < 5.0 ? 3001 : 1009;
    const double start = (double[]){0.0, 0.5, 7777.3}[random_below(random, 3)];
    for (size_t i = 0; i < rows; i++)
        t->r[i] = 0.1 * ((double)i + start + jitter * random_uniform(random));
    fill_geometric(t->k, OUTPUTS, 1.0 / (double)rows, 10.0 * phase);
    t->k[1] = 0.0;
    t->k[2] = 9.0 * phase;
    t->problem = table_problem(rule, t->r, rows, t->k, OUTPUTS);
}

static void draw_table(even_table *t, random_state *random, size_t number)
{
    static const double PHASES[] = {M_PI, 0.01, 0.5, 1.03, 2.09, 4.0, 30.0};
    static const double JITTERS[] = {0.0, 1e-9, 1e-4, 1e-3, 0.004};
    static const double EPSILONS[] = {1e-15, 1e-15, 1e-12, 1e-8, 1e-3};
    static const double KERNELS[][3] = {{0, 2, 1},   {0, 3, 2}, {0, 1, 0},    {1, 1, 0},
                                        {2.5, 2, 1}, {2, 3, 2}, {0, 2, -0.5}, {0, 2, 1}};
    fill_table(t, random, number % 3 == 2 ? HANKEL_LINEAR : HANKEL_SPLINE,
               PHASES[number % COUNT_OF(PHASES)], JITTERS[random_below(random, COUNT_OF(JITTERS))]);
    const double *kernel = KERNELS[random_below(random, COUNT_OF(KERNELS))];
    t->problem.order = kernel[0];
    t->problem.dimension = kernel[1];
    t->problem.power = kernel[2];
    t->problem.epsilon = EPSILONS[random_below(random, COUNT_OF(EPSILONS))];
    t->problem.method = random_below(random, 3) ? HANKEL_MULTILEVEL : HANKEL_AUTO;
}

/* Noise, and unit vectors: in the last row, and anywhere. */
START_TEST(even_nodes_hold_the_bound_both_ways)
{
    enum { VECTORS = 4 };
    static even_table t;
    static double f[VECTORS * MOST_ROWS], row[MOST_ROWS];
    random_state random = random_seed((uint64_t)_i);
    draw_table(&t, &random, (size_t)_i);
    const size_t rows = t.problem.point_count;
    const size_t units[VECTORS] = {0, rows - 1, random_below(&random, rows),
                                   random_below(&random, rows / 4)};
    memset(f, 0, sizeof f);
    random_fill(&random, f, rows);
    for (size_t v = 1; v < VECTORS; v++)
        f[v * rows + units[v]] = 1.0;
    ck_assert_int_gt(explained(&t.problem, "even_nodes"), 0);

    double out[VECTORS][OUTPUTS], y[OUTPUTS];
    random_fill(&random, y, OUTPUTS);
    hankel_plan *plan = plan_of(&t.problem);
    ck_assert_int_eq(hankel_execute(plan, f, out[0], VECTORS), HANKEL_OK);
    ck_assert_int_eq(hankel_execute_transpose(plan, y, row, 1), HANKEL_OK);
    for (size_t v = 0; v < VECTORS; v++) {
        hankel_report report;
        ck_assert_int_eq(hankel_check(plan, f + v * rows, out[v], 1, OUTPUTS, &report, NULL),
                         HANKEL_OK);
        ck_assert_msg(report.passed, "vector %zu errs by %g, above %g", v, report.max_abs_error,
                      report.bound);
        dd difference = dd_of(0.0);
        for (size_t n = 0; n < rows; n++)
            difference = dd_add_double(difference, row[n] * f[v * rows + n]);
        for (size_t i = 0; i < OUTPUTS; i++)
            difference = dd_add_double(difference, -y[i] * out[v][i]);
        ck_assert_double_le(fabs(difference.hi), report.bound);
    }
    hankel_plan_destroy(plan);
}
END_TEST

/* A spline reproduces 1 - r^2, whose transform over [0, 1] is 2 J_2(k) / k^2. */
START_TEST(a_parabola_has_its_closed_form)
{
    enum { ROWS = 4001, POINTS = 1501 };
    static double r[ROWS], f[ROWS], k[POINTS], out[POINTS];
    for (size_t i = 0; i < ROWS; i++) { /* the second table is even to six decimals */
        r[i] = _i == 0 ? (double)i / (ROWS - 1) : round(1e6 * (double)i / (ROWS - 2)) / 1e6;
        f[i] = 1.0 - r[i] * r[i];
    }
    for (size_t i = 0; i < POINTS; i++)
        k[i] = 8.0 * (double)(i + 1);
    hankel_problem problem = table_problem(HANKEL_SPLINE, r, ROWS - (size_t)_i, k, POINTS);
    problem.threads = 2;
    ck_assert_int_gt(explained(&problem, "even_nodes"), ROWS);
    ck_assert_int_lt(explained(&problem, "quadrature_nodes"), 4L * ROWS);
    run_once(&problem, f, out, 1);
    for (size_t i = 0; i < POINTS; i++)
        ck_assert_double_eq_tol(out[i], 2.0 * jn(2, k[i]) / (k[i] * k[i]), 0.25 * 1e-14);
}
END_TEST

/* A row out of place, a jump, and a slow change of spacing. */
START_TEST(other_tables_keep_gauss_nodes)
{
    static even_table t;
    random_state random = random_seed(1);
    fill_table(&t, &random, HANKEL_SPLINE, M_PI, 0.0);
    if (_i < 2)
        t.r[2000] += _i == 0 ? 0.03 : t.r[2001] - t.r[2000];
    for (size_t i = 0; _i == 2 && i < t.problem.point_count; i++)
        t.r[i] *= 1.0 + 1e-6 * (double)i;
    ck_assert_int_eq(explained(&t.problem, "even_nodes"), 0);
}
END_TEST

static double size_of_coarse_rows(const hankel_problem *problem, const double *f)
{
    double out[OUTPUTS];
    hankel_note notes[HANKEL_MAX_NOTES];
    size_t count = 0;
    hankel_plan *plan = plan_of(problem);
    ck_assert_int_eq(hankel_execute(plan, f, out, 1), HANKEL_OK);
    ck_assert_int_eq(hankel_judge(plan, f, out, 1, notes, &count), HANKEL_OK);
    hankel_plan_destroy(plan);
    double peak = 0.0;
    for (size_t i = 0; i < OUTPUTS; i++)
        peak = fmax(peak, fabs(out[i]));
    return count == 1 && notes[0].cause == HANKEL_NOTE_COARSE ? notes[0].share * peak : 0.0;
}

/* Noise, one wild row, and neither. The rows' differences may settle it; with a jump that changes
 * nothing, it takes their residual. */
START_TEST(a_note_on_a_long_table_has_the_size_of_the_error)
{
    enum { ROWS = 150001 };
    static double r[ROWS + 1], f[ROWS + 1];
    double k[OUTPUTS];
    random_state random = random_seed(1);
    fill_geometric(k, OUTPUTS, 0.1, 10.0);
    for (size_t i = 0; i < ROWS; i++) {
        r[i] = 3.0 * (double)i / ROWS;
        f[i] = bell(0.0, r[i]) + (_i == 0 ? random_between(&random, -1.0, 1.0) : 0.0);
    }
    f[123456] += _i == 1 ? 1e3 : 0.0;
    hankel_problem problem = table_problem(HANKEL_SPLINE, r, ROWS, k, OUTPUTS);
    problem.high_tail.kind = HANKEL_TAIL_ZERO;
    /* At the lowest k, where the kernel is nearly 1: the standard deviation of the integral of the
     * noise, and the wild row's weight. */
    const double step = 3.0 / ROWS;
    const double errors[] = {sqrt(3.0 * step), 1e3 * step * r[123456], 0.0};
    double sizes[2] = {size_of_coarse_rows(&problem, f)};
    memmove(r + 10, r + 9, (ROWS - 9) * sizeof *r);
    memmove(f + 10, f + 9, (ROWS - 9) * sizeof *f);
    problem.point_count++;
    sizes[1] = size_of_coarse_rows(&problem, f);
    for (size_t i = 0; i < 2; i++) {
        ck_assert_double_ge(sizes[i], errors[_i]);
        ck_assert_double_le(sizes[i], 5.0 * errors[_i]);
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("even tables");
    TCase *all = tcase_create("all");
    tcase_add_loop_test(all, even_nodes_hold_the_bound_both_ways, 4, 4 + TABLES);
    tcase_add_loop_test(all, a_parabola_has_its_closed_form, 0, 2);
    tcase_add_loop_test(all, other_tables_keep_gauss_nodes, 0, 3);
    tcase_add_loop_test(all, a_note_on_a_long_table_has_the_size_of_the_error, 0, 3);
    suite_add_tcase(suite, all);
    return suite;
}
