/* Log bands on seeded random problems of every shape, against single Bessel values, which
 * tests/bessel holds to Arb, and against direct summation. HANKEL_TRIALS asks for more of them. */
#include "bessel/single_values.h"
#include "method/bands/plan.h"
#include "method/engine.h"
#include "numeric/memory.h"
#include "numeric/sort.h"
#include "support/random.h"
#include "support/suite.h"
#include "support/worst.h"

#include <stdlib.h>

enum { TRIALS = 32, SIZES = 300, UNITS = 5, SAMPLE = 12, OFTEN = 100000 };

#define PICK(state, array) (array)[random_below(state, sizeof(array) / sizeof *(array))]

typedef struct {
    engine *direct; /* owns the tables and a pattern's points */
    sorted_list lists[2];
    bessel_sum sum;
    void *state;
} trial;

typedef enum { EVEN, DECADES, CLUMPS, WITH_ZEROS, NARROW, EDGES, LAYOUTS } layout;

static double log_uniform(random_state *state, double low, double high)
{
    return low * pow(high / low, random_uniform(state));
}

static sorted_list make_points(random_state *state, layout kind, size_t count, double most)
{
    double *x = memory_doubles(count);
    for (size_t i = 0; i < count; i++) {
        const double u = random_uniform(state);
        const double choices[] = {
            [EVEN] = u,
            [DECADES] = pow(1e-22, u * u),
            [CLUMPS] = ceil(4.0 * u) / 4.0, /* two on the edges of bands */
            [WITH_ZEROS] = i % 50 == 1 ? 0.0 : u,
            [NARROW] = 1.0 - 1e-3 * u,
            [EDGES] = i == 0 ? 1.0 : ldexp(1.0 + 0.02 * (u - 0.3), -1 - (int)(i % 3))};
        x[i] = most * choices[kind];
    }
    sorted_list list;
    ck_assert(sorted_create(&list, x, count));
    free(x);
    return list;
}

static sum_spec plain_spec(sum_pattern pattern, double order, size_t size)
{
    return (sum_spec){.pattern = pattern,
                      .sources = size,
                      .targets = size,
                      .order = order,
                      .roots_order = order,
                      .epsilon = HANKEL_MIN_EPSILON,
                      .vector_count = 1,
                      .threads = 1};
}

/* For listed points, t->lists must be set. */
static hankel_status start(trial *t, const sum_spec *spec, const method *how)
{
    const points omega = points_listed(t->lists[0].values, NULL, t->lists[0].count);
    const points r = points_listed(t->lists[1].values, NULL, t->lists[1].count);
    sum_spec once = *spec;
    once.memory_limit = 0.0;
    ck_assert_int_eq(engine_create(&t->direct, &once, HANKEL_DIRECT, &omega, &r), HANKEL_OK);
    t->sum = *engine_sum(t->direct);
    t->sum.spec.memory_limit = spec->memory_limit;
    double cost;
    if (how->draft)
        ck_assert_int_eq(how->draft(&t->sum, &t->state, &cost), HANKEL_OK);
    return how->create(&t->sum, &t->state);
}

static void finish(trial *t, const method *how)
{
    if (t->state)
        how->destroy(t->state);
    engine_destroy(t->direct);
    sorted_destroy(&t->lists[0]);
    sorted_destroy(&t->lists[1]);
}

static double *applied(const trial *t, const double *in, size_t vectors, int threads)
{
    const size_t rows = t->sum.r.count;
    double *out = calloc(vectors * rows, sizeof *out);
    const vector_set v = {in, t->sum.omega.count, out, rows, vectors};
    ck_assert_int_eq(method_bands.apply(t->state, v, threads), HANKEL_OK);
    return out;
}

static void assert_within(const trial *t, double error, const char *what)
{
    const sum_spec *spec = &t->sum.spec;
    ck_assert_msg(error <= fmax(spec->epsilon, SUM_ERROR_FLOOR),
                  "%s: %g at order %g, epsilon %g, %zu by %zu", what, error, spec->order,
                  spec->epsilon, spec->targets, spec->sources);
}

