/* Plans that run often: they agree with those that run once, store within their limit, and
 * transpose. */
#include "support/random.h"
#include "support/suite.h"
#include "task/once.h"

#include <stdbool.h>

enum { OFTEN = 1000000, VECTORS = 2, TASKS = HANKEL_TRANSFORM + 1 };

typedef struct {
    hankel_problem problem;
    random_state state;
    size_t inputs, outputs;
    double *points, *x, *y, *ax, *other; /* each has room for VECTORS of either length */
} trial;

/* Sizes for a stored matrix and for a tree; `sum`, `transform` and some QDHTs take uneven points.
 */
static trial draw(int seed)
{
    static const size_t SIZES[] = {1, 19, 257, 2003};
    static const double ORDERS[] = {0.0, 1.0, 10.0, 0.3, 0.0};
    const size_t size = SIZES[seed / TASKS % COUNT_OF(SIZES)];
    trial t = {problem_of((hankel_task)(seed % TASKS), size, ORDERS[seed % COUNT_OF(ORDERS)]),
               random_seed((uint64_t)seed),
               size,
               size,
               NULL,
               NULL,
               NULL,
               NULL,
               NULL};
    hankel_problem *p = &t.problem;
    const bool is_qdht = p->task == HANKEL_QDHT || p->task == HANKEL_IQDHT;
    const size_t room = VECTORS * (size + 5);
    t.points = zeros(5 * room);
    t.x = t.points + room;
    t.y = t.x + room;
    t.ax = t.y + room;
    t.other = t.ax + room;
    p->columns = VECTORS;
    p->scale = -3.0;
    p->shift = 0.25;
    p->radius = p->task == HANKEL_IQDHT ? 4.0 * (double)size + 20.0 : 1.0; /* so that k < 1 */
    p->dimension = is_qdht && random_below(&t.state, 2) ? 3.0 : 2.0;
    if (p->task == HANKEL_SUM || p->task == HANKEL_TRANSFORM || (is_qdht && seed % 3 == 0)) {
        p->points = t.points;
        p->point_count = t.inputs = size + 5;
        p->at = t.points + t.inputs;
        p->at_count = size;
        for (size_t i = 0; i < t.inputs; i++) {
            t.points[i * 11 % t.inputs] =
                ((double)i + 0.5 * random_uniform(&t.state)) / (double)t.inputs;
            t.points[t.inputs + i] = random_between(&t.state, 0.0, 3.0 * (double)size);
        }
    }
    random_fill(&t.state, t.x, VECTORS * t.inputs);
    random_fill(&t.state, t.y, VECTORS * t.outputs);
    return t;
}

static double norm(const double *x, size_t count)
{
    double sum = 0.0;
    for (size_t i = 0; i < count; i++)
        sum += x[i] * x[i];
    return sqrt(sum);
}

static double dot(const double *x, const double *y, size_t count)
{
    double sum = 0.0;
    for (size_t i = 0; i < count; i++)
        sum += x[i] * y[i];
    return sum;
}

static void expect_transposed(const trial *t, bool as_complex)
{
    hankel_plan *plan = plan_of(&t->problem);
    const size_t count = as_complex ? 1 : VECTORS;
    ck_assert_int_eq(
        (as_complex ? hankel_execute_complex : hankel_execute)(plan, t->x, t->ax, count),
        HANKEL_OK);
    ck_assert_int_eq((as_complex ? hankel_execute_transpose_complex
                                 : hankel_execute_transpose)(plan, t->y, t->other, count),
                     HANKEL_OK);
    hankel_plan_destroy(plan);
    const size_t n = VECTORS * t->inputs;
    const size_t m = VECTORS * t->outputs;
    const double size = norm(t->ax, m) * norm(t->y, m) + norm(t->x, n) * norm(t->other, n);
    ck_assert_double_gt(size, 0.0);
    ck_assert_double_le(fabs(dot(t->ax, t->y, m) - dot(t->x, t->other, n)), 1e-14 * size);
}

START_TEST(every_task_has_its_transpose)
{
    trial t = draw(_i);
    expect_transposed(&t, false);
    t.problem.executions = OFTEN;
    memset(t.x, 0, (VECTORS * t.inputs - 1) * sizeof *t.x); /* a unit vector */
    expect_transposed(&t, true);
    free(t.points);
}
END_TEST

