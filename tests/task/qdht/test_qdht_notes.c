/* The notes of qdht and iqdht: they come when the result is wrong, not when it is right, and their
 * cures work. Expected values are closed forms. */
#include "support/random.h"
#include "support/suite.h"
#include "task/once.h"

#include <stdbool.h>

/* The error, over the peak, from which a note is promised, and below which there must be none. */
#define WRONG 1e-3
#define RIGHT 1e-5

enum { MOST_ROWS = 3001 };

/* x^nu exp(-x^2 / 2) is its own transform. x^nu exp(-x) has a multiple of
 * k^nu (1 + k^2)^-(mu + 3/2), by Gradshteyn and Ryzhik 6.623.2. Both are stretched by `width`. */
typedef struct {
    bool is_gaussian;
    double width;
} shape;

static double value_of(const hankel_problem *p, shape f, double x)
{
    x /= f.width;
    return pow(x, fabs(p->order)) * exp(f.is_gaussian ? -0.5 * x * x : -x);
}

static double transform_of(const hankel_problem *p, shape f, double k)
{
    const double mu = fabs(p->order) + p->dimension / 2.0 - 1.0;
    const bool divides = p->task == HANKEL_IQDHT && p->convention == HANKEL_FOURIER;
    double factor = (p->order == -1.0 ? -1.0 : 1.0) * p->scale * pow(f.width, p->dimension);
    if (p->convention != HANKEL_ANGULAR)
        factor *= pow(2.0 * M_PI, (divides ? -0.5 : 0.5) * p->dimension);
    k *= f.width * (p->convention == HANKEL_CYCLES ? 2.0 * M_PI : 1.0);
    return factor * pow(k, fabs(p->order)) *
           (f.is_gaussian
                ? exp(-0.5 * k * k)
                : pow(2.0, mu + 1.0) * tgamma(mu + 1.5) / sqrt(M_PI) * pow(1.0 + k * k, -mu - 1.5));
}

typedef struct {
    hankel_note note; /* the first */
    size_t notes;
    double error;       /* over the peak; the worst of the vectors */
    size_t wrong, poor; /* the last rows, from 1, that are off by WRONG and by RIGHT */
} verdict;

static verdict judge(const hankel_problem *p, const double *in, const shape *shapes, size_t vectors)
{
    hankel_plan *plan = plan_of(p);
    double *at = zeros((1 + vectors) * p->size);
    double *out = at + p->size;
    hankel_note notes[HANKEL_MAX_NOTES] = {0};
    verdict v = {0};
    ck_assert_int_eq(hankel_plan_coordinates(plan, at), HANKEL_OK);
    ck_assert_int_eq(hankel_execute(plan, in, out, vectors), HANKEL_OK);
    ck_assert_int_eq(hankel_judge(plan, in, out, vectors, notes, &v.notes), HANKEL_OK);
    v.note = notes[0];
    for (size_t i = 0; i < vectors; i++) {
        double peak = 0.0;
        for (size_t m = 0; m < p->size; m++)
            peak = worst_of(peak, fabs(transform_of(p, shapes[i], at[m])));
        for (size_t m = 0; m < p->size; m++) {
            const double error =
                fabs(out[i * p->size + m] - transform_of(p, shapes[i], at[m])) / peak;
            v.error = worst_of(v.error, error);
            v.wrong = error < WRONG ? v.wrong : m + 1;
            v.poor = error < RIGHT ? v.poor : m + 1;
        }
    }
    hankel_plan_destroy(plan);
    free(at);
    return v;
}

static verdict judge_table(const hankel_problem *p, const shape *shapes, size_t vectors)
{
    double *in = zeros(vectors * p->point_count);
    for (size_t i = 0; i < vectors * p->point_count; i++)
        in[i] = value_of(p, shapes[i / p->point_count], p->points[i % p->point_count]);
    const verdict v = judge(p, in, shapes, vectors);
    free(in);
    return v;
}

static void expect_cure(hankel_problem p, const shape *shapes, size_t vectors,
                        const hankel_note *note)
{
    ck_assert_int_eq(note->cause, HANKEL_NOTE_STEPS_OVER);
    ck_assert_msg(strncmp(note->cure, "-R ", 3) == 0, "%s", note->text);
    char *rest = NULL;
    p.radius = strtod(note->cure + 3, &rest);
    ck_assert_int_eq(strncmp(rest, " -N ", 4), 0);
    p.size = strtoul(rest + 4, NULL, 10);
    ck_assert_int_eq(strstr(note->text, note->cure)[strlen(note->cure)], ' ');
    const verdict cured = judge_table(&p, shapes, vectors);
    ck_assert_msg(cured.error < WRONG && cured.notes == 0, "%g after: %s", cured.error, note->text);
}

