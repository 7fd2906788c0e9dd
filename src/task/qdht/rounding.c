/* The error bound says which rows may be lost, but overstates the error a hundredfold or more. So
 * a few of those rows are summed directly, which keeps the small values of J to their last digits.
 * All is in the units of Q, where the input is x and the result y. */
#include "task/qdht/state.h"

#include "numeric/call.h"
#include "numeric/memory.h"

#include <float.h>
#include <stdint.h>
#include <stdio.h>

/* The rows that are summed directly. Errors swing from row to row, so each counts as the largest
 * of itself and the NEIGHBOURS before it. */
enum { PROBES = 48, NEIGHBOURS = 2 };

/* An earlier transform's noise is at most this times its mean in the last quarter of the rows. */
#define NOISE_SPREAD 100.0

/* The rounding of one term of a direct sum, with that of its input and its weight. */
#define TERM_ROUNDING (2.0 * DBL_EPSILON)

/* Direct summation is advised up to this size, at which it takes some seconds. */
enum { MOST_DIRECT_SIZE = 100000 };

/* What is summed directly: the input without its noise, that noise, and a model of rounding. */
enum { SIGNAL, NOISE, ROUNDING, VECTORS };

typedef struct {
    const qdht_state *s;
    double *x, *y;
    double sum_error;   /* the bound on an entry of y */
    double input_error; /* the bound on an entry of x, if it is the transform of y */
    double share;       /* a row is lost if its error is above this fraction of the peak */
    double peak;        /* the largest y / p, less the error that it may have */

    size_t rows[PROBES];
    size_t count;
    double errors[PROBES];
    double direct_error; /* the largest in y / p that direct summation would leave */
} inquiry;

static double weighted_norm(const involution *q, const double *values)
{
    double sum = 0.0;
    for (size_t n = 0; n < q->size; n++) {
        sum += q->there.weights[n] * fabs(values[n]);
    }
    return sum;
}

/* Q is orthogonal under its weights, which gives the size of its product with noise. */
static double row_bound(const inquiry *job, size_t row)
{
    const involution *q = &job->s->q;
    return job->sum_error +
           job->input_error * sqrt(q->there.weights[q->size - 1] / q->there.weights[row]);
}

/* How many rows the bound cannot vouch for. Sets job->peak from the values that exceed their bound.
 */
static size_t count_suspects(inquiry *job)
{
    const qdht_state *s = job->s;
    for (size_t m = 0; m < s->q.size && !call_cancelled_at(m); m++) {
        if (fabs(job->y[m]) > job->peak * s->out_powers[m]) {
            job->peak = fmax(job->peak, (fabs(job->y[m]) - row_bound(job, m)) / s->out_powers[m]);
        }
    }
    size_t count = 0;
    while (count < s->q.size &&
           row_bound(job, count) > job->share * job->peak * s->out_powers[count]) {
        count++;
    }
    return count;
}

/* The size up to which an entry of x is noise, as the other transform leaves where the true values
 * have decayed. Last rows that keep their sign are no noise. */
static double noise_size(const inquiry *job)
{
    const size_t size = job->s->q.size;
    const size_t first = size - size / 4;
    double sum = 0.0;
    bool changes_sign = false;
    for (size_t n = first; n < size; n++) {
        sum += fabs(job->x[n]);
        changes_sign |= (job->x[n] < 0.0) != (job->x[first] < 0.0);
    }
    const double mean = changes_sign ? sum / (double)(size - first) : 0.0;
    return mean <= job->input_error ? fmin(job->input_error, NOISE_SPREAD * mean) : 0.0;
}

/* 1 or -1, with no pattern that a row of J shares: the top bit of a quadratic Weyl sequence. */
static double scattered_sign(uint64_t n)
{
    return (n * n * UINT64_C(0x9e3779b97f4a7c15)) >> 63 ? -1.0 : 1.0;
}

static void split_input(const inquiry *job, double *vectors)
{
    const involution *q = &job->s->q;
    const double noise = noise_size(job);
    size_t signal_end = q->size;
    while (signal_end > 0 && fabs(job->x[signal_end - 1]) <= job->input_error && noise > 0.0) {
        signal_end--;
    }
    while (signal_end < q->size && fabs(job->x[signal_end]) > noise) {
        signal_end++;
    }
    for (size_t n = 0; n < q->size && !call_cancelled_at(n); n++) {
        const double term = q->there.weights[n] * job->x[n];
        vectors[SIGNAL * q->size + n] = n < signal_end ? term : 0.0;
        vectors[NOISE * q->size + n] = n < signal_end ? 0.0 : term;
        vectors[ROUNDING * q->size + n] = TERM_ROUNDING * scattered_sign(n) * term;
    }
}

/* Probes the suspects, at rows in a constant ratio. */
static hankel_status measure(inquiry *job, size_t suspects)
{
    const qdht_state *s = job->s;
    job->count = size_min(PROBES, suspects);
    for (size_t i = 0; i < job->count; i++) {
        const size_t spread = (size_t)pow((double)suspects, (double)i / (PROBES - 1)) - 1;
        job->rows[i] = i > 0 ? size_max(spread, job->rows[i - 1] + 1) : 0;
    }
    double *vectors = memory_doubles(VECTORS * s->q.size);
    if (!vectors) {
        return HANKEL_NO_MEMORY;
    }
    split_input(job, vectors);
    double sums[VECTORS * PROBES];
    const hankel_status status =
        crossing_reference(&s->q.there, vectors, VECTORS, job->rows, job->count, sums);
    memory_free(vectors);
    for (size_t i = 0; status == HANKEL_OK && i < job->count; i++) {
        const size_t row = job->rows[i];
        const double signal = sums[SIGNAL * job->count + i];
        const double rounding = fabs(sums[ROUNDING * job->count + i]);
        const double unavoidable = fabs(sums[NOISE * job->count + i]) + rounding;
        /* An inverse differs from Q by more than its error if the input has not decayed. */
        const double own = s->q.kind.solves ? fmin(fabs(job->y[row] - signal), row_bound(job, row))
                                            : fabs(job->y[row] - signal);
        job->errors[i] = own + rounding;
        job->direct_error = fmax(job->direct_error, unavoidable / s->out_powers[row]);
        job->peak = fmax(job->peak,
                         (fabs(job->y[row]) - NOISE_SPREAD * job->errors[i]) / s->out_powers[row]);
    }
    return status;
}

