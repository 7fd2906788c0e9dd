/* Finds each term's response from its moments, once for all the vectors that share it. */
#include "table/rule/responses.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/tails/envelope.h"
#include "table/tails/moments.h"

/* A term's moments from r = 0 serve only if its integrand's exponent there is this far above -1.
 * Those of two limits then cancel by at most the inverse. */
#define LEAST_CONVERGENCE 0.05

/* One term's response. */
typedef struct {
    const responses *all;
    table_end end;
    double r_0, exponent;
    scaled *values; /* at the sorted frequencies; NULL until they are found */
} response;

static hankel_status make_tables(const void *context, void **tables)
{
    const integral *whole = context;
    *tables = moment_tables_create(&whole->kernel, whole->table.simd);
    return *tables ? HANKEL_OK : HANKEL_NO_MEMORY;
}

/* Adds sign times the term's transform from 0 to r, or from r to infinity, at the frequencies
 * first .. end - 1. `scratch` is as long as they are. */
static void add_moments(const response *term, table_end side, double r, double sign, size_t first,
                        size_t end, scaled *scratch)
{
    if (first == end || r == 0.0 || r == INFINITY)
        return;
    const integral *whole = term->all->whole;
    const radial_kernel *kernel = &whole->kernel;
    const points k = integral_frequencies(whole, first, end);
    moments_find(term->all->tables, side, r, term->exponent + kernel->power, &k, scratch);
    const wide height = wide_pow(wide_div(wide_of(r), wide_of(term->r_0)), dd_of(term->exponent));
    const wide weight = wide_mul(height, wide_pow(wide_of(r), dd_sum(kernel->power, 1.0)));
    scaled factor = scaled_of_wide(wide_mul(weight, kernel->unit));
    factor.mantissa *= sign;
    for (size_t i = 0; i < k.count && !call_cancelled_at(i); i++) {
        const scaled part = scaled_mul(factor, scratch[i]);
        scaled *value = &term->values[first + i];
        *value = value->mantissa == 0.0 ? part : scaled_add(*value, part);
    }
}

/* Between two limits the transform is a difference of low moments or of high ones. This is how many
 * frequencies take the low ones, which cancel less there. */
static size_t count_low(const response *term, double from, double to)
{
    const integral *whole = term->all->whole;
    const double a = term->exponent + whole->kernel.power;
    if (from == 0.0 || to == INFINITY)
        return from == 0.0 ? whole->k.count : 0;
    if (a + whole->kernel.order + 1.0 < LEAST_CONVERGENCE)
        return 0;
    const points k = integral_frequencies(whole, 0, whole->k.count);
    return a - whole->kernel.excess > 0.5 ? k.count : points_below(&k, whole->kernel.turn / from);
}

/* At k = 0 and order 0, between two limits, where neither moment need exist. */
static scaled plain_integral(const response *term, double from, double to)
{
    const radial_kernel *kernel = &term->all->whole->kernel;
    const double slope = term->exponent + kernel->power + 1.0;
    const double width = log(to / from);
    const wide height = wide_pow(wide_of(from / term->r_0), dd_of(term->exponent));
    const wide weight = wide_mul(height, wide_pow(wide_of(from), dd_sum(kernel->power, 1.0)));
    return scaled_mul(scaled_of_wide(wide_mul(weight, kernel->unit)),
                      scaled_of(slope == 0.0 ? width : expm1(slope * width) / slope));
}

/* Sets *values, which is to be released whatever the status. */
static hankel_status find(const void *context, void **values)
{
    response term = *(const response *)context;
    const integral *whole = term.all->whole;
    const size_t count = whole->k.count;
    hankel_status status = once_fill((once_slot *)&term.all->tables,
                                     (once_recipe){make_tables, moment_tables_destroy, whole, 0.0});
    *values = term.values = memory_zeroed(count, sizeof(scaled));
    scaled *scratch = memory_array(count, sizeof(scaled));
    if (status == HANKEL_OK && !(term.values && scratch))
        status = HANKEL_NO_MEMORY;
    if (status == HANKEL_OK) {
        const r_range over = term.all->over[term.end];
        const double from = fmin(over.from, over.to), to = fmax(over.from, over.to);
        const double sign = over.from < over.to ? 1.0 : -1.0;
        const size_t low = count_low(&term, from, to);
        const size_t plain = low == 0 && to < INFINITY ? whole->zeros : 0;
        for (size_t i = 0; i < plain && whole->kernel.order == 0.0; i++)
            term.values[i] = plain_integral(&term, from, to);
        add_moments(&term, LOW_END, to, sign, 0, low, scratch);
        add_moments(&term, LOW_END, from, -sign, 0, low, scratch);
        add_moments(&term, HIGH_END, from, sign, low + plain, count, scratch);
        add_moments(&term, HIGH_END, to, -sign, low + plain, count, scratch);
    }
    memory_free(scratch);
    return call_cancelled() ? HANKEL_CANCELLED : status;
}

double responses_bytes(const rule_job *job)
{
    const tail *tails = job->usual.tails;
    const size_t terms = tails[LOW_END].terms + tails[HIGH_END].terms;
    const double bytes = (double)(terms * job->whole->k.count * sizeof(scaled));
    return job->work.executions > 1 && bytes <= job->work.memory_limit ? bytes : 0.0;
}

