/* Finds each term's response from its moments, once for all the vectors that share it. */
#include "table/rule/responses.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/frequencies.h"

static bool is_response_of(const response *r, const tail *t, table_end end, size_t term)
{
    return r->values && r->end == end && r->exponent == t->exponent[term];
}

hankel_status response_find(const integral *whole, const tail *t, table_end end, size_t term,
                            response *r)
{
    const moment_tables *tables = NULL;
    const hankel_status status = integral_moments(whole, &tables);
    if (status != HANKEL_OK)
        return status;
    *r = (response){r->values ? r->values : memory_array(whole->k.count, sizeof(scaled)), end,
                    t->exponent[term]};
    if (!r->values)
        return HANKEL_NO_MEMORY;
    const radial_kernel *kernel = &whole->kernel;
    const double r_0 = whole->curved.knots.values[t->knot[0]];
    const points k = frequencies_slice(&whole->k, whole->k_lo, 0, whole->k.count);
    moments_find(tables, end, r_0, r->exponent + kernel->power, &k, r->values);
    if (call_cancelled())
        return HANKEL_CANCELLED;
    const wide weight = wide_pow(wide_of(r_0), dd_sum(kernel->power, 1.0));
    const scaled factor = scaled_of_wide(wide_mul(weight, kernel->unit));
    for (size_t i = 0; i < whole->k.count; i++)
        r->values[i] = scaled_mul(factor, r->values[i]);
    return HANKEL_OK;
}

/* Points *values at the term's response: the stored one, or *last, which it renews if need be. */
static hankel_status look_up(const integral *whole, const tail *t, table_end end, size_t term,
                             response *last, const scaled **values)
{
    const response *r = &whole->responses[end][term];
    if (!is_response_of(r, t, end, term))
        r = last;
    const hankel_status status =
        is_response_of(r, t, end, term) ? HANKEL_OK : response_find(whole, t, end, term, last);
    *values = r->values;
    return status;
}

static hankel_status add_term(const integral *whole, const double *values, const tail *t,
                              table_end end, size_t term, response *last, double *out)
{
    const double amplitude = tail_amplitude(t, values, term);
    if (amplitude == 0.0)
        return HANKEL_OK;
    const scaled *unit = NULL;
    const hankel_status status = look_up(whole, t, end, term, last, &unit);
    for (size_t i = 0; status == HANKEL_OK && i < whole->k.count; i++)
        out[sorted_origin(&whole->k, i)] += scaled_times(unit[i], amplitude);
    return status;
}

hankel_status responses_add(const integral *whole, const double *values, const choice *choices,
                            size_t vectors, double *out)
{
    response last = {0};
    hankel_status status = HANKEL_OK;
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        for (size_t term = 0; term < TAIL_MOST_TERMS; term++) {
            for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
                if (term < choices[v].tails[end].terms)
                    status =
                        add_term(whole, values + v * whole->curved.rows, &choices[v].tails[end],
                                 end, term, &last, out + v * whole->k.count);
            }
        }
    }
    memory_free(last.values);
    return status;
}

/* In runs, whose plain sums keep their digits. */
static scaled dot(const scaled *a, const scaled *b, size_t count)
{
    scaled total = {0.0, 0};
    for (size_t first = 0; first < count; first += RUN_LENGTH) {
        scaled run = {0.0, 0};
        for (size_t i = first; i < size_min(first + RUN_LENGTH, count); i++)
            scaled_accumulate(&run, a[i], b[i].mantissa, b[i].exponent);
        total = scaled_add(total, run);
    }
    return total;
}

hankel_status responses_transpose(const integral *whole, const scaled *rows, const choice *chosen,
                                  size_t vectors, double *out)
{
    response last = {0};
    hankel_status status = HANKEL_OK;
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        const tail *t = &chosen->tails[end];
        for (size_t term = 0; status == HANKEL_OK && term < t->terms; term++) {
            const scaled *unit = NULL;
            status = look_up(whole, t, end, term, &last, &unit);
            for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
                const scaled weight = dot(unit, rows + v * whole->k.count, whole->k.count);
                for (size_t i = 0; i < t->terms; i++)
                    out[v * whole->curved.rows + t->knot[i]] +=
                        scaled_times(weight, t->mix[term][i]);
            }
        }
    }
    memory_free(last.values);
    return status;
}