/* Counts the rows before the first probe from which on all are accurate. Raises *worst to the
 * largest error of y / p. */
static size_t count_lost(const inquiry *job, size_t suspects, double *worst)
{
    size_t lost = 0;
    for (size_t i = 0; i < job->count; i++) {
        const double power = job->s->out_powers[job->rows[i]];
        double error = 0.0;
        for (size_t near = i > NEIGHBOURS ? i - NEIGHBOURS : 0; near <= i; near++) {
            error = fmax(error, job->errors[near]);
        }
        if (error > job->share * job->peak * power) {
            lost = i + 1 < job->count ? job->rows[i + 1] : suspects;
        }
        *worst = fmax(*worst, job->errors[i] / power);
    }
    return lost;
}

static void add_note(const inquiry *job, const note_case *seen, size_t lost, double share,
                     note_list *notes)
{
    const qdht_state *s = job->s;
    const bool is_curable = !s->q.kind.from_k && !s->q.kind.solves && !seen->has_company &&
                            s->q.size <= MOST_DIRECT_SIZE && s->q.common.method != HANKEL_DIRECT &&
                            job->direct_error <= NOTE_SHARE * job->peak;
    char rows[64] = "the first row, at";
    if (lost > 1) {
        (void)snprintf(rows, sizeof rows, "the first %zu rows, up to", lost);
    }
    hankel_advice *note = notes_add(
        notes, HANKEL_NOTE_ROWS_LOST, seen->column, share,
        "in %s dimensions rounding swamps %s %s = %s, where the result may be off by %s; ",
        notes_number(s->q.problem.dimension, 6).text, rows, s->q.kind.from_k ? "r" : "k",
        notes_number(points_at(&s->q.output_points, lost - 1).hi, 4).text, notes_share(share).text);
    if (is_curable) {
        notes_cure(note, "method", "direct");
    }
    notes_say(note, "%s", is_curable ? " is slower, and loses none" : "do not use that part of it");
}

static hankel_status find_lost(inquiry *job, const note_case *seen, scaled unit, note_list *notes,
                               qdht_rounding *found)
{
    const size_t suspects = count_suspects(job);
    const hankel_status status = suspects > 0 ? measure(job, suspects) : HANKEL_OK;
    double worst = 0.0;
    const size_t lost = status == HANKEL_OK ? count_lost(job, suspects, &worst) : 0;
    const double error = scaled_value(scaled_mul(scaled_of(worst), unit), 0);
    if (lost > 0 && error > job->share * seen->peak) {
        found->lost = lost;
        found->peak = scaled_value(scaled_mul(scaled_of(job->peak), unit), 0);
        /* Of several vectors, the note is on the one that loses most. */
        add_note(job, seen, lost, worst / fmax(job->peak, DBL_EPSILON * worst), notes);
    }
    return status;
}

/* As count_suspects on the first row, whose bound is the greatest, in units of the result's peak.
 * The largest input and result stand for all the others, so nothing is copied or weighted. The
 * factor 2 allows for the error of the peak. */
bool qdht_plainly_keeps_rows(const qdht_state *s, double largest, double peak)
{
    const double input = fabs(scaled_value(scaled_mul(scaled_of(largest), s->factor), 0));
    const double error = s->q.common.tolerance * s->power_norm;
    const inquiry job = {s, .sum_error = error * (input / peak), .input_error = error};
    return 2.0 * row_bound(&job, 0) <= NOTE_SHARE * s->out_powers[0];
}

hankel_status qdht_judge_rounding(const qdht_state *s, const note_case *seen, note_list *notes,
                                  qdht_rounding *found)
{
    *found = (qdht_rounding){.peak = seen->peak};
    int exponent = 0;
    double *x = qdht_in_units_of_q(s, spline_fit, seen->in, seen->out, 1, &exponent);
    if (!x) {
        return HANKEL_NO_MEMORY;
    }
    inquiry job = {s, x, x + s->q.size, .share = fmax(NOTE_SHARE, s->q.problem.epsilon)};
    job.sum_error = s->q.common.tolerance * weighted_norm(&s->q, job.x);
    job.input_error = s->q.common.tolerance * weighted_norm(&s->q, job.y);
    scaled unit = qdht_factor_for(s, exponent);
    unit.mantissa = fabs(unit.mantissa);
    found->bound = scaled_value(scaled_mul(scaled_of(job.sum_error), unit), 0);
    /* A result that has underflowed says nothing about y. */
    const bool may_lose = s->q.problem.dimension > 2.0 && seen->peak > DBL_MIN / NOTE_SHARE;
    const hankel_status status = may_lose ? find_lost(&job, seen, unit, notes, found) : HANKEL_OK;
    memory_free(x);
    return status;
}
