/* Weighs a vector's values, and writes out its tails. */
#include "table/rule/log/samples.h"

#include "numeric/dd_functions.h"
#include "numeric/memory.h"
#include "numeric/ramp.h"

#include <stdlib.h>

/* A tail may grow to 2^this where it is written out, which leaves the FFTs room. */
#define MOST_TAIL_BITS 700.0

enum { CHUNK = 512 };

/* From the table's end to point n. */
static double steps_beyond(const log_samples *s, table_end end, ptrdiff_t n)
{
    return (double)(end == LOW_END ? n : n - ((ptrdiff_t)s->count - 1));
}

static void take_tail(log_samples *s, const log_lattice *lattice, double power,
                      const double *values, const tail *t, table_end end)
{
    const scaled weight = lattice->powers[end == LOW_END ? 0 : lattice->count - 1];
    for (size_t j = 0; j < t->terms; j++) {
        const geometric term = {scaled_mul(scaled_of(tail_amplitude(t, values, j)), weight),
                                (t->exponent[j] + power + 1.0) * lattice->step.hi};
        if (term.amplitude.mantissa != 0.0)
            s->tails[end][s->terms[end]++] = term;
    }
}

/* Raises `top` until the tail is in range at point n. */
static int make_room(const log_samples *s, table_end end, ptrdiff_t n, int top)
{
    for (size_t j = 0; j < s->terms[end]; j++) {
        const geometric *term = &s->tails[end][j];
        const double bits = logb(term->amplitude.mantissa) + term->amplitude.exponent +
                            fmax(0.0, term->rate * steps_beyond(s, end, n)) / M_LN2;
        top = (int)fmin(fmax(top, bits - MOST_TAIL_BITS), -SCALED_ALL_ZERO);
        top = scaled_top(top, term->amplitude);
    }
    return top;
}

/* The logarithm of a term at point n, over its mantissa. */
static dd log_term(const log_samples *s, table_end end, const geometric *term, ptrdiff_t n)
{
    return dd_add(dd_product(term->rate, steps_beyond(s, end, n)),
                  dd_mul_double(DD_LN2, term->amplitude.exponent - s->exponent));
}

static void write_tail(log_samples *s, table_end end, ptrdiff_t from, ptrdiff_t to)
{
    for (; from < to; from += CHUNK) {
        const size_t count = size_min(CHUNK, (size_t)(to - from));
        double *g = s->values + (from - s->first);
        memory_zero(g, count, 1);
        for (size_t j = 0; j < s->terms[end]; j++) {
            const geometric *term = &s->tails[end][j];
            double ramp[CHUNK];
            ramp_fill(log_term(s, end, term, from), dd_of(term->rate), count, ramp);
            for (size_t i = 0; i < count; i++)
                g[i] += term->amplitude.mantissa * ramp[i];
        }
    }
}

bool log_samples_create(log_samples *s, const log_lattice *lattice, double power,
                        const double *values, const tail tails[BOTH_ENDS], ptrdiff_t first,
                        ptrdiff_t end)
{
    const ptrdiff_t count = (ptrdiff_t)lattice->count;
    *s = (log_samples){.first = first, .end = end, .count = lattice->count};
    s->values = memory_doubles((size_t)(s->end - s->first));
    if (!s->values)
        return false;
    take_tail(s, lattice, power, values, &tails[LOW_END], LOW_END);
    take_tail(s, lattice, power, values, &tails[HIGH_END], HIGH_END);

    double *g = s->values - s->first;
    lattice_gather(lattice, values, g);
    const int top =
        make_room(s, HIGH_END, s->end, make_room(s, LOW_END, s->first, lattice_top(lattice, g)));
    s->exponent = top == SCALED_ALL_ZERO ? 0 : top;
    lattice_weigh(lattice, s->exponent, g);
    write_tail(s, LOW_END, s->first, 0);
    write_tail(s, HIGH_END, count, s->end);
    return true;
}

/* The sum of a tail times exp(rate (m - n)) over the points m beyond n. */
static double sum_beyond(const log_samples *s, table_end end, ptrdiff_t n, double rate)
{
    double sum = 0.0;
    for (size_t j = 0; j < s->terms[end]; j++) {
        const geometric *term = &s->tails[end][j];
        double at_n;
        ramp_fill(log_term(s, end, term, n), dd_of(0.0), 1, &at_n);
        sum += term->amplitude.mantissa * at_n / expm1(fabs(term->rate + rate));
    }
    return sum;
}

double log_samples_below(const log_samples *s, double rate)
{
    return sum_beyond(s, LOW_END, s->first, rate);
}

double log_samples_total(const log_samples *s)
{
    dd sum = dd_sum(log_samples_below(s, 0.0), sum_beyond(s, HIGH_END, s->end - 1, 0.0));
    for (ptrdiff_t n = s->first; n < s->end; n++)
        sum = dd_add_double(sum, *log_samples_at(s, n));
    return sum.hi;
}
