/* Weighs a vector's values, and writes out its tails and its edges' polynomials. */
#include "table/rule/log/samples.h"

#include "numeric/dd_functions.h"
#include "numeric/memory.h"
#include "numeric/ramp.h"

static void list_terms(log_samples *s, const log_lattice *lattice, const tail *t, table_end side,
                       ptrdiff_t border)
{
    for (size_t j = 0; j < t->terms; j++) {
        const double place = lattice_place(lattice, t->knot[0]);
        const double anchor = round(place);
        const double on_the_way = exp(t->exponent[j] * (anchor - place) * lattice->step.hi);
        s->terms[s->term_count++] =
            (geometric){scaled_mul(scaled_of(on_the_way), lattice_power(lattice, (size_t)anchor)),
                        (t->exponent[j] + lattice->power + 1.0) * lattice->step.hi,
                        (ptrdiff_t)anchor,
                        side,
                        side == LOW_END ? s->first : border,
                        side == LOW_END ? border : s->end,
                        t,
                        j};
    }
}

void log_samples_list(log_samples *s, const log_lattice *lattice, const log_edges *edges,
                      const log_ends *ends)
{
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        list_terms(s, lattice, &ends->filtered.tails[end], end, edges->border[end]);
        list_terms(s, lattice, &ends->edges.tails[end], LOW_END, edges->border[end]);
    }
}

void geometric_fill(const geometric *term, int exponent, ptrdiff_t n, size_t count, double *out)
{
    ramp_fill(dd_add(dd_product(term->rate, (double)(n - term->anchor)),
                     dd_mul_double(DD_LN2, term->amplitude.exponent - exponent)),
              dd_of(count > 1 ? term->rate : 0.0), count, out);
}

static ptrdiff_t outermost(const geometric *term, const log_samples *s)
{
    return term->side == LOW_END ? s->first : s->end - 1;
}

double geometric_beyond(const geometric *term, int exponent, const log_samples *s, double rate)
{
    double last;
    geometric_fill(term, exponent, outermost(term, s), 1, &last);
    return last / expm1(fabs(term->rate + rate));
}

double geometric_growth(const geometric *term, const log_samples *s)
{
    return fmax(0.0, term->rate * (double)(outermost(term, s) - term->anchor)) / M_LN2;
}

/* Gives the terms their amplitudes, and drops those of 0. Returns `top`, raised until all are in
 * range. */
static int take_amplitudes(log_samples *s, const double *values, int top)
{
    const size_t listed = s->term_count;
    s->term_count = 0;
    for (size_t j = 0; j < listed; j++) {
        geometric term = s->terms[j];
        term.amplitude =
            scaled_mul(scaled_of(tail_amplitude(term.of, values, term.index)), term.amplitude);
        term.of = NULL; /* which need not outlive the samples */
        if (term.amplitude.mantissa == 0.0)
            continue;
        const double bits =
            logb(term.amplitude.mantissa) + term.amplitude.exponent + geometric_growth(&term, s);
        top = (int)fmin(fmax(top, bits - GEOMETRIC_MOST_BITS), -SCALED_ALL_ZERO);
        top = scaled_top(top, term.amplitude);
        s->terms[s->term_count++] = term;
    }
    return top;
}

static void add_term(const log_samples *s, const geometric *term)
{
    for (ptrdiff_t n = term->from; n < term->to; n += FILTER_CHUNK) {
        const size_t count = size_min(FILTER_CHUNK, (size_t)(term->to - n));
        double *g = log_samples_at(s, n);
        double ramp[FILTER_CHUNK];
        geometric_fill(term, s->exponent, n, count, ramp);
#pragma omp simd
        for (size_t i = 0; i < count; i++)
            g[i] += term->amplitude.mantissa * ramp[i];
    }
}

bool log_samples_fill(log_samples *s, const log_lattice *lattice, const log_edges *edges,
                      const double *values)
{
    s->values = memory_doubles((size_t)(s->end - s->first));
    if (!s->values)
        return false;
    double *g = log_samples_at(s, 0);
    lattice_gather(lattice, values, g);
    log_samples_cut(s, edges);
    const int top = take_amplitudes(s, values, lattice_top(lattice, g));
    s->exponent = top == SCALED_ALL_ZERO ? 0 : top;
    lattice_weigh(lattice, s->exponent, g);
    for (size_t j = 0; j < s->term_count; j++)
        add_term(s, &s->terms[j]);
    return true;
}

void log_samples_cut(const log_samples *s, const log_edges *edges)
{
    const ptrdiff_t *border = edges->border;
    memory_zero(s->values, (size_t)(border[LOW_END] - s->first), 1);
    memory_zero(log_samples_at(s, border[HIGH_END]), (size_t)(s->end - border[HIGH_END]), 1);
}

static double sum_beyond(const log_samples *s, table_end side, double rate)
{
    double sum = 0.0;
    for (const geometric *term = s->terms; term < s->terms + s->term_count; term++) {
        if (term->side == side)
            sum += term->amplitude.mantissa * geometric_beyond(term, s->exponent, s, rate);
    }
    return sum;
}

double log_samples_below(const log_samples *s, double rate)
{
    return sum_beyond(s, LOW_END, rate);
}

double log_samples_total(const log_samples *s)
{
    dd sum = dd_sum(sum_beyond(s, LOW_END, 0.0), sum_beyond(s, HIGH_END, 0.0));
    for (ptrdiff_t n = s->first; n < s->end; n++)
        sum = dd_add_double(sum, *log_samples_at(s, n));
    return sum.hi;
}
