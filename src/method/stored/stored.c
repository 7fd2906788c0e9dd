/* Direct summation with the entries stored, as far as the memory limit allows; or else kept. */
#include "method/method.h"
#include "method/stored/stored_block.h"
#include "numeric/memory.h"

static double stored_memory(const sum_spec *spec)
{
    const size_t rows = stored_block_rows(spec->targets, spec->sources, spec->memory_limit);
    return rows ? matrix_bytes(rows, spec->sources) : 0.0;
}

static void stored_destroy(void *state)
{
    stored_block_destroy(state);
    memory_free(state);
}

static double kept_memory(const sum_spec *spec)
{
    const double bytes = stored_block_kept_bytes(spec->targets, spec->sources);
    return bytes <= spec->memory_limit ? bytes : 0.0;
}

static hankel_status create(const bessel_sum *sum, double to_store, double to_keep, void **state)
{
    stored_block *b = memory_array(1, sizeof *b);
    if (!b)
        return HANKEL_NO_MEMORY;
    if (!stored_block_create(b, sum->j, &sum->omega, &sum->r, to_store, sum->spec.threads) ||
        !stored_block_keep(b, to_keep)) {
        stored_destroy(b);
        return HANKEL_NO_MEMORY;
    }
    *state = b;
    return HANKEL_OK;
}

static hankel_status stored_create(const bessel_sum *sum, void **state)
{
    return create(sum, sum->spec.memory_limit, 0.0, state);
}

static hankel_status kept_create(const bessel_sum *sum, void **state)
{
    return create(sum, 0.0, sum->spec.memory_limit, state);
}

static hankel_status stored_apply(const void *state, vector_set v, int threads)
{
    stored_block_add(state, v, threads);
    return HANKEL_OK;
}

static double stored_bytes(const void *state)
{
    return stored_block_bytes(state);
}

static void stored_explain(const void *state, explanation *text)
{
    const stored_block *b = state;
    explain_count(text, "entries", b->omega.count * b->r.count);
    explain_count(text, "stored_entries", b->omega.count * (b->kept ? b->r.count : b->rows));
}

const method method_stored = {
    .id = HANKEL_DIRECT,
    .floor = SUM_ERROR_FLOOR,
    .memory = stored_memory,
    .create = stored_create,
    .apply = stored_apply,
    .stored = stored_bytes,
    .explain = stored_explain,
    .destroy = stored_destroy,
};

const method method_kept = {
    .id = HANKEL_DIRECT,
    .floor = SUM_ERROR_FLOOR,
    .memory = kept_memory,
    .create = kept_create,
    .apply = stored_apply,
    .stored = stored_bytes,
    .explain = stored_explain,
    .destroy = stored_destroy,
};