/* At order -1/2 errors are relative to the amplitude, where that exceeds 1. */
static double try_unit_vectors(const trial *t, random_state *state)
{
    const size_t n = t->sum.omega.count;
    const size_t m = t->sum.r.count;
    double *in = calloc(UNITS * n, sizeof *in);
    size_t columns[UNITS] = {0, n - 1, random_below(state, n)};
    for (size_t u = 0; u < UNITS; u++) {
        columns[u] = u < 3 ? columns[u] : (size_t)log_uniform(state, 1.0, (double)n) - 1;
        in[u * n + columns[u]] = 1.0;
    }
    double *out = applied(t, in, UNITS, 1);
    double *hi = memory_doubles(3 * m);
    double *exact = hi + 2 * m;
    points_read(&t->sum.r, 0, m, hi, hi + m);
    double worst = 0.0;
    for (size_t u = 0; u < UNITS; u++) {
        const dd omega = points_at(&t->sum.omega, columns[u]);
        bessel_values(t->sum.j, omega, hi, hi + m, m, exact);
        for (size_t k = 0; k < m; k++) {
            const double unit = t->sum.spec.order < 0.0 ? sqrt(M_2_PI / (omega.hi * hi[k])) : 1.0;
            worst = worst_of(worst, fabs(out[u * m + k] - exact[k]) / fmax(unit, 1.0));
        }
    }
    assert_within(t, worst, "unit vectors");
    free(in);
    free(out);
    free(hi);
    return worst;
}

/* A random vector, and a constant one, whose rounding errors all lean the same way. The bits depend
 * neither on the threads nor on the other vector. */
static void try_dense_vectors(const trial *t, random_state *state)
{
    const size_t n = t->sum.omega.count;
    const size_t m = t->sum.r.count;
    double *in = memory_doubles(2 * n);
    random_fill(state, in, n);
    double norms[2] = {0.0, 0.1 * (double)n};
    for (size_t i = 0; i < n; i++) {
        in[n + i] = 0.1;
        norms[0] += fabs(in[i]);
    }
    size_t rows[SAMPLE];
    for (size_t i = 0; i < SAMPLE; i++)
        rows[i] = i % 2 ? random_below(state, m) : (size_t)log_uniform(state, 1.0, (double)m) - 1;
    double exact[2][SAMPLE];
    ck_assert_int_eq(engine_reference(t->direct, in, 2, rows, SAMPLE, exact[0]), HANKEL_OK);
    double *out = applied(t, in, 2, 1);
    for (size_t v = 0; v < 2; v++) {
        for (size_t i = 0; i < SAMPLE; i++)
            assert_within(t, fabs(out[v * m + rows[i]] - exact[v][i]) / norms[v], "dense vectors");
    }
    double *again = applied(t, in + n, 1, 3);
    ck_assert(memcmp(again, out + m, m * sizeof *out) == 0);
    free(in);
    free(out);
    free(again);
}

START_TEST(random_problems_keep_the_bound)
{
    static const double ORDERS[] = {0, 0, 1e-3, 0.3, 0.99, 1, 2.5, 10, 100, 385, 1000.5, 10000};
    static const double EPSILONS[] = {1e-15, 1e-15, 1e-15, 1e-14, 1e-12, 1e-8, 1e-3, 0.1};
    static const double LIMITS[] = {0.0, 2e5, 1e9, 1e9};
    random_state state = random_seed((uint64_t)_i);
    const sum_pattern pattern = _i % 2 ? PATTERN_ANY : (sum_pattern)(1 + _i / 2 % 3);
    sum_spec spec = plain_spec(pattern, PICK(&state, ORDERS), (size_t)log_uniform(&state, 2, 2e4));
    spec.epsilon = PICK(&state, EPSILONS);
    spec.executions = random_below(&state, 2) ? 1 : OFTEN;
    spec.memory_limit = PICK(&state, LIMITS);
    spec.vector_count = 1 + random_below(&state, 4);
    spec.shift = spec.order / M_PI; /* so that some entry is not negligible */
    trial t = {0};
    if (pattern == PATTERN_ANY) {
        const double top = 2.0 * spec.order + log_uniform(&state, 1e-3, 3e4);
        const double scale = log_uniform(&state, 1e-100, 1e100);
        spec.targets = (size_t)log_uniform(&state, 100, 5e3);
        spec.sources += 100;
        t.lists[0] = make_points(&state, random_below(&state, LAYOUTS), spec.sources, top * scale);
        t.lists[1] = make_points(&state, random_below(&state, LAYOUTS), spec.targets, 1.0 / scale);
    }
    ck_assert_int_eq(start(&t, &spec, &method_bands), HANKEL_OK);
    ck_assert_double_le(method_bands.stored(t.state), spec.memory_limit);
    try_unit_vectors(&t, &state);
    try_dense_vectors(&t, &state);
    finish(&t, &method_bands);
}
END_TEST

/* A profile's modes that are left out show where both points lie at an edge of their bands. With
 * the windows' aliasing they have 40% of the tolerance. */
