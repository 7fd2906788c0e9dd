/* Collects a residual's terms, and weighs them against the kernel's envelope. */
#include "table/rule/residual.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/curve/midpoints.h"

#include <string.h>

/* An error that vanishes at the rows has about this mean, as a share of its middle value. */
#define MEAN_OF_ARCH (2.0 / 3.0)

/* Noise makes errors that no curve through the rows shows. Two things bound it: a polynomial's last
 * two terms are an eighth of it, and so many passes leave 0.4 of it. On coarse rows the first is
 * far too large, and on uneven rows the second. */
#define NOISE_A_DOUBT 10.0
#define NOISE_A_WAVE 3.5
enum { NOISE_PASSES = 6 };

/* Such arches are felt in full by a kernel that turns once in an interval, and at half that
 * frequency as little as a smooth error would be. */
#define ARCH_RISE 5.0

void residual_destroy(residual *r)
{
    memory_free(r->terms);
    memory_free(r->known);
}

void residual_add(residual *r, residual_term term)
{
    if (term.log_size <= r->log_negligible || r->is_short)
        return;
    if (r->count == r->room) {
        r->room = 2 * (r->count + 2 * r->bins->count);
        residual_term *terms = memory_array(r->room, sizeof *terms);
        if (terms && r->count > 0)
            memcpy(terms, r->terms, r->count * sizeof *terms);
        memory_free(r->terms);
        r->terms = terms;
        r->is_short = !terms;
    }
    if (!r->is_short)
        r->terms[r->count++] = term;
}

/* Below z = mu the kernel does not oscillate at all. */
void residual_add_bin(residual *r, residual_term term, const table_bin *bin, double size)
{
    const double log_order = log(fmax(r->whole->kernel.bessel_order, 1.0)) - bin->log_r;
    term.log_peak += fmax(log(M_PI) - bin->log_gap, log_order);
    term.log_r = bin->log_r;
    term.log_size += bin->log_weight + (isnan(size) ? INFINITY : log(size));
    residual_add(r, term);
}

static double root_of_squares(const residual *r, const table_bin *bin, const double *errors)
{
    const double sum = bins_sum(r->bins, bin, errors);
    double squares = 0.0;
    for (size_t i = bin->first; sum > 0.0 && i < bin->end; i++) {
        const double share = r->bins->weights[i] * errors[i] / sum;
        squares += share * share;
    }
    return sum * sqrt(squares);
}

void residual_add_bins(residual *r, residual_term model, const double *errors)
{
    for (const table_bin *bin = r->bins->items; bin < r->bins->items + r->bins->count; bin++)
        residual_add_bin(r, model, bin,
                         model.kind == TERM_SCATTERED ? root_of_squares(r, bin, errors)
                                                      : bins_sum(r->bins, bin, errors));
}

void residual_fast_waves(const kernels *simd, double *g, size_t count, size_t passes)
{
    for (size_t pass = 1; pass <= passes && !call_cancelled(); pass++)
        simd->difference_twice(g, count - 2 * pass);
}

/* Turns values into their fast waves. Near an end, those further in stand in. */
static void find_waves(const kernels *simd, double *f, size_t count)
{
    const size_t passes = size_min(NOISE_PASSES, (count - 1) / 2);
    residual_fast_waves(simd, f, count, passes);
    for (size_t i = count; i-- > 0;)
        f[i] = f[size_min(i - size_min(i, passes), count - 1 - 2 * passes)];
}

/* `doubts` and `waves` are at all the knots. */
static void add_differences(residual *r, double decline, const double *doubts, const double *waves)
{
    residual_term model = {
        TERM_KNOWN, M_LN2, 0.0, ARCH_RISE, decline, TERM_SHEER, .log_size = M_LN2 * r->exponent};
    residual_add_bins(r, model, r->known);
    model.kind = TERM_SCATTERED;
    for (const table_bin *bin = r->bins->items; bin < r->bins->items + r->bins->count; bin++) {
        const double doubt = root_of_squares(r, bin, doubts);
        const double noise =
            fmin(NOISE_A_DOUBT * doubt, NOISE_A_WAVE * root_of_squares(r, bin, waves));
        residual_add_bin(r, model, bin, doubt + noise);
    }
}

