/* Direct summation: every entry on its own. It is the judge of the other methods. */
#include "method/method.h"

static double direct_memory(const sum_spec *spec)
{
    (void)spec;
    return 0.0;
}

static hankel_status direct_create(const bessel_sum *sum, void **state)
{
    *state = (void *)sum;
    return HANKEL_OK;
}

static hankel_status direct_apply(const void *state, vector_set v, int threads)
{
    const bessel_sum *sum = state;
    block_add(sum->j, &sum->omega, &sum->r, v, threads);
    return HANKEL_OK;
}

static void direct_explain(const void *state, explanation *text)
{
    const bessel_sum *sum = state;
    explain_count(text, "entries", sum->omega.count * sum->r.count);
}

static void direct_destroy(void *state)
{
    (void)state;
}

const method method_direct = {
    .id = HANKEL_DIRECT,
    .floor = SUM_ERROR_FLOOR,
    .memory = direct_memory,
    .create = direct_create,
    .apply = direct_apply,
    .explain = direct_explain,
    .destroy = direct_destroy,
};
