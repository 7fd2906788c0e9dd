/* Direct summation: every entry on its own. It is the judge of the other methods. */
#include "method/method.h"
#include "numeric/memory.h"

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
    const size_t rows = sum->r.count;
    const size_t step = block_rows_a_second(sum->omega.count);
    for (size_t first = 0; first < rows; first += step) {
        const points r = points_slice(&sum->r, first, size_min(step, rows - first));
        vector_set part = v;
        part.out += first;
        block_add(sum->j, &sum->omega, &r, part, threads);
        if (sum->spec.progress && rows > step)
            sum->spec.progress(sum->spec.progress_context,
                               (double)(first + r.count) / (double)rows);
    }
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