static hankel_problem logarithmic(double *x, size_t rows, double from, double to)
{
    for (size_t i = 0; i < rows; i++)
        x[i] = from * pow(to / from, (double)i / (double)(rows - 1));
    hankel_problem p = problem_of(HANKEL_QDHT, rows, 0.0);
    p.points = x;
    p.point_count = rows;
    p.radius = to;
    return p;
}

START_TEST(a_grid_steps_over_a_logarithmic_table)
{
    double x[1000];
    const hankel_problem p = logarithmic(x, COUNT_OF(x), 1e-4, 1e4);
    const shape shapes[] = {{false, 1.0}, {true, 300.0}, {true, 0.5}, {true, 3.0}};
    const size_t vectors = _i ? COUNT_OF(shapes) : 1;
    const verdict v = judge_table(&p, shapes, vectors);
    ck_assert_uint_eq(v.notes, 1);
    ck_assert_ptr_nonnull(strstr(v.note.text, "steps over"));
    expect_cure(p, shapes, vectors, &v.note);
}
END_TEST

/* Two widths that no grid of a million points spans. */
START_TEST(no_grid_serves)
{
    double x[600];
    const hankel_problem p = logarithmic(x, COUNT_OF(x), 1e-8, 1e4);
    const shape shapes[] = {{true, 1e-5}, {true, 1e3}};
    const verdict v = judge_table(&p, shapes, 2);
    ck_assert_str_eq(v.note.cure, "");
    ck_assert_ptr_nonnull(strstr(v.note.text, "the table cannot settle the answer"));
}
END_TEST

static double random_ratio(random_state *state, double from, double to)
{
    return exp(random_between(state, log(from), log(to)));
}

/* Logarithmic, even and bin-centred tables, fine enough for their splines to be right. */
START_TEST(a_family_of_tables)
{
    static double x[MOST_ROWS];
    const double dimensions[] = {1.0, 2.0, 3.0, 2.0, 5.0};
    const double orders[] = {0.0, 1.0, 0.0, 2.0, 0.5, 0.0, 7.0};
    random_state state = random_seed(11);
    size_t noted = 0;
    size_t right = 0;
    for (size_t i = 0; i < 70; i++) {
        const shape f = {random_between(&state, 0.0, 1.0) < 0.6, random_ratio(&state, 1e-3, 1e3)};
        const double end = f.width * (f.is_gaussian ? 12.0 : 60.0);
        hankel_problem p = logarithmic(x, MOST_ROWS, 1e-5 * f.width, 30.0 * end);
        for (size_t row = 0; i % 3 > 0 && row < MOST_ROWS; row++)
            x[row] = end * ((double)row + (i % 3 == 1 ? 0.5 : 0.0)) / MOST_ROWS;
        p.task = i % 2 ? HANKEL_IQDHT : HANKEL_QDHT;
        p.dimension = dimensions[i % COUNT_OF(dimensions)];
        p.order = i % 35 == 1 ? -1.0 : orders[i % COUNT_OF(orders)];
        p.convention = (hankel_convention)random_between(&state, 0.0, 2.999);
        p.scale = random_between(&state, -2.0, 2.0);
        p.size = (size_t)random_ratio(&state, 8.0, 2000.0);
        p.radius = end * random_ratio(&state, 0.1, 30.0);
        if (p.task == HANKEL_IQDHT)
            p.radius = (p.convention == HANKEL_CYCLES ? 0.5 : M_PI) * (double)p.size / p.radius;
        const verdict v = judge_table(&p, &f, 1);
        ck_assert_msg(v.notes > 0 ? v.error > RIGHT : v.error < WRONG, "table %zu errs by %g: %s",
                      i, v.error, v.note.text);
        if (v.notes > 0)
            expect_cure(p, &f, 1, &v.note);
        noted += v.notes > 0;
        right += v.error <= RIGHT;
    }
    ck_assert_uint_gt(noted, 20);
    ck_assert_uint_gt(right, 8);
}
END_TEST

/* A disc, whose edge is two close rows, or a jump. */
START_TEST(a_ringing_spline_is_noted)
{
    enum { ROWS = 202, EDGE = 100 };
    double x[ROWS];
    double f[ROWS];
    for (size_t i = 0; i < ROWS; i++) {
        x[i] = 0.01 * (double)(i > EDGE ? i - 1 : i);
        f[i] = i <= EDGE;
    }
    x[EDGE + 1] += _i ? 0.0 : 1e-9;
    hankel_problem p = problem_of(HANKEL_QDHT, 4001, 0.0);
    p.radius = 2.0;
    p.points = x;
    p.point_count = ROWS;
    const verdict v = judge(&p, f, &(shape){true, 1.0}, 1);
    ck_assert_int_eq(v.notes > 0 && v.note.cause == HANKEL_NOTE_RINGING, !_i);
}
END_TEST

