/* Random high orders, by identities: the tables of Arb's values hold only a few. */
#include "bessel/roots.h"
#include "bessel/single_values.h"
#include "hankel.h"
#include "support/random.h"
#include "support/suite.h"

#include <math.h>

enum { ORDERS = 24, ARGUMENTS = 600, ROOTS = 300 };

/* A multiple of 2^-20, so that its neighbours are exactly 1 away. */
static double random_order(random_state *state)
{
    const double order = 190.0 * pow(HANKEL_MAX_ORDER / 190.0, random_uniform(state));
    return ldexp(round(ldexp(order, 20)), -20);
}

static void values_of(double order, const double *z, double *values)
{
    bessel *j = bessel_create(order, kernels_select());
    ck_assert_ptr_nonnull(j);
    bessel_values(j, dd_of(1.0), z, NULL, ARGUMENTS, values);
    bessel_destroy(j);
}

/* DLMF 10.6.1. The three tables change from one form to the next at different arguments. */
START_TEST(neighbouring_orders_obey_the_recurrence)
{
    random_state state = random_seed((uint64_t)_i);
    const double order = random_order(&state);
    double z[ARGUMENTS], below[ARGUMENTS], at[ARGUMENTS], above[ARGUMENTS];
    for (size_t i = 0; i < ARGUMENTS; i++) {
        const double x = random_uniform(&state);
        z[i] = i % 2 ? order * x : order + pow(order, 1.5 * x);
    }
    values_of(order - 1.0, z, below);
    values_of(order, z, at);
    values_of(order + 1.0, z, above);
    for (size_t i = 0; i < ARGUMENTS; i++) {
        const double miss = fabs(below[i] + above[i] - 2.0 * order / z[i] * at[i]);
        const double allowed = z[i] < order ? 4e-13 * below[i] + 1e-290 : 1e-15;
        ck_assert_msg(miss <= allowed, "order %.17g at %.17g: %g", order, z[i], miss);
    }
}
END_TEST

/* The gaps between roots shrink steadily towards pi (Sturm), so none is missed or found twice. */
START_TEST(roots_are_zeros_and_none_is_missed)
{
    random_state state = random_seed((uint64_t)_i);
    const double order = random_order(&state);
    bessel *j = bessel_create(order, kernels_select());
    bessel_roots *roots = j ? roots_create(j) : NULL;
    ck_assert_ptr_nonnull(roots);
    const size_t far = roots_far_rule(roots).near;
    const size_t firsts[] = {0, far / 3, far > ROOTS / 2 ? far - ROOTS / 2 : 0};
    for (size_t k = 0; k < sizeof firsts / sizeof *firsts; k++) {
        double hi[ROOTS], lo[ROOTS], values[ROOTS];
        roots_read(roots, DD_PI, firsts[k], ROOTS, hi, lo);
        bessel_values(j, dd_of(1.0), hi, lo, ROOTS, values);
        for (size_t i = 0; i < ROOTS; i++) {
            const double gap = i > 0 ? hi[i] - hi[i - 1] : INFINITY;
            const double before = i > 1 ? hi[i - 1] - hi[i - 2] : INFINITY;
            ck_assert_msg(fabs(values[i]) <= 5e-16 && gap > M_PI && gap <= before + 1e-9,
                          "order %.17g, root %zu", order, firsts[k] + i + 1);
        }
    }
    /* The first lies 1.856 nu^(1/3) past the order, and the second 3.245 (DLMF 10.21.40). */
    ck_assert_double_eq_tol((roots_at(roots, 0).hi - order) / cbrt(order), 1.87, 0.03);
    roots_destroy(roots);
    bessel_destroy(j);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("any order");
    tcase_add_loop_test(tests, neighbouring_orders_obey_the_recurrence, 0, ORDERS);
    tcase_add_loop_test(tests, roots_are_zeros_and_none_is_missed, 0, ORDERS);
    Suite *suite = suite_create("Bessel functions of any order");
    suite_add_tcase(suite, tests);
    return suite;
}
