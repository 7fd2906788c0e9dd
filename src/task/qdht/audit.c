/* The audit of qdht and iqdht: takes input and result back to the units of Q, audits Q, and states
 * the errors in the caller's units. */

#include "numeric/memory.h"
#include "task/qdht/state.h"

#include <float.h>

/* How large the inverse's residual is for a result of DBL_MIN in every row, at most. */
static scaled least_residual(const qdht_state *s)
{
    double sum = 0.0;
    for (size_t n = 0; n < s->q.size; n++) {
        sum += s->q.back->weights[n] * qdht_power_at(s->out_powers, n);
    }
    return scaled_of_wide(wide_div(wide_mul(wide_of(sum), wide_of(DBL_MIN)), s->constant));
}

/* From the units of Q to those of the result or, for a residual, of the input times the scale. */
static void restate_audit(const qdht_state *s, int exponent, task_audit *audit)
{
    const double *powers = s->q.kind.solves ? s->in_powers : s->out_powers;
    for (size_t i = 0; i < audit->count; i++) {
        const double power = qdht_power_at(powers, audit->rows[i]);
        audit->weights[i] /= power;
        for (size_t part = 0; part < audit->parts; part++) {
            audit->errors[part * audit->count + i] /= power;
        }
    }
    scaled unit = s->q.kind.solves ? scaled_normalize(s->q.problem.scale, exponent)
                                   : qdht_factor_for(s, exponent);
    unit.mantissa = fabs(unit.mantissa);
    task_audit_restate(audit, unit, scaled_mul(scaled_of(audit->l1_norm), unit),
                       s->q.kind.solves ? least_residual(s) : scaled_of(DBL_MIN));
}

hankel_status qdht_audit(const task_state *state, task_audit *audit)
{
    const qdht_state *s = (const qdht_state *)state;
    if (s->series) {
        return qdht_series_audit(s, audit);
    }
    int exponent = 0;
    double *x =
        qdht_in_units_of_q(s, spline_verified_fit, audit->in, audit->out, audit->parts, &exponent);
    const hankel_status status =
        x ? involution_audit(&s->q, x, x + audit->parts * s->q.size, audit) : HANKEL_NO_MEMORY;
    if (status == HANKEL_OK) {
        restate_audit(s, exponent, audit);
    }
    memory_free(x);
    return status;
}
