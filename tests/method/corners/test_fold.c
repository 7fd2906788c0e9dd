/* Folded corners on their own, in seeded regions of every kind, against single Bessel values, which
 * tests/bessel holds to Arb. HANKEL_TRIALS asks for more of them. */
#include "bessel/single_values.h"
#include "method/corners/corner.h"
#include "method/engine.h"
#include "numeric/memory.h"
#include "support/random.h"
#include "support/suite.h"
#include "support/worst.h"

#include <stdlib.h>

enum { TRIALS = 24, UNITS = 5 };

#define PICK(state, array) (array)[random_below(state, sizeof(array) / sizeof *(array))]

/* An engine that plans nothing, for its points. */
static engine *random_points(random_state *state)
{
    static const sum_pattern PATTERNS[] = {PATTERN_DHT, PATTERN_SCHLOMILCH, PATTERN_FOURIER_BESSEL};
    static const double ORDERS[] = {0, 0, 0.3, 0.5, 1, 2.5, 5, 10, 20};
    static const double EPSILONS[] = {1e-15, 1e-15, 1e-15, 1e-12, 1e-8, 1e-3};
    hankel_problem problem = HANKEL_PROBLEM_INIT;
    problem.size = (size_t)(1e3 * pow(60.0, random_uniform(state)));
    problem.order = PICK(state, ORDERS);
    problem.roots_order = PICK(state, ORDERS);
    problem.shift = random_between(state, -1.0, 30.0);
    problem.epsilon = PICK(state, EPSILONS);
    const sum_spec spec = engine_spec(&problem, PICK(state, PATTERNS));
    engine *e = NULL;
    ck_assert_int_eq(engine_create(&e, &spec, HANKEL_DIRECT, NULL, NULL), HANKEL_OK);
    return e;
}

/* Moves a corner out from the origin until it is folded, so that its margins are the least. False
 * if that does not happen. */
static bool find_corner(const engine *e, random_state *state, region *b, corner_design *design)
{
    const bessel_sum *sum = engine_sum(e);
    const side omega = side_of(sum->omega, 0);
    const side r = side_of(sum->r, 0);
    const design_rules rules = {sum->spec.order,
                                engine_tolerance(e),
                                {1e6, 1 + random_below(state, 3), true},
                                (size_t)1 << 20};
    const double aspect = pow(3.0, random_between(state, -1.0, 1.0));
    for (size_t cut = 8; 4 * cut < r.at.count; cut += cut / 4) {
        *b = (region){side_from(&omega, cut), side_from(&r, (size_t)(aspect * (double)cut)), false};
        if (region_least(b) < bessel_data(sum->j)->far.start)
            continue;
        *design = design_corner(&rules, b);
        if (design->fold.powers > 0)
            return true;
    }
    return false;
}

static double worst_of_units(const corner *c, random_state *state)
{
    const size_t n = c->omega.count;
    const size_t m = c->r.count;
    const size_t block = c->design.fold.section < n ? c->design.fold.section : n / 2;
    const size_t columns[UNITS] = {0, block - 1, block, random_below(state, n), n - 1};
    double *in = calloc(UNITS * n + (UNITS + 3) * m, sizeof *in);
    double *out = in + UNITS * n;
    double *hi = out + UNITS * m;
    double *exact = hi + 2 * m;
    for (size_t u = 0; u < UNITS; u++)
        in[u * n + columns[u]] = 1.0;
    const workspace space = {
        memory_doubles(folded_shared(c)), {memory_doubles(folded_scratch(c)), 0, 1}, 1.0};
    folded_add(c, (vector_set){in, n, out, m, UNITS}, &space);

    points_read(&c->r, 0, m, hi, hi + m);
    double worst = 0.0;
    for (size_t u = 0; u < UNITS; u++) {
        bessel_values(c->j, points_at(&c->omega, columns[u]), hi, hi + m, m, exact);
        for (size_t k = 0; k < m; k++)
            worst = worst_of(worst, fabs(out[u * m + k] - exact[k]));
    }
    free(space.shared);
    free(space.scratch.start);
    free(in);
    return worst;
}

START_TEST(a_folded_corner_keeps_its_share_of_the_bound)
{
    random_state state = random_seed((uint64_t)_i);
    region b;
    corner_design design;
    engine *e = random_points(&state);
    while (!find_corner(e, &state, &b, &design)) {
        engine_destroy(e);
        e = random_points(&state);
    }
    plan_cache cache = {0};
    corner *c = corner_create(&design, &b, engine_sum(e)->j, &cache);
    ck_assert(c && (_i % 2 || folded_store(c)));
    const double share = worst_of_units(c, &state) / engine_tolerance(e);
    ck_assert_msg(share <= 5.0 / 6.0, "%g of the tolerance at order %g, from z = %g", share,
                  engine_sum(e)->spec.order, region_least(&b));
    corner_destroy(c);
    cache_empty(&cache);
    engine_destroy(e);
}
END_TEST

Suite *test_suite(void)
{
    const char *more = getenv("HANKEL_TRIALS");
    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, 60);
    tcase_add_loop_test(tests, a_folded_corner_keeps_its_share_of_the_bound, 0,
                        more ? (int)strtol(more, NULL, 10) : TRIALS);
    Suite *suite = suite_create("folded corners");
    suite_add_tcase(suite, tests);
    return suite;
}
