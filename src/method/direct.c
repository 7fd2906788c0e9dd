/* Summation entry by entry. method_direct computes the entries in every call, or reads the same
 * bits from values that it keeps; it is the judge of all other methods. method_stored holds them as
 * a matrix, as far as the memory limit allows. */
#include "method/method.h"
#include "method/prices.h"
#include "method/stored/stored_block.h"
#include "numeric/memory.h"

static size_t stored_rows(const sum_spec *spec)
{
    return stored_block_rows(spec->targets, spec->sources, spec->memory_limit);
}

static double computing_cost(const sum_spec *spec, size_t rows)
{
    const double vectors = (double)spec->vector_count;
    return sum_executions(spec) * (double)rows * (double)spec->sources *
           (COST_FAR_ENTRY * ceil(vectors / BLOCK_VECTORS) + COST_PRODUCT * vectors);
}

static cost_range direct_estimate(const bessel_sum *sum)
{
    const double cost = computing_cost(&sum->spec, sum->spec.targets);
    return (cost_range){cost, cost};
}

static cost_range stored_estimate(const bessel_sum *sum)
{
    const sum_spec *spec = &sum->spec;
    const size_t rows = stored_rows(spec);
    const double product =
        matrix_cost((double)rows, (double)spec->sources, (double)spec->vector_count);
    const double cost = COST_STORING_ENTRY * (double)rows * (double)spec->sources +
                        sum_executions(spec) * product + computing_cost(spec, spec->targets - rows);
    return rows ? (cost_range){cost, cost} : (cost_range){INFINITY, INFINITY};
}

static double direct_memory(const sum_spec *spec)
{
    const double bytes = stored_block_kept_bytes(spec->targets, spec->sources);
    return spec->keeps_values && bytes <= spec->memory_limit ? bytes : 0.0;
}

static double stored_memory(const sum_spec *spec)
{
    return matrix_bytes(stored_rows(spec), spec->sources);
}

static hankel_status direct_create(const bessel_sum *sum, void **state)
{
    stored_block *b = *state = memory_zeroed(1, sizeof *b);
    if (!b)
        return HANKEL_NO_MEMORY;
    *b = (stored_block){.j = sum->j, .omega = sum->omega, .r = sum->r};
    return !sum->spec.keeps_values || stored_block_keep(b, sum->spec.memory_limit)
               ? HANKEL_OK
               : HANKEL_NO_MEMORY;
}

static hankel_status stored_create(const bessel_sum *sum, void **state)
{
    stored_block *b = *state = memory_zeroed(1, sizeof *b);
    return b && stored_block_create(b, sum->j, &sum->omega, &sum->r, sum->spec.memory_limit,
                                    sum->spec.threads)
               ? HANKEL_OK
               : HANKEL_NO_MEMORY;
}

static hankel_status apply(const void *state, vector_set v, int threads)
{
    stored_block_add(state, v, threads);
    return HANKEL_OK;
}

static double stored(const void *state)
{
    return stored_block_bytes(state);
}

static void explain(const void *state, explanation *text)
{
    const stored_block *b = state;
    explain_algorithm(text, b->rows ? "stored" : "direct");
    explain_count(text, "entries", b->omega.count * b->r.count);
    if (b->rows || b->may_keep)
        explain_count(text, "stored_entries", b->omega.count * (b->kept ? b->r.count : b->rows));
}

static void destroy(void *state)
{
    stored_block_destroy(state);
    memory_free(state);
}

const method method_direct = {.id = HANKEL_DIRECT,
                              .floor = SUM_ERROR_FLOOR,
                              .memory = direct_memory,
                              .estimate = direct_estimate,
                              .create = direct_create,
                              .apply = apply,
                              .stored = stored,
                              .explain = explain,
                              .destroy = destroy};

const method method_stored = {.id = HANKEL_DIRECT,
                              .floor = SUM_ERROR_FLOOR,
                              .memory = stored_memory,
                              .estimate = stored_estimate,
                              .create = stored_create,
                              .apply = apply,
                              .stored = stored,
                              .explain = explain,
                              .destroy = destroy};
