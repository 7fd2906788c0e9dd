/* Seeded properties of the partition and of the terms that are left out. */
#include "method/townsend/schedule.h"
#include "support/random.h"
#include "support/suite.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

static townsend_schedule random_schedule(random_state *state, double largest_N)
{
    static const sum_pattern patterns[] = {PATTERN_SCHLOMILCH, PATTERN_FOURIER_BESSEL, PATTERN_DHT};
    static const double shifts[] = {0.0, -0.999999, -0.25, 0.5, 10.0, 1234.5};
    static const int partitions[] = {-1, -1, -1, 0, 1, 2, 7, INT_MAX};
    sum_spec spec = {.pattern = patterns[random_below(state, 3)]};
    spec.sources = spec.targets = (size_t)pow(largest_N, random_uniform(state));
    spec.order = spec.pattern == PATTERN_DHT ? 0.0 : floor(pow(201.0, random_uniform(state))) - 1.0;
    spec.shift = shifts[random_below(state, sizeof shifts / sizeof *shifts)];
    spec.epsilon = pow(10.0, random_between(state, -15.0, -1.0));
    spec.partitions = partitions[random_below(state, sizeof partitions / sizeof *partitions)];

    const townsend_parameters p = townsend_choose(&spec, townsend_default_M(spec.epsilon));
    townsend_schedule schedule;
    ck_assert(townsend_schedule_create(&schedule, &p));
    return schedule;
}

static void mark(unsigned char *covers, size_t N, const townsend_rectangles *list)
{
    for (size_t i = 0; i < list->count; i++) {
        const townsend_range rows = list->items[i].rows;
        const townsend_range columns = list->items[i].columns;
        ck_assert(rows.count > 0 && rows.count <= N && rows.first <= N - rows.count);
        ck_assert(columns.count > 0 && columns.count <= N && columns.first <= N - columns.count);
        for (size_t k = rows.first; k < rows.first + rows.count; k++)
            for (size_t n = columns.first; n < columns.first + columns.count; n++)
                covers[k * N + n]++;
    }
}

START_TEST(every_entry_is_covered_once)
{
    random_state state = random_seed(1);
    for (int trial = 0; trial < 400; trial++) {
        townsend_schedule schedule = random_schedule(&state, 700.0);
        const size_t N = schedule.parameters.lattice.N;
        unsigned char *covers = calloc(N, N);
        mark(covers, N, &schedule.partition.expanded);
        mark(covers, N, &schedule.partition.direct);
        size_t once = 0;
        for (size_t i = 0; i < N * N; i++)
            once += covers[i] == 1;
        ck_assert_uint_eq(once, N * N);
        free(covers);
        townsend_schedule_destroy(&schedule);
    }
}
END_TEST

static double z_at(const townsend_lattice *lattice, size_t k, size_t n)
{
    return M_PI * ((double)n + 1.0 + lattice->gamma) * ((double)k + 1.0 + lattice->delta) /
           lattice->L;
}

/* A rectangle's least r omega is in its first row and column. */
START_TEST(nothing_below_s_is_expanded)
{
    random_state state = random_seed(2);
    size_t seen = 0;
    for (int trial = 0; trial < 400; trial++) {
        townsend_schedule schedule = random_schedule(&state, (double)HANKEL_MAX_SIZE);
        const townsend_parameters *p = &schedule.parameters;
        for (size_t i = 0; i < schedule.partition.expanded.count; i++, seen++) {
            const townsend_rectangle box = schedule.partition.expanded.items[i];
            ck_assert_double_ge(z_at(&p->lattice, box.rows.first, box.columns.first), p->s);
            ck_assert_uint_ge(box.rows.first, p->direct_rows);
            ck_assert_uint_ge(box.columns.first, p->direct_columns);
        }
        townsend_schedule_destroy(&schedule);
    }
    ck_assert_uint_gt(seen, 1000);
}
END_TEST

static bool is_taken(const townsend_job *job, const townsend_term *term, size_t k, size_t n)
{
    for (size_t i = 0; i < job->supports.count; i++) {
        const townsend_support *s = &job->supports.items[i];
        if (s->term.u == term->u && s->term.v == term->v && s->term.m == term->m)
            return k - s->box.rows.first < s->box.rows.count &&
                   n - s->box.columns.first < s->box.columns.count;
    }
    return false;
}

/* In entry (k, n), with b_n and e_k at the bounds of Lemma 3.2. */
static double left_out(const townsend_parameters *p, const townsend_terms *terms,
                       const townsend_job *job, size_t k, size_t n)
{
    const double x = townsend_column(&p->lattice, n);
    const double y = townsend_row(&p->lattice, k);
    const double b = 1.0 / (8.0 * x * M_PI);
    const double e = 1.0 / (8.0 * p->lattice.L * y * M_PI * M_PI);
    double sum = 0.0;
    for (size_t i = 0; i < terms->count; i++) {
        const townsend_term *t = &terms->items[i];
        if (!is_taken(job, t, k, n))
            sum += hypot(t->d1, t->d2) * pow(p->s / z_at(&p->lattice, k, n), t->m + 0.5) *
                   pow(e * (x * M_PI + b), t->u) * pow(y / p->lattice.L * b, t->v);
    }
    return sum;
}

static size_t random_index(random_state *state, townsend_range range)
{
    return range.first + (size_t)pow((double)range.count + 1.0, random_uniform(state)) - 1;
}

START_TEST(what_is_left_out_is_negligible)
{
    random_state state = random_seed(3);
    for (int trial = 0; trial < 60; trial++) {
        townsend_schedule schedule = random_schedule(&state, 1e7);
        const townsend_parameters *p = &schedule.parameters;
        townsend_terms terms;
        ck_assert(townsend_terms_create(&terms, p));
        for (size_t i = 0; schedule.job_count > 0 && i < 30; i++) {
            const townsend_job *job = &schedule.jobs[i % schedule.job_count];
            const size_t k = random_index(&state, job->rectangle.rows);
            const size_t n = random_index(&state, job->rectangle.columns);
            ck_assert_double_le(left_out(p, &terms, job, k, n), p->negligible);
        }
        free(terms.items);
        townsend_schedule_destroy(&schedule);
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("townsend partition");
    TCase *cases = tcase_create("partition");
    tcase_add_test(cases, every_entry_is_covered_once);
    tcase_add_test(cases, nothing_below_s_is_expanded);
    tcase_add_test(cases, what_is_left_out_is_negligible);
    suite_add_tcase(suite, cases);
    return suite;
}
