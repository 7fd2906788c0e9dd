/* Summation entry by entry. The entries are computed in every call, or read as the same bits from
 * values that are kept; that way is the judge of all other methods. Where it pays they are held as
 * a matrix instead, as far as the memory limit allows. */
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

static double storing_cost(const sum_spec *spec, size_t rows)
{
    const double product =
        matrix_cost((double)rows, (double)spec->sources, (double)spec->vector_count);
    return COST_STORING_ENTRY * (double)rows * (double)spec->sources +
           sum_executions(spec) * product;
}

bool direct_stores(const sum_spec *spec)
{
    const size_t rows = stored_rows(spec);
    return storing_cost(spec, rows) < computing_cost(spec, rows);
}

double direct_cost(const sum_spec *spec)
{
    const size_t rows = direct_stores(spec) ? stored_rows(spec) : 0;
    return (rows ? storing_cost(spec, rows) : 0.0) + computing_cost(spec, spec->targets - rows);
}

static double direct_memory(const sum_spec *spec)
{
    if (direct_stores(spec))
        return matrix_bytes(stored_rows(spec), spec->sources);
    const double bytes = stored_block_kept_bytes(spec->targets, spec->sources);
    return spec->keeps_values && bytes <= spec->memory_limit ? bytes : 0.0;
}

static hankel_status direct_create(const bessel_sum *sum, void **state)
{
    stored_block *b = *state = memory_zeroed(1, sizeof *b);
    const sum_spec *spec = &sum->spec;
    const bool stores = direct_stores(spec);
    const bool made = b &&
                      stored_block_create(b, sum->j, &sum->omega, &sum->r,
                                          stores ? spec->memory_limit : 0.0, spec->threads) &&
                      (stores || !spec->keeps_values || stored_block_keep(b, spec->memory_limit));
    return made ? HANKEL_OK : HANKEL_NO_MEMORY;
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
                              .create = direct_create,
                              .apply = apply,
                              .stored = stored,
                              .explain = explain,
                              .destroy = destroy};