/* Only so much of a difference is known as exceeds the polynomial's own doubt. */
void residual_add_curve(residual *r, const residual_curve *curve, const double *values)
{
    const size_t count = curve->rows->knots.count, first = curve->first, knots = first + count;
    r->known = memory_zeroed(knots, sizeof *r->known);
    double *doubts = memory_zeroed(3 * knots, sizeof *doubts);
    r->is_short |= !r->known || !doubts;
    if (!r->is_short) {
        double *f = doubts + knots + first, *rises = f + count, *known = r->known + first;
        values += first;
        r->exponent =
            scaled_take_exponent(values, count, curve->rows->simd->largest(values, count), f);
        r->is_short = curve->rises && !curve->rises(curve->context, f, rises, known);
        midpoints_find(curve->rows, f, known, doubts + first);
        for (size_t i = 0; !r->is_short && i + 1 < count; i++) {
            const double difference = known[i] - rises[i],
                         excess = fabs(difference) - doubts[first + i];
            known[i] = excess > 0.0 ? copysign(MEAN_OF_ARCH * excess, difference) : 0.0;
        }
        find_waves(curve->rows->simd, f, count);
        add_differences(r, curve->decline, doubts, f - first);
    }
    memory_free(doubts);
}

static inline double larger(double a, double b)
{
    return a > b ? a : b;
}

/* The logarithm of the share of a term that a wave of this frequency feels. */
static inline double log_share(const residual_term *term, double log_k, double floor)
{
    const double beyond = log_k - term->log_peak;
    const double x = larger(fabs(beyond) - 0.5 * BIN_WIDTH, 0.0);
    const double share = beyond < 0.0 ? larger(floor, -term->rise * x) : -term->decline * x;
    return larger(share, -(term->skirt * x) * (term->skirt * x));
}

static double log_variant_term(const residual_term *term, const kernel_variant *v, double log_k,
                               const variant_waves *waves, double floor)
{
    const double envelope =
        term->kind == TERM_ROUNDING
            ? 0.0
            : variant_log_size(v, log_k, waves->log_b, term->log_r, 0.5 * BIN_WIDTH);
    return term->log_size + envelope +
           larger(log_share(term, waves->log_slow, floor), log_share(term, waves->log_fast, floor));
}

/* The kernel's envelope is taken as two straight lines, and a term as lying wherever in its bin it
 * is felt most. */
static inline double log_term(const residual_term *term, const radial_kernel *kernel, double log_k,
                              const variant_waves *waves, double floor)
{
    if (kernel->variant.is_set)
        return log_variant_term(term, &kernel->variant, log_k, waves, floor);
    const double t = log_k + term->log_r - kernel->log_turn.hi;
    const double rising = kernel->order * (t + 0.5 * BIN_WIDTH);
    const double falling = -0.5 * kernel->log_turn.hi - (0.5 + kernel->excess) * t;
    const double envelope = term->kind == TERM_ROUNDING ? 0.0 : -larger(-rising, -falling);
    return term->log_size + envelope + log_share(term, log_k, floor);
}

double residual_log_term(const residual_term *term, const radial_kernel *kernel, double log_k)
{
    log_k = larger(log_k, KERNEL_LOG_ZERO);
    const variant_waves waves = variant_waves_at(&kernel->variant, log_k);
    return log_term(term, kernel, log_k, &waves, term->floor);
}

double residual_log_at(const residual *r, double log_k, double log_known, double *log_r)
{
    const radial_kernel *kernel = &r->whole->kernel;
    log_k = larger(log_k, KERNEL_LOG_ZERO);
    const variant_waves waves = variant_waves_at(&kernel->variant, log_k);
    double top = -INFINITY;
    double sum = 0.0, squares = 0.0; /* over exp(top), and its square */
    for (const residual_term *term = r->terms; term < r->terms + r->count; term++) {
        const double size = log_term(term, kernel, log_k, &waves,
                                     term->kind == TERM_KNOWN ? log_known : term->floor);
        if (size < top - 7.0) /* a thousandth */
            continue;
        double share = exp(-fabs(size - top));
        if (size > top) {
            sum *= share;
            squares *= share * share;
            share = 1.0;
            top = size;
            if (log_r)
                *log_r = term->log_r;
        }
        sum += term->kind == TERM_SCATTERED ? 0.0 : share;
        squares += term->kind == TERM_SCATTERED ? share * share : 0.0;
    }
    return isfinite(top) ? top + log(sum + sqrt(squares)) : top;
}