START_TEST(the_edges_of_bands_keep_their_share)
{
    random_state state = random_seed((uint64_t)_i);
    sum_spec spec = plain_spec(PATTERN_ANY, _i % 2 ? 385.0 : 2.0, 0);
    spec.epsilon = 5e-15;
    spec.executions = OFTEN;
    const double top = 3.0 * spec.order + log_uniform(&state, 100.0, 2e4);
    trial t = {
        .lists = {make_points(&state, EDGES, 3000, top), make_points(&state, EDGES, 3000, 1.0)}};
    ck_assert_int_eq(start(&t, &spec, &method_bands), HANKEL_OK);
    for (int i = 0; i < UNITS; i++)
        ck_assert_double_le(try_unit_vectors(&t, &state), 0.4 * spec.epsilon);
    finish(&t, &method_bands);
}
END_TEST

START_TEST(the_cosine_keeps_its_bound)
{
    random_state state = random_seed(1);
    const sum_spec spec = plain_spec(PATTERN_DHT, -0.5, 3001);
    trial t = {0};
    ck_assert_int_eq(start(&t, &spec, &method_bands), HANKEL_OK);
    try_unit_vectors(&t, &state);
    finish(&t, &method_bands);
}
END_TEST

/* Plain sums would be a hundred times the bound off. */
START_TEST(crowded_points_are_added_accurately)
{
    random_state state = random_seed(2);
    trial t = {
        .lists = {make_points(&state, CLUMPS, 100000, 3.0), make_points(&state, EVEN, 100, 2.0)}};
    const sum_spec spec = plain_spec(PATTERN_ANY, 1.0, 0);
    ck_assert_int_eq(start(&t, &spec, &method_bands), HANKEL_OK);
    try_dense_vectors(&t, &state);
    finish(&t, &method_bands);
}
END_TEST

START_TEST(sparse_blocks_are_summed_directly)
{
    random_state state = random_seed(3);
    trial t = {
        .lists = {make_points(&state, DECADES, 600, 1e6), make_points(&state, DECADES, 500, 1e6)}};
    const sum_spec spec = plain_spec(PATTERN_ANY, 0.3, 0);
    ck_assert_int_eq(start(&t, &spec, &method_bands), HANKEL_OK);
    const bands_design *design = &((const bands_plan *)t.state)->design;
    ck_assert_uint_gt(design->first, 20);
    ck_assert_double_le(bands_cells(design), bands_most_cells(&t.sum.spec));
    try_unit_vectors(&t, &state);
    finish(&t, &method_bands);
}
END_TEST

/* Each limit holds one kind of table more, and the results have the same accuracy. */
START_TEST(storage_follows_the_limit)
{
    static const double LIMITS[] = {0.0, 1e5, 1e7};
    random_state state = random_seed(4);
    sum_spec spec = plain_spec(PATTERN_DHT, 10.0, 5003);
    spec.executions = OFTEN;
    spec.memory_limit = LIMITS[_i];
    trial t = {0};
    ck_assert_int_eq(start(&t, &spec, &method_bands), HANKEL_OK);
    ck_assert_int_eq(((const bands_plan *)t.state)->design.storage, _i);
    ck_assert_double_le(method_bands.stored(t.state), spec.memory_limit);
    try_unit_vectors(&t, &state);
    finish(&t, &method_bands);
}
END_TEST

START_TEST(kept_values_change_no_bit)
{
    enum { SIZE = 9001 };
    static const double LIMITS[] = {0.0, 2e5, 1e7};
    random_state state = random_seed(7);
    double in[SIZE];
    random_fill(&state, in, SIZE);
    double *out[STORE_WINDOWS + 1];
    for (size_t i = STORE_NOTHING; i <= STORE_WINDOWS; i++) {
        sum_spec spec = plain_spec(PATTERN_DHT, 150.0, SIZE);
        spec.keeps_values = true;
        spec.memory_limit = LIMITS[i];
        trial t = {0};
        ck_assert_int_eq(start(&t, &spec, &method_bands), HANKEL_OK);
        ck_assert_uint_eq(((const bands_plan *)t.state)->design.storage, i);
        out[i] = applied(&t, in, 1, 1);
        finish(&t, &method_bands);
        ck_assert_mem_eq(out[i], out[0], sizeof in);
    }
    for (size_t i = STORE_NOTHING; i <= STORE_WINDOWS; i++)
        free(out[i]);
}
END_TEST

