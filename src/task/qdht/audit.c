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
        sum += s->q.weights[n] * qdht_power_at(s, n);
    }
    return scaled_of_wide(wide_mul(wide_mul(wide_of(sum), wide_of(DBL_MIN)), s->forward));
}

/* From the units of Q to those of the forward transform's result, times the scale. */
static void restate_audit(const qdht_state *s, int exponent, task_audit *audit)
{
    for (size_t i = 0; i < audit->count; i++) {
        const double power = qdht_power_at(s, audit->rows[i]);
        audit->weights[i] /= power;
        for (size_t part = 0; part < audit->parts; part++) {
            audit->errors[part * audit->count + i] /= power;
        }
    }
    scaled unit =
        s->q.inverse ? scaled_normalize(s->problem.scale, exponent) : qdht_factor_for(s, exponent);
    unit.mantissa = fabs(unit.mantissa);
    task_audit_restate(audit, unit, scaled_mul(scaled_of(audit->l1_norm), unit),
                       s->q.inverse ? least_residual(s) : scaled_of(DBL_MIN));
}

hankel_status qdht_audit(const task_state *state, task_audit *audit)
{
    const qdht_state *s = (const qdht_state *)state;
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
