/* Weighs the methods by the time of planning and all the executions, in nanoseconds on the scale of
 * method/prices.h. */
#include "method/choice.h"

#include "method/fast.h"
#include "method/prices.h"
#include "method/stored/stored_block.h"

#include <math.h>

/* Below these measured counts of entries, one direct summation is faster than planning and running
 * multilevel. Several vectors share its Bessel values, which moves the crossover up. Above it,
 * multilevel's own cost model still sums directly whatever is faster so. */
static const double CROSSOVER_ONE_VECTOR = 1.1e6;
static const double CROSSOVER_MORE_VECTORS = 2e6;

/* Above this order an entry of such a small sum measured 6 to 12 ns, so many times that of a low
 * one. */
static const double LOW_ORDERS = 30.0;
static const double HIGH_DEARNESS = 4.0;

/* A stored matrix beats every fast method up to so many entries for each point of both sides, which
 * is N = 640. Measured with stored log bands, for 2 vectors and for 800. */
static const double STORED_ENTRIES_A_POINT = 320.0;

static double direct_cost(const sum_spec *spec, size_t rows)
{
    const double vectors = (double)spec->vector_count;
    return sum_executions(spec) * (double)rows * (double)spec->sources *
           (COST_FAR_ENTRY * ceil(vectors / BLOCK_VECTORS) + COST_PRODUCT * vectors);
}

static double stored_cost(const sum_spec *spec)
{
    const size_t rows = stored_block_rows(spec->targets, spec->sources, spec->memory_limit);
    if (rows == 0)
        return INFINITY;
    const double product =
        matrix_cost((double)rows, (double)spec->sources, (double)spec->vector_count);
    return COST_STORING_ENTRY * (double)rows * (double)spec->sources +
           sum_executions(spec) * product + direct_cost(spec, spec->targets - rows);
}

static const method *choose_direct(const sum_spec *spec)
{
    if (stored_cost(spec) < direct_cost(spec, spec->targets))
        return &method_stored;
    return spec->keeps_values ? &method_kept : &method_direct;
}

/* Where it is not clear, method_fast decides: it can make the whole matrix a leaf, and store it. */
static bool direct_is_faster(const sum_spec *spec)
{
    const double entries = (double)spec->sources * (double)spec->targets;
    if (choose_direct(spec) == &method_stored)
        return entries <= STORED_ENTRIES_A_POINT * (double)(spec->sources + spec->targets);
    const double crossover = spec->vector_count > 1 ? CROSSOVER_MORE_VECTORS : CROSSOVER_ONE_VECTOR;
    const double dearness = spec->order > LOW_ORDERS ? HIGH_DEARNESS : 1.0;
    return entries * dearness < crossover;
}

const method *method_choose(const sum_spec *spec, hankel_method wanted)
{
    if (wanted == HANKEL_TOWNSEND)
        return &method_townsend;
    if (wanted == HANKEL_DIRECT || (wanted == HANKEL_AUTO && direct_is_faster(spec)))
        return choose_direct(spec);
    return &method_fast;
}
