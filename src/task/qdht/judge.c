/* Judges the spline that resamples a table, the arithmetic, and then the grid in the rows that the
 * arithmetic leaves. */
#include "task/qdht/judge.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/curve/ringing.h"
#include "task/qdht/rounding.h"
#include "task/qdht/sampling.h"

#include <float.h>

/* The broken line, as a spline. */
static bool fit_straight(const double *x, const double *f, size_t count, double *leads,
                         double *trails)
{
    (void)x;
    (void)f;
    memory_zero(leads, count, 1);
    memory_zero(trails, count, 1);
    return true;
}

/* Sets the integral of |spline - broken line| r^(D-1) on the grid, over that of the line. False
 * when out of memory. */
static bool measure_swings(const qdht_state *s, const double *in, double *share)
{
    double *spline = memory_doubles(2 * s->q.size);
    int exponent = 0; /* the same for both, as it follows from the samples */
    const bool done = spline && resampler_apply(&s->table, spline_fit, in, spline, &exponent) &&
                      resampler_apply(&s->table, fit_straight, in, spline + s->q.size, &exponent);
    double swings = 0.0;
    double whole = 0.0;
    for (size_t n = 0; done && n < s->q.size && !call_cancelled_at(n); n++) {
        const double weight = s->q.weights[n] * qdht_power_at(s, n) * qdht_power_at(s, n);
        swings += weight * fabs(spline[n] - spline[s->q.size + n]);
        whole += weight * fabs(spline[s->q.size + n]);
    }
    *share = swings > 0.0 ? swings / fmax(whole, DBL_EPSILON * swings) : 0.0;
    memory_free(spline);
    return done;
}

/* Sets whether it has added a note. */
static hankel_status judge_spline(const qdht_state *s, const task_case *seen, note_list *notes,
                                  bool *rings)
{
    const spline_table *table = &s->table.table;
    const double power = s->problem.dimension - 1.0;
    if (!ringing_is_possible(table, power)) {
        return HANKEL_OK;
    }
    double *values = memory_doubles(table->knots.count);
    for (size_t knot = 0; values && knot < table->knots.count && !call_cancelled_at(knot); knot++) {
        values[knot] = seen->in[spline_row(table, knot)];
    }
    ringing found = {0};
    double share = 0.0;
    const bool done = values && !call_cancelled() && ringing_of(table, values, power, &found) &&
                      (!found.rings || measure_swings(s, seen->in, &share));
    memory_free(values);
    *rings = done && share > NOTE_SHARE;
    if (*rings) {
        notes_add(notes, HANKEL_NOTE_RINGING, seen->column, share,
                  "the spline that resamples the table swings between the rows, most near %s = %s, "
                  "so the result may be off by %s; a step needs two rows with the same %s, and "
                  "for noisy or coarse rows transform has sounder rules",
                  s->q.inverse ? "k" : "r",
                  notes_number(ldexp(found.where, table->exponent), 3).text,
                  notes_share(share).text, s->q.inverse ? "k" : "r");
    }
    return done ? HANKEL_OK : HANKEL_NO_MEMORY;
}

hankel_status qdht_judge(const task_state *state, const task_case *seen, note_list *notes)
{
    const qdht_state *s = (const qdht_state *)state;
    if (s->problem.scale == 0.0) {
        return HANKEL_OK;
    }
    bool rings = false; /* and then no grid is a cure */
    hankel_status status = s->resamples ? judge_spline(s, seen, notes, &rings) : HANKEL_OK;
    const bool doubts_grid = s->resamples && !rings && !qdht_plainly_samples(s, seen);
    if (status != HANKEL_OK || (s->problem.dimension <= 2.0 && !doubts_grid)) {
        return status;
    }
    qdht_rounding rounding;
    status = qdht_judge_rounding(s, seen, notes, &rounding);
    return status == HANKEL_OK && doubts_grid ? qdht_judge_sampling(s, seen, &rounding, notes)
                                              : status;
}
