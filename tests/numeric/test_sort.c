/* Sorting, held to its definition: ascending, a permutation, and stable. */
#include "numeric/sort.h"
#include "support/random.h"
#include "support/suite.h"

#include <math.h>
#include <stdlib.h>

enum { KINDS = 5 };

static double draw(random_state *state, int kind, size_t i)
{
    switch (kind) {
    case 0:
        return random_uniform(state);
    case 1: /* every exponent, subnormal ones too */
        return ldexp(random_uniform(state), (int)random_below(state, 2090) - 1070);
    case 2: /* repeats, and both zeros */
        return i % 7 ? (double)random_below(state, 5) : -0.0;
    case 3: /* neighbouring doubles, and an outlier */
        return i == 3 ? 1e300 : 1.0 + 0x1p-52 * (double)random_below(state, 3000);
    default:
        return 1e6 - (double)i;
    }
}

START_TEST(sorts_any_distribution_stably)
{
    static const size_t COUNTS[] = {1, 2, 24, 25, 1013, 70001};
    random_state state = random_seed((uint64_t)_i);
    for (size_t c = 0; c < sizeof COUNTS / sizeof *COUNTS; c++) {
        const size_t count = COUNTS[c];
        double *values = malloc(count * sizeof *values);
        for (size_t i = 0; i < count; i++)
            values[i] = draw(&state, _i, i);
        sorted_list list;
        ck_assert(sorted_create(&list, values, count));

        size_t faults = 0;
        for (size_t i = 0; i < count; i++) {
            faults += list.values[i] != values[sorted_origin(&list, i)] || signbit(list.values[i]);
            if (i > 0 && list.values[i - 1] == list.values[i])
                faults += sorted_origin(&list, i - 1) >= sorted_origin(&list, i);
            else if (i > 0)
                faults += list.values[i - 1] > list.values[i];
        }
        ck_assert_uint_eq(faults, 0);
        sorted_destroy(&list);
        free(values);
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("sort");
    TCase *all = tcase_create("all");
    tcase_add_loop_test(all, sorts_any_distribution_stably, 0, KINDS);
    suite_add_tcase(suite, all);
    return suite;
}
