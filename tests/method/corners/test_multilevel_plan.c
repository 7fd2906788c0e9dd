/* Multilevel's planner: it stays within its estimate of memory, and it ends when it is cancelled.
 */
#include "method/corners/budget.h"
#include "method/corners/tree.h"
#include "method/engine.h"
#include "numeric/call.h"
#include "support/suite.h"

/* An engine that plans nothing, for its points. */
static engine *dht_points(size_t size, double order, size_t vectors)
{
    hankel_problem problem = HANKEL_PROBLEM_INIT;
    problem.size = size;
    problem.order = order;
    problem.columns = vectors;
    problem.threads = 1;
    const sum_spec spec = engine_spec(&problem, PATTERN_DHT);
    engine *e = NULL;
    ck_assert_int_eq(engine_create(&e, &spec, HANKEL_DIRECT, NULL, NULL), HANKEL_OK);
    return e;
}

static size_t count_nodes(const subtree *n)
{
    return n ? n->panels.nodes + count_nodes(n->children[0]) + count_nodes(n->children[1]) : 0;
}

START_TEST(nodes_and_workspace_fit_the_estimate)
{
    static const size_t SIZES[] = {1009, 30000, 1 << 20};
    static const double ORDERS[] = {0.0, 0.5, 200.0};
    engine *e = dht_points(SIZES[_i / 3], ORDERS[_i % 3], _i % 2 ? 40 : 1);
    const sum_spec *spec = &engine_sum(e)->spec;
    const size_t convoy = corners_convoy_size(spec);
    plan_cache cache = {0};
    subtree *root = NULL;
    ck_assert_int_eq(tree_plan(engine_sum(e),
                               (cost_sharing){(double)spec->vector_count, convoy, false}, &cache,
                               &root),
                     HANKEL_OK);
    size_t scratch = 0;
    const size_t shared = walk_measure(root, convoy, &scratch);
    const size_t bytes = sizeof(dd) * count_nodes(root) + sizeof(double) * (shared + scratch);
    ck_assert_double_le((double)bytes, corners_memory(spec));
    tree_destroy(root);
    cache_empty(&cache);
    engine_destroy(e);
}
END_TEST

static int always(void *context)
{
    (void)context;
    return 1;
}

static void begin_cancelled(call *c)
{
    call_begin(c, &(call_callbacks){.cancel = always});
    while (!call_cancelled()) /* the host is not asked at every poll */
        continue;
}

START_TEST(a_cancelled_call_plans_no_tree)
{
    engine *e = dht_points(30000, 0.0, 1);
    plan_cache cache = {0};
    subtree *root = NULL;
    call c;
    begin_cancelled(&c);
    const hankel_status status =
        tree_plan(engine_sum(e), (cost_sharing){1.0, 1, false}, &cache, &root);
    ck_assert(call_end(&c, false));
    ck_assert_int_ne(status, HANKEL_OK);
    ck_assert_ptr_null(root);
    cache_empty(&cache);
    engine_destroy(e);
}
END_TEST

/* Ten million points in about 80,000 panels. */
START_TEST(cancelled_panels_stop_early_and_say_so)
{
    const points at = points_even(dd_of(1.0), dd_of(1.0), 10000000, kernels_select());
    panel_rules rules;
    panel_rules_init(&rules, 0.0, SUM_ERROR_FLOOR);
    plan_cache cache = {0};
    panel_set set;
    call c;
    begin_cancelled(&c);
    const bool laid = panels_lay(&set, &rules, &at, 0.4);
    const bool built = panels_build(&set, &cache, 2);
    ck_assert(call_end(&c, false));
    ck_assert(!laid && !built);
    ck_assert_uint_lt(set.moved, at.count / 10);
    panels_destroy(&set);
    cache_empty(&cache);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("all");
    tcase_add_loop_test(tests, nodes_and_workspace_fit_the_estimate, 0, 9);
    tcase_add_test(tests, a_cancelled_call_plans_no_tree);
    tcase_add_test(tests, cancelled_panels_stop_early_and_say_so);
    Suite *suite = suite_create("multilevel's plans");
    suite_add_tcase(suite, tests);
    return suite;
}
