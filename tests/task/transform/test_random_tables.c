/* Seeded tables with every option: the check passes right results and no others, the deviation is
 * that of the matrix, and odd input gets a status or finite numbers. */
#include "support/suite.h"
#include "table/sampled.h"

#include <float.h>

enum { MOST_ROWS = 48, OUTPUTS = 6 };

#define PICK(state, ...)                                                                           \
    ((const double[]){__VA_ARGS__})[random_below(state, COUNT_OF(((const double[]){__VA_ARGS__})))]

typedef struct {
    random_state state;
    hankel_problem problem;
    double r[MOST_ROWS], f[MOST_ROWS], sigma[MOST_ROWS], k[OUTPUTS], out[OUTPUTS];
} trial;

static void draw_rows(trial *t, size_t rows)
{
    enum { GEOMETRIC, JITTERED, CENTRED, FROM_ZERO, WITH_JUMP, LAYOUTS };
    const size_t layout = random_below(&t->state, LAYOUTS);
    fill_geometric(t->r, rows, PICK(&t->state, 1e-3, 0.1, 2.0), 9.0);
    const double step = log(t->r[1] / t->r[0]);
    for (size_t i = 0; i < rows; i++) {
        if (layout == JITTERED)
            t->r[i] *= exp(step * random_between(&t->state, -0.3, 0.3));
        else if (layout != GEOMETRIC)
            t->r[i] = 9.0 * ((double)i + (layout == FROM_ZERO ? 0.0 : 0.5)) / (double)rows;
    }
    if (layout == WITH_JUMP && t->problem.rule != HANKEL_LOG)
        t->r[rows / 2] = t->r[rows / 2 - 1];
}

static void draw_values(trial *t, size_t rows)
{
    enum { UNIT, NOISE, BELL, SLOW, SHAPES };
    const size_t shape = random_below(&t->state, SHAPES);
    const size_t one = random_below(&t->state, 2) ? random_below(&t->state, rows)
                                                  : random_below(&t->state, 2) * (rows - 1);
    for (size_t i = 0; i < rows; i++) {
        t->f[i] = shape == UNIT    ? (double)(i == one)
                  : shape == NOISE ? random_between(&t->state, -1.0, 1.0)
                  : shape == BELL  ? bell(0.0, t->r[i])
                                   : 1.0 / (1.0 + t->r[i] * t->r[i]);
        t->sigma[i] = random_uniform(&t->state);
    }
}

static void draw_options(trial *t)
{
    hankel_problem *p = &t->problem;
    random_state *state = &t->state;
    p->order = PICK(state, 0.0, 0.0, 0.5, 1.0, 10.0, 190.0);
    p->dimension = PICK(state, 1.0, 2.0, 2.0, 3.0, 20.0);
    p->convention = (hankel_convention)random_below(state, HANKEL_INVERSE_FOURIER + 1);
    p->low_tail.kind = (hankel_tail_kind)random_below(state, HANKEL_TAIL_AUTO + 1);
    p->low_tail.exponent = PICK(state, -0.9, 0.0, 2.0, 30.0);
    p->high_tail.kind = (hankel_tail_kind)random_below(state, HANKEL_TAIL_AUTO + 1);
    if (p->high_tail.kind == HANKEL_TAIL_ORIGIN)
        p->high_tail.kind = HANKEL_TAIL_EXPONENT;
    p->high_tail.exponent = PICK(state, -30.0, -2.0, -0.5, 1.0) - p->dimension;
    p->taper = PICK(state, 0.0, 0.0, 0.0, 0.3);
    p->lorch = random_below(state, 6) == 0;
    p->subtract = PICK(state, 0.0, 0.0, 0.0, 0.25);
    p->subtract_last = random_below(state, 5) == 0;
    p->scale = PICK(state, 1.0, -1e-7);
    p->output_power = PICK(state, 0.0, 0.0, 2.0, -0.5);
    p->add = PICK(state, 0.0, 0.0, 1.0);
    const double least_k = PICK(state, 1e-5, 0.2); /* arguments are evaluated in no set order */
    fill_geometric(t->k, OUTPUTS, PICK(state, 30.0, 1e4), least_k);
    if (p->output_power >= 0.0 && p->high_tail.kind <= HANKEL_TAIL_EXPONENT &&
        p->high_tail.exponent < -p->dimension)
        t->k[1] = 0.0;
}

