/* Finds each term's response from its moments, once for all the vectors that share it. */
#include "table/rule/responses.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/tails/envelope.h"
#include "table/tails/moments.h"

static bool is_response_of(const response *r, const tail *t, table_end end, size_t term)
{
    return r->values && r->end == end && r->exponent == t->exponent[term];
}

static hankel_status make_tables(const void *context, void **tables)
{
    const integral *whole = context;
    *tables = moment_tables_create(&whole->kernel, whole->table.simd);
    return *tables ? HANKEL_OK : HANKEL_NO_MEMORY;
}

static void destroy_tables(void *tables)
{
    moment_tables_destroy(tables);
}

/* Makes *r that term's. Release r->values whatever the status. */
static hankel_status find(const responses *all, const integral *whole, const tail *t, table_end end,
                          size_t term, response *r)
{
    const hankel_status status = once_fill((once_slot *)&all->tables,
                                           (once_recipe){make_tables, destroy_tables, whole, 0.0});
    if (status != HANKEL_OK)
        return status;
    *r = (response){r->values ? r->values : memory_array(whole->k.count, sizeof(scaled)), end,
                    t->exponent[term]};
    if (!r->values)
        return HANKEL_NO_MEMORY;
    const radial_kernel *kernel = &whole->kernel;
    const double r_0 = whole->table.knots.values[t->knot[0]];
    const points k = integral_frequencies(whole, 0, whole->k.count);
    moments_find(all->tables, end, r_0, r->exponent + kernel->power, &k, r->values);
    if (call_cancelled())
        return HANKEL_CANCELLED;
    const wide weight = wide_pow(wide_of(r_0), dd_sum(kernel->power, 1.0));
    const scaled factor = scaled_of_wide(wide_mul(weight, kernel->unit));
    for (size_t i = 0; i < whole->k.count; i++)
        r->values[i] = scaled_mul(factor, r->values[i]);
    return HANKEL_OK;
}

double responses_bytes(const rule_job *job)
{
    const tail *tails = job->usual.tails;
    const size_t terms = tails[LOW_END].terms + tails[HIGH_END].terms;
    const double bytes = (double)(terms * job->whole->k.count * sizeof(scaled));
    return job->work.executions > 1 && bytes <= job->work.memory_limit ? bytes : 0.0;
}

hankel_status responses_keep(responses *all, const rule_job *job)
{
    hankel_status status = HANKEL_OK;
    for (table_end end = LOW_END; end < BOTH_ENDS && responses_bytes(job) > 0.0; end++) {
        const tail *t = &job->usual.tails[end];
        for (size_t term = 0; status == HANKEL_OK && term < t->terms; term++)
            status = find(all, job->whole, t, end, term, &all->kept[end][term]);
    }
    return status;
}

void responses_destroy(responses *all)
{
    moment_tables_destroy(all->tables);
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        for (size_t term = 0; term < TAIL_MOST_TERMS; term++)
            memory_free(all->kept[end][term].values);
    }
}

/* Points *values at the term's response: the kept one, or *last, which it renews if need be. */
static hankel_status look_up(const responses *all, const integral *whole, const tail *t,
                             table_end end, size_t term, response *last, const scaled **values)
{
    const response *r = &all->kept[end][term];
    if (!is_response_of(r, t, end, term))
        r = last;
    const hankel_status status =
        is_response_of(r, t, end, term) ? HANKEL_OK : find(all, whole, t, end, term, last);
    *values = r->values;
    return status;
}

static hankel_status add_term(const responses *all, const integral *whole, const double *values,
                              const tail *t, table_end end, size_t term, response *last,
                              double *out)
{
    const double amplitude = tail_amplitude(t, values, term);
    if (amplitude == 0.0)
        return HANKEL_OK;
    const scaled *unit = NULL;
    const hankel_status status = look_up(all, whole, t, end, term, last, &unit);
    for (size_t i = 0; status == HANKEL_OK && i < whole->k.count; i++)
        out[sorted_origin(&whole->k, i)] += scaled_times(unit[i], amplitude);
    return status;
}

hankel_status responses_add(const responses *all, const integral *whole, const double *values,
                            const choice *choices, size_t vectors, double *out)
{
    response last = {0};
    hankel_status status = HANKEL_OK;
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        for (size_t term = 0; term < TAIL_MOST_TERMS; term++) {
            for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
                if (term < choices[v].tails[end].terms)
                    status =
                        add_term(all, whole, values + v * whole->table.rows, &choices[v].tails[end],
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

hankel_status responses_transpose(const responses *all, const integral *whole, const scaled *rows,
                                  const choice *chosen, size_t vectors, double *out)
{
    response last = {0};
    hankel_status status = HANKEL_OK;
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        const tail *t = &chosen->tails[end];
        for (size_t term = 0; status == HANKEL_OK && term < t->terms; term++) {
            const scaled *unit = NULL;
            status = look_up(all, whole, t, end, term, &last, &unit);
            for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
                const scaled weight = dot(unit, rows + v * whole->k.count, whole->k.count);
                for (size_t i = 0; i < t->terms; i++)
                    out[v * whole->table.rows + t->knot[i]] +=
                        scaled_times(weight, t->mix[term][i]);
            }
        }
    }
    memory_free(last.values);
    return status;
}

void responses_allow(const rule_audit *audit)
{
    const integral *rows = audit->rows;
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        const tail *t = &audit->chosen->tails[end];
        for (size_t term = 0; term < t->terms; term++) {
            const double amplitude = fabs(tail_amplitude(t, audit->values, term));
            const power_term size = {end, log(rows->table.knots.values[t->knot[0]]),
                                     log(TAIL_TOLERANCE) + log(amplitude), t->exponent[term], 0.0};
            for (size_t i = 0; i < rows->k.count; i++)
                audit->log_errors[i] =
                    log_of_sum(audit->log_errors[i],
                               envelope_log(&size, &rows->kernel, log(rows->k.values[i])) +
                                   rows->kernel.log_unit);
        }
    }
}