void responses_init(responses *all, const rule_job *job)
{
    const double *x = job->whole->table.knots.values;
    const r_range range = job->whole->range;
    *all = (responses){.whole = job->whole,
                       .over = {r_range_within(range, 0.0, x[x[0] == 0.0]),
                                r_range_within(range, x[job->whole->table.rows - 1], INFINITY)}};
    for (table_end end = LOW_END; end < BOTH_ENDS && responses_bytes(job) > 0.0; end++)
        all->usual[end] = job->usual.tails[end];
}

void responses_destroy(responses *all)
{
    moment_tables_destroy(all->tables);
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        for (size_t term = 0; term < TAIL_MOST_TERMS; term++)
            memory_free(all->kept[end][term]);
    }
}

static size_t count_terms(const responses *all, const tail tails[BOTH_ENDS], table_end end)
{
    return all->over[end].from == all->over[end].to ? 0 : tails[end].terms;
}

/* Points *values at the term's response: a kept one, or *last, which it renews if need be. */
static hankel_status look_up(const responses *all, const tail *t, table_end end, size_t term,
                             response *last, const scaled **values)
{
    const response wanted = {all, end, all->whole->table.knots.values[t->knot[0]],
                             t->exponent[term], NULL};
    hankel_status status = HANKEL_OK;
    if (term < all->usual[end].terms && all->usual[end].exponent[term] == wanted.exponent) {
        once_slot *slot = (once_slot *)&all->kept[end][term];
        status = once_fill(slot, (once_recipe){find, memory_free, &wanted, 0.0});
        *values = *slot;
        return status;
    }
    if (!last->values || last->end != end || last->exponent != wanted.exponent) {
        memory_free(last->values);
        void *found = NULL;
        status = find(&wanted, &found);
        *last = wanted;
        last->values = found;
    }
    *values = last->values;
    return status;
}

static hankel_status add_term(const responses *all, const double *values, const tail *t,
                              table_end end, size_t term, response *last, double *out)
{
    const sorted_list *k = &all->whole->k;
    const double amplitude = tail_amplitude(t, values, term);
    if (amplitude == 0.0)
        return HANKEL_OK;
    const scaled *unit = NULL;
    const hankel_status status = look_up(all, t, end, term, last, &unit);
    for (size_t i = 0; status == HANKEL_OK && i < k->count; i++)
        out[sorted_origin(k, i)] += scaled_times(unit[i], amplitude);
    return status;
}

hankel_status responses_add(const responses *all, const double *values, const choice *choices,
                            size_t vectors, double *out)
{
    const integral *whole = all->whole;
    response last = {0};
    hankel_status status = HANKEL_OK;
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        for (size_t term = 0; term < TAIL_MOST_TERMS; term++) {
            for (size_t v = 0; status == HANKEL_OK && v < vectors; v++) {
                if (term < count_terms(all, choices[v].tails, end))
                    status = add_term(all, values + v * whole->table.rows, &choices[v].tails[end],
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

hankel_status responses_transpose(const responses *all, const scaled *rows, const choice *chosen,
                                  size_t vectors, double *out)
{
    const integral *whole = all->whole;
    response last = {0};
    hankel_status status = HANKEL_OK;
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        const tail *t = &chosen->tails[end];
        for (size_t term = 0; status == HANKEL_OK && term < count_terms(all, chosen->tails, end);
             term++) {
            const scaled *unit = NULL;
            status = look_up(all, t, end, term, &last, &unit);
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

/* The logarithm of the moments that make up a term's response, or more. */
static double log_size(const responses *all, const tail *t, table_end end, size_t term, double k)
{
    const radial_kernel *kernel = &all->whole->kernel;
    const r_range over = all->over[end];
    const double log_r_0 = log(all->whole->table.knots.values[t->knot[0]]);
    const double exponent = t->exponent[term];
    if (over.from > 0.0 && over.to < INFINITY) {
        const double slope = exponent + kernel->power + 1.0;
        return slope * log(slope > 0.0 ? over.to : over.from) - exponent * log_r_0 +
               log(1.0 / LEAST_CONVERGENCE + log(over.to / over.from));
    }
    const double log_r = log(end == LOW_END ? over.to : over.from);
    const power_term size = {end, log_r, exponent * (log_r - log_r_0), exponent, 0.0};
    return envelope_log(&size, kernel, log(k));
}

void responses_allow(const responses *all, const rule_audit *audit)
{
    const integral *rows = audit->rows;
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        const tail *t = &audit->chosen->tails[end];
        for (size_t term = 0; term < count_terms(all, audit->chosen->tails, end); term++) {
            const double amplitude = fabs(tail_amplitude(t, audit->values, term));
            const double log_factor = log(TAIL_TOLERANCE) + log(amplitude) + rows->kernel.log_unit;
            for (size_t i = 0; amplitude > 0.0 && i < rows->k.count; i++)
                audit->log_errors[i] =
                    log_of_sum(audit->log_errors[i],
                               log_factor + log_size(all, t, end, term, rows->k.values[i]));
        }
    }
}