static void draw(trial *t, int seed)
{
    t->state = random_seed((uint64_t)seed);
    const size_t rows = 9 + random_below(&t->state, MOST_ROWS - 8);
    t->problem =
        table_problem((hankel_rule)(seed % (HANKEL_RULE_AUTO + 1)), t->r, rows, t->k, OUTPUTS);
    draw_rows(t, rows);
    draw_values(t, rows);
    draw_options(t);
}

START_TEST(the_check_passes_right_results_only)
{
    trial t;
    draw(&t, _i);
    hankel_plan *plan = plan_of(&t.problem);
    const hankel_status status = hankel_execute(plan, t.f, t.out, 1);
    if (status != HANKEL_LOW_TAIL_DIVERGES) {
        ck_assert_int_eq(status, HANKEL_OK);
        hankel_report report;
        ck_assert_int_eq(hankel_check(plan, t.f, t.out, 1, OUTPUTS, &report, NULL), HANKEL_OK);
        ck_assert_msg(report.passed, "%g is above %g", report.max_abs_error, report.bound);
        double *worst = &t.out[report.worst_row];
        /* A vector of zeros has the bound 0, but may err by what underflow takes. */
        const double damage = fmax(1.1 * report.bound + report.max_abs_error, DBL_MIN);
        *worst = nextafter(*worst + damage, INFINITY);
        ck_assert_int_eq(hankel_check(plan, t.f, t.out, 1, OUTPUTS, &report, NULL), HANKEL_OK);
        ck_assert(!report.passed);
    }
    hankel_plan_destroy(plan);
}
END_TEST

/* What one row of the matrix may be off by, weighted as the deviation is: the bounds of its unit
 * vectors. Where all of the table is at small kr, the piecewise rules' falls as the kernel does. */
static double matrix_bound(const trial *t, hankel_problem linear, size_t row)
{
    linear.at += row;
    linear.at_count = 1;
    hankel_plan *plan = plan_of(&linear);
    double bound = 0.0;
    for (size_t n = 0; n < linear.point_count; n++) {
        double unit[MOST_ROWS] = {0.0};
        unit[n] = 1.0;
        hankel_report report;
        ck_assert_int_eq(hankel_check(plan, unit, t->out + row, 1, 1, &report, NULL), HANKEL_OK);
        bound = hypot(bound, report.bound * t->sigma[n]);
    }
    hankel_plan_destroy(plan);
    const double turn = 2.0 * linear.order / M_E; /* at least */
    const double z = (linear.convention == HANKEL_CYCLES ? 2.0 * M_PI : 1.0) * linear.at[0] *
                     t->r[linear.point_count - 1];
    return linear.rule < HANKEL_LOG && z < turn ? bound * pow(z / turn, linear.order) : bound;
}

/* Under the choices made, and without its two constants, the transform is a matrix. */
static void compare_with_matrix(const trial *t, const hankel_choice *chosen)
{
    hankel_problem linear = t->problem;
    linear.rule = chosen->rule;
    linear.low_tail = chosen->low_tail;
    linear.high_tail = chosen->high_tail;
    linear.subtract = linear.add = 0.0;
    linear.method = chosen->rule == HANKEL_LOG ? HANKEL_AUTO : HANKEL_DIRECT;
    double *matrix = matrix_of(&linear);
    double expected[OUTPUTS] = {0};
    for (size_t i = 0; i < linear.point_count * OUTPUTS; i++)
        expected[i % OUTPUTS] = hypot(expected[i % OUTPUTS], matrix[i] * t->sigma[i / OUTPUTS]);
    free(matrix);
    for (size_t i = 0; i < OUTPUTS; i++) {
        const double excess = fabs(t->out[i] - expected[i]) - (1e-6 * expected[i] + DBL_MIN);
        if (!(excess <= 0.0))
            ck_assert_double_le(excess, matrix_bound(t, linear, i));
    }
}