START_TEST(the_papers_method_has_one_too)
{
    trial t = draw(2 * TASKS + HANKEL_SCHLOMILCH);
    t.problem.order = 0.0;
    t.problem.shift = 0.0;
    t.problem.method = HANKEL_TOWNSEND;
    expect_transposed(&t, false);
    free(t.points);
}
END_TEST

START_TEST(what_is_not_linear_has_none)
{
    trial t = draw(TASKS + HANKEL_TRANSFORM);
    t.problem.add = _i == 0;
    t.problem.subtract = _i == 1;
    t.problem.high_tail.kind = _i == 2 ? HANKEL_TAIL_AUTO : HANKEL_TAIL_ZERO;
    hankel_plan *plan = plan_of(&t.problem);
    ck_assert_int_eq(hankel_execute_transpose(plan, t.y, t.other, 1), HANKEL_NOT_LINEAR);
    hankel_plan_destroy(plan);
    free(t.points);
}
END_TEST

/* The sum of the explanation's lines whose names end in "_bytes". */
static double stored_bytes(const hankel_plan *plan)
{
    static const char KEY[] = "_bytes = ";
    char text[16384];
    ck_assert_uint_lt(hankel_plan_explain(plan, text, sizeof text), sizeof text);
    double bytes = 0.0;
    for (const char *at = strstr(text, KEY); at; at = strstr(at + 1, KEY))
        bytes += strtod(at + strlen(KEY), NULL);
    return bytes;
}

START_TEST(a_plan_stores_within_its_limit_and_stays_right)
{
    static const double LIMITS[] = {0.0, 3e5, HANKEL_DEFAULT_MEMORY_LIMIT};
    trial t = draw(2 * TASKS + _i);
    run_once(&t.problem, t.x, t.ax, VECTORS);
    t.problem.executions = OFTEN;
    for (size_t i = 0; i < COUNT_OF(LIMITS); i++) {
        t.problem.memory_limit = LIMITS[i];
        hankel_plan *plan = plan_of(&t.problem);
        hankel_report report;
        ck_assert_int_eq(hankel_execute(plan, t.x, t.other, VECTORS), HANKEL_OK);
        ck_assert_int_eq(hankel_check(plan, t.x, t.other, VECTORS, 16, &report, NULL), HANKEL_OK);
        ck_assert(report.passed);
        ck_assert_double_le(relative_distance(t.other, t.ax, VECTORS * t.outputs), 1e-13);
        const double bytes = stored_bytes(plan);
        ck_assert_double_le(bytes, fmin(LIMITS[i], hankel_problem_memory(&t.problem)));
        ck_assert(bytes > 0.0 || LIMITS[i] < HANKEL_DEFAULT_MEMORY_LIMIT);
        hankel_plan_destroy(plan);
    }
    free(t.points);
}
END_TEST

START_TEST(keeping_values_changes_no_bit)
{
    trial t = draw(TASKS + _i);
    run_once(&t.problem, t.x, t.ax, VECTORS);
    t.problem.keeps_values = 1;
    run_once(&t.problem, t.x, t.other, VECTORS);
    ck_assert_mem_eq(t.other, t.ax, VECTORS * t.outputs * sizeof *t.ax);
    if (t.problem.task == HANKEL_DHT)
        ck_assert_int_gt(explained(&t.problem, "stored_bytes"), 0);
    free(t.points);
}
END_TEST

START_TEST(the_limit_must_be_bytes)
{
    hankel_problem problem = problem_of(HANKEL_DHT, 5, 0.0);
    problem.memory_limit = _i ? NAN : -1.0;
    expect_fault(&problem, HANKEL_INVALID, "memory limit");
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, 60);
    tcase_add_loop_test(tests, every_task_has_its_transpose, 0, 4 * TASKS);
    tcase_add_test(tests, the_papers_method_has_one_too);
    tcase_add_loop_test(tests, what_is_not_linear_has_none, 0, 3);
    tcase_add_loop_test(tests, a_plan_stores_within_its_limit_and_stays_right, 0, 2 * TASKS);
    tcase_add_loop_test(tests, keeping_values_changes_no_bit, 0, 3 * TASKS);
    tcase_add_loop_test(tests, the_limit_must_be_bytes, 0, 2);
    Suite *suite = suite_create("stored plans");
    suite_add_tcase(suite, tests);
    return suite;
}