static size_t rows_named(const verdict *v)
{
    if (v->notes == 0)
        return 0;
    ck_assert_int_eq(v->note.cause, HANKEL_NOTE_ROWS_LOST);
    const char *count = strstr(v->note.text, "the first ") + strlen("the first ");
    return *count == 'r' ? 1 : strtoul(count, NULL, 10);
}

/* All wrong rows are named, and at most a few that are right. */
static size_t expect_rows_named(hankel_problem p, const double *in)
{
    const shape f = {true, 1.0};
    const verdict v = judge(&p, in, &f, 1);
    const size_t named = rows_named(&v);
    ck_assert_msg(named >= v.wrong && named <= v.poor + v.poor / 4 + 2 &&
                      (named == 0 || v.poor > 0),
                  "task %d, D = %g, N = %zu, order %g: %zu rows are wrong and %zu poor: %s", p.task,
                  p.dimension, p.size, p.order, v.wrong, v.poor, v.note.text);
    if (*v.note.cure) {
        ck_assert_str_eq(v.note.cure, "--method direct");
        p.method = HANKEL_DIRECT;
        const verdict cured = judge(&p, in, &f, 1);
        ck_assert(cured.error < WRONG && cured.notes == 0);
    }
    return named;
}

/* Each direction, from exact values and from the other direction's result. */
START_TEST(first_rows_are_lost_in_high_dimensions)
{
    const double dimensions[] = {3.0, 8.0, 12.0, 16.0, 20.0, 30.0, 50.0};
    const size_t sizes[] = {127, 1009, 4096};
    for (size_t i = 0; i < 4 * COUNT_OF(sizes); i++) {
        hankel_problem p =
            problem_of(i % 2 ? HANKEL_IQDHT : HANKEL_QDHT, sizes[i / 4], i / 2 % 2 ? 1.0 : 0.0);
        p.dimension = dimensions[_i];
        p.radius = 15.0;
        double *in = zeros(3 * p.size);
        double *other = in + p.size;
        ck_assert_int_eq(hankel_grid(&p, i % 2 ? other : in, i % 2 ? in : other), HANKEL_OK);
        for (size_t n = 0; n < 2 * p.size; n++)
            in[n] = value_of(&p, (shape){true, 1.0}, in[n]);
        expect_rows_named(p, in);

        hankel_problem before = p;
        before.task = i % 2 ? HANKEL_QDHT : HANKEL_IQDHT;
        run_once(&before, other, in, 1);
        const size_t named = expect_rows_named(p, in);
        if (p.task == HANKEL_IQDHT && p.dimension == 20.0 && p.size == 4096)
            ck_assert_uint_gt(named, 0);
        free(in);
    }
}
END_TEST

START_TEST(direct_summation_cures_a_forward_transform)
{
    enum { SIZE = 5003 };
    static double in[SIZE];
    const shape f = {true, 1.0};
    hankel_problem p = problem_of(HANKEL_QDHT, SIZE, 0.0);
    p.dimension = 80.0;
    p.radius = 600.0;
    ck_assert_int_eq(hankel_grid(&p, in, NULL), HANKEL_OK);
    for (size_t n = 0; n < SIZE; n++)
        in[n] = value_of(&p, f, in[n]);
    ck_assert_str_eq(judge(&p, in, &f, 1).note.cure, "--method direct");
    expect_rows_named(p, in);
}
END_TEST

/* Here the first rows are the largest by far, and right. */
START_TEST(random_input_loses_nothing)
{
    enum { SIZE = 1201 };
    static double in[SIZE];
    random_state state = random_seed(12);
    random_fill(&state, in, SIZE);
    hankel_problem p = problem_of(_i ? HANKEL_IQDHT : HANKEL_QDHT, SIZE, 0.0);
    p.dimension = 20.0;
    const verdict v = judge(&p, in, &(shape){true, 1.0}, 1);
    ck_assert(v.notes == 0 || v.note.cause > HANKEL_NOTE_ROWS_LOST); /* noise does not decay */
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("notes");
    tcase_add_loop_test(tests, a_grid_steps_over_a_logarithmic_table, 0, 2);
    tcase_add_test(tests, no_grid_serves);
    tcase_add_loop_test(tests, a_ringing_spline_is_noted, 0, 2);
    tcase_add_test(tests, a_family_of_tables);
    tcase_add_loop_test(tests, first_rows_are_lost_in_high_dimensions, 0, 7);
    tcase_add_test(tests, direct_summation_cures_a_forward_transform);
    tcase_add_loop_test(tests, random_input_loses_nothing, 0, 2);
    Suite *suite = suite_create("qdht notes");
    suite_add_tcase(suite, tests);
    return suite;
}
