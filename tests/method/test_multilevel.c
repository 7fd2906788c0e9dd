/* Seeded random problems of every shape: multilevel against single Bessel values, which
 * tests/bessel holds to Arb, and against direct summation. HANKEL_TRIALS asks for more of them. */
#include "bessel/single_values.h"
#include "method/engine.h"
#include "numeric/memory.h"
#include "numeric/sort.h"
#include "support/random.h"
#include "support/suite.h"
#include "support/worst.h"
#include "task/task.h"

#include <stdlib.h>

enum { TRIALS = 48, UNITS = 6, SAMPLE = 24 };

#define PICK(state, array) (array)[random_below(state, sizeof(array) / sizeof *(array))]

static double log_uniform(random_state *state, double low, double high)
{
    return low * pow(high / low, random_uniform(state));
}

/* Points up to `most`: even, over many decades, in clumps with repeats and zeros, or far from 0. */
static sorted_list random_points(random_state *state, size_t count, double most)
{
    const size_t kind = random_below(state, 4);
    const double least = log_uniform(state, 1e-12, 0.1);
    double *x = memory_doubles(count);
    for (size_t i = 0; i < count; i++) {
        const double u = random_uniform(state);
        const double clump = (double)random_below(state, 4) / 4.0;
        const double choices[] = {u, pow(least, u), i % 3 ? clump + (double)(i % 2) * least * u : u,
                                  1.0 - least * u};
        x[i] = most * choices[kind];
    }
    sorted_list list;
    ck_assert(sorted_create(&list, x, count));
    free(x);
    return list;
}

static sum_spec random_spec(random_state *state, sum_pattern pattern)
{
    static const double ORDERS[] = {0, 0, 0, 1e-3, 0.3, 0.5, 1, 1.5, 2, 10, 37.25, 100, 199.5};
    static const double EPSILONS[] = {1e-15, 1e-15, 1e-15, 1e-14, 1e-12, 1e-8, 1e-3, 0.1};
    static const double SHIFTS[] = {0, -0.25, -0.999999, 7.3, 1e5};
    hankel_problem problem = HANKEL_PROBLEM_INIT;
    problem.size = problem.point_count = (size_t)log_uniform(state, 100, 12000);
    problem.order = PICK(state, ORDERS);
    problem.roots_order = PICK(state, ORDERS);
    problem.epsilon = PICK(state, EPSILONS);
    problem.shift = PICK(state, SHIFTS);
    problem.columns = random_below(state, 2) ? 1 : 40;
    problem.threads = 1;
    problem.executions = random_below(state, 3) ? 1 : 1000000;
    problem.memory_limit = random_below(state, 3) ? problem.memory_limit : 2e5;
    sum_spec spec = engine_spec(&problem, pattern);
    if (pattern == PATTERN_ANY)
        spec.targets = (size_t)log_uniform(state, 10, 12000);
    return spec;
}

static void assert_within(const engine *e, double error, const char *what)
{
    const sum_spec *spec = &engine_sum(e)->spec;
    ck_assert_msg(error <= engine_tolerance(e), "%s: %g at order %g, epsilon %g, %zu by %zu", what,
                  error, spec->order, spec->epsilon, spec->targets, spec->sources);
}

static void try_unit_vectors(const engine *e, random_state *state)
{
    const bessel_sum *sum = engine_sum(e);
    const size_t n = sum->omega.count;
    const size_t m = sum->r.count;
    double *in = calloc(UNITS * n, sizeof *in);
    double *out = memory_doubles((UNITS + 3) * m);
    double *hi = out + UNITS * m;
    double *lo = hi + m;
    double *exact = lo + m;
    size_t columns[UNITS] = {0, n - 1, random_below(state, n)};
    for (size_t u = 0; u < UNITS; u++) {
        columns[u] = u < 3 ? columns[u] : (size_t)log_uniform(state, 1.0, (double)n);
        in[u * n + columns[u]] = 1.0;
    }
    ck_assert_int_eq(engine_apply(e, in, out, UNITS), HANKEL_OK);

    points_read(&sum->r, 0, m, hi, lo);
    double worst = 0.0;
    for (size_t u = 0; u < UNITS; u++) {
        bessel_values(sum->j, points_at(&sum->omega, columns[u]), hi, lo, m, exact);
        for (size_t k = 0; k < m; k++)
            worst = worst_of(worst, fabs(out[u * m + k] - exact[k]));
    }
    assert_within(e, worst, "unit vectors");
    free(in);
    free(out);
}

/* One random vector and one constant, whose rounding errors all lean the same way. */
static void try_dense_vectors(const engine *e, random_state *state)
{
    const size_t n = engine_sum(e)->omega.count;
    const size_t m = engine_sum(e)->r.count;
    double *in = memory_doubles(2 * (n + m));
    double *out = in + 2 * n;
    random_fill(state, in, n);
    for (size_t i = 0; i < n; i++)
        in[n + i] = 0.1;
    size_t rows[SAMPLE];
    for (size_t i = 0; i < SAMPLE; i++)
        rows[i] = i % 2 ? random_below(state, m) : (size_t)log_uniform(state, 1.0, (double)m) - 1;
    double exact[2][SAMPLE];
    ck_assert_int_eq(engine_apply(e, in, out, 2), HANKEL_OK);
    ck_assert_int_eq(engine_reference(e, in, 2, rows, SAMPLE, exact[0]), HANKEL_OK);

    for (size_t v = 0; v < 2; v++) {
        double worst = 0.0;
        for (size_t i = 0; i < SAMPLE; i++)
            worst = worst_of(worst, fabs(out[v * m + rows[i]] - exact[v][i]));
        assert_within(e, worst / task_l1_norm(in + v * n, n, 1), v ? "constant" : "random");
    }
    free(in);
}

START_TEST(random_problems_hold_the_bound)
{
    static const sum_pattern PATTERNS[] = {PATTERN_ANY, PATTERN_SCHLOMILCH,     PATTERN_ANY,
                                           PATTERN_DHT, PATTERN_FOURIER_BESSEL, PATTERN_ANY};
    random_state state = random_seed((uint64_t)_i);
    const sum_spec spec = random_spec(&state, PATTERNS[_i % 6]);
    const double product = log_uniform(&state, 1e-2, 1e8);
    const double unit = _i % 5 ? 1.0 : pow(10.0, random_between(&state, -290, 290));
    sorted_list omega = random_points(&state, spec.sources, product * unit);
    sorted_list r = random_points(&state, spec.targets, 1.0 / unit);
    const points sides[2] = {points_listed(omega.values, NULL, omega.count),
                             points_listed(r.values, NULL, r.count)};
    const bool listed = spec.pattern == PATTERN_ANY;

    engine *e = NULL;
    ck_assert_int_eq(engine_create(&e, &spec, HANKEL_MULTILEVEL, listed ? sides : NULL,
                                   listed ? sides + 1 : NULL),
                     HANKEL_OK);
    try_unit_vectors(e, &state);
    try_dense_vectors(e, &state);
    engine_destroy(e);
    sorted_destroy(&omega);
    sorted_destroy(&r);
}
END_TEST

Suite *test_suite(void)
{
    const char *more = getenv("HANKEL_TRIALS");
    Suite *suite = suite_create("multilevel");
    TCase *all = tcase_create("all");
    tcase_set_timeout(all, 120);
    tcase_add_loop_test(all, random_problems_hold_the_bound, 0,
                        more ? (int)strtol(more, NULL, 10) : TRIALS);
    suite_add_tcase(suite, all);
    return suite;
}