START_TEST(the_deviation_is_that_of_the_matrix)
{
    trial t;
    draw(&t, _i);
    hankel_plan *plan = plan_of(&t.problem);
    hankel_choice chosen;
    ck_assert_int_eq(hankel_choose(plan, t.f, 1, &chosen), HANKEL_OK);
    ck_assert_int_eq(hankel_deviation(plan, t.f, t.sigma, t.out, 1), chosen.status);
    hankel_plan_destroy(plan);
    /* Naming the log rule would soften the edges that the automatic one has where there is no tail.
     */
    const bool has_edge =
        chosen.low_tail.kind == HANKEL_TAIL_ZERO || chosen.high_tail.kind == HANKEL_TAIL_ZERO;
    if (chosen.status == HANKEL_OK &&
        !(has_edge && chosen.rule == HANKEL_LOG && t.problem.rule != HANKEL_LOG))
        compare_with_matrix(&t, &chosen);
}
END_TEST

static void make_odd(trial *t)
{
    random_state *state = &t->state;
    const size_t rows = t->problem.point_count = (size_t)PICK(state, 2, 3, 4, 5, 9);
    if (random_below(state, 3) == 0) {
        fill_geometric(t->r, rows, 1e-50, 1e50);
    } else if (random_below(state, 2) == 0) {
        const size_t close = 1 + random_below(state, rows - 1);
        t->r[close] = t->r[close - 1] > 0.0 ? nextafter(t->r[close - 1], INFINITY) : 1e-90;
    }
    const double size = PICK(state, 0.0, 1.0, 1.0, DBL_MAX, 1e-308, DBL_TRUE_MIN);
    const double spread = PICK(state, 0.0, 1.0, DBL_MAX, 1e-308);
    for (size_t i = 0; i < rows; i++) {
        t->f[i] *= size;
        t->sigma[i] *= spread;
    }
    t->problem.scale = PICK(state, 0.0, 1.0, 1.0, 1e300, 1e-300);
}

static void expect_finite(hankel_status status, const double *values)
{
    if (status == HANKEL_OK)
        ck_assert(isfinite(largest_modulus(values, OUTPUTS)));
    else
        ck_assert_msg(status == HANKEL_OVERFLOW || status == HANKEL_LOW_TAIL_DIVERGES ||
                          status == HANKEL_TAIL_TOO_STEEP,
                      "status %d", status);
}

static void expect_sound_notes(const hankel_plan *plan, const trial *t)
{
    hankel_note notes[HANKEL_MAX_NOTES];
    size_t count = 0;
    ck_assert_int_eq(hankel_judge(plan, t->f, t->out, 1, notes, &count), HANKEL_OK);
    for (size_t i = 0; i < count; i++)
        ck_assert_msg(!isnan(notes[i].share) && !strstr(notes[i].text, "nan"), "%s", notes[i].text);
}

START_TEST(odd_input_gets_a_status_or_finite_numbers)
{
    trial t;
    draw(&t, _i);
    make_odd(&t);
    hankel_plan *plan = NULL;
    const hankel_status planned = hankel_plan_create(&plan, &t.problem);
    ck_assert_int_eq(planned, hankel_problem_fault(&t.problem) ? HANKEL_INVALID : HANKEL_OK);
    if (!plan)
        return;
    double bars[OUTPUTS];
    expect_finite(hankel_deviation(plan, t.f, t.sigma, bars, 1), bars);
    if (t.problem.point_count >= 4)
        expect_finite(hankel_estimate(plan, t.f, bars, 1), bars);
    const hankel_status status = hankel_execute(plan, t.f, t.out, 1);
    expect_finite(status, t.out);
    if (status == HANKEL_OK) {
        expect_sound_notes(plan, &t);
        hankel_report report;
        ck_assert_int_eq(hankel_check(plan, t.f, t.out, 1, OUTPUTS, &report, NULL), HANKEL_OK);
        ck_assert_msg(report.passed, "%g is above %g", report.max_abs_error, report.bound);
    }
    hankel_plan_destroy(plan);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("random tables");
    TCase *all = tcase_create("all");
    tcase_add_loop_test(all, the_check_passes_right_results_only, 0, 100);
    tcase_add_loop_test(all, the_deviation_is_that_of_the_matrix, 0, 60);
    tcase_add_loop_test(all, odd_input_gets_a_status_or_finite_numbers, 0, 100);
    suite_add_tcase(suite, all);
    return suite;
}