/* Were the limit on cells too tight for some size, its first block would be summed directly. */
START_TEST(dense_points_of_any_size_fit_the_limit_on_cells)
{
    random_state state = random_seed(8);
    for (int i = 0; i < SIZES; i++) {
        const size_t size = (size_t)log_uniform(&state, 1e3, 1e9);
        const double top = 1e3 + (double)size * log_uniform(&state, 0.01, 4.0);
        const dd step = dd_of(sqrt(top) / (double)size);
        const points even = points_even(step, dd_of(1.0), size, kernels_select());
        bessel_sum sum = {.spec = plain_spec(PATTERN_ANY, 0.0, size), .omega = even, .r = even};
        sum.spec.order = i % 3 ? log_uniform(&state, 1.0, 1e3) : 0.0;
        sum.spec.epsilon = i % 5 ? HANKEL_MIN_EPSILON : 1e-8;
        band_census census;
        bands_design design;
        ck_assert(census_take(&census, &sum) && bands_design_for(&design, &census, &sum.spec));
        ck_assert_msg(design.first == 0, "order %g, N = %zu", sum.spec.order, size);
    }
}
END_TEST

static bool is_by_bands(trial *t, sum_spec spec)
{
    ck_assert_int_eq(start(t, &spec, &method_direct), HANKEL_OK);
    chosen_method chosen;
    ck_assert_int_eq(choice_create(&t->sum, HANKEL_MULTILEVEL, &chosen), HANKEL_OK);
    chosen.how->destroy(chosen.state);
    finish(t, &method_direct);
    return chosen.how == &method_bands;
}

START_TEST(bands_are_chosen_where_they_win)
{
    random_state state = random_seed(5);
    ck_assert(!is_by_bands(&(trial){0}, plain_spec(PATTERN_DHT, 0.0, 1 << 17)));
    ck_assert(is_by_bands(&(trial){0}, plain_spec(PATTERN_DHT, 100.0, 1 << 14)));
    ck_assert(is_by_bands(&(trial){0}, plain_spec(PATTERN_DHT, 10000.0, 1 << 11)));
    trial sparse = {
        .lists = {make_points(&state, EVEN, 900, 1e9), make_points(&state, EVEN, 900, 1e7)}};
    ck_assert(!is_by_bands(&sparse, plain_spec(PATTERN_ANY, 1000.0, 0)));
}
END_TEST

/* Against dd_log, which tests/numeric holds to Arb. */
START_TEST(logarithms_have_23_digits)
{
    random_state state = random_seed(6);
    log_table table;
    placing_logs(&table, 0.0);
    point_run given = {.count = RUN_LENGTH};
    for (size_t i = 0; i < RUN_LENGTH;
         i++) { /* half of them are as far as can be from the table's */
        const double x = 1.0 + (i % 2 ? random_uniform(&state) : (double)(i + 1) / RUN_LENGTH);
        given.hi[i] = i == 1 ? 1.0 : i == 3 ? 2.0 : x;
        given.lo[i] = random_between(&state, -1e-16, 1e-16);
    }
    point_run run = given;
    kernels_select()->band_place(&table, dd_of(1.0), dd_of(1.0), &run);
    for (size_t i = 0; i < RUN_LENGTH; i++) {
        const dd exact = dd_log((dd){given.hi[i], given.lo[i]});
        ck_assert_double_le(fabs(dd_sub((dd){run.hi[i], run.lo[i]}, exact).hi), 2e-23);
    }
}
END_TEST

Suite *test_suite(void)
{
    const char *asked = getenv("HANKEL_TRIALS");
    TCase *tests = tcase_create("bands");
    const int trials = asked ? (int)strtol(asked, NULL, 10) : TRIALS;
    tcase_add_loop_test(tests, random_problems_keep_the_bound, 0, trials);
    tcase_add_loop_test(tests, the_edges_of_bands_keep_their_share, 0, trials / 2);
    tcase_add_test(tests, the_cosine_keeps_its_bound);
    tcase_add_test(tests, crowded_points_are_added_accurately);
    tcase_add_test(tests, sparse_blocks_are_summed_directly);
    tcase_add_loop_test(tests, storage_follows_the_limit, STORE_NOTHING, STORE_WINDOWS + 1);
    tcase_add_test(tests, kept_values_change_no_bit);
    tcase_add_test(tests, dense_points_of_any_size_fit_the_limit_on_cells);
    tcase_add_test(tests, bands_are_chosen_where_they_win);
    tcase_add_test(tests, logarithms_have_23_digits);
    Suite *suite = suite_create("log bands");
    suite_add_tcase(suite, tests);
    return suite;
}
