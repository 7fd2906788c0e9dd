/* The audit of qdht and iqdht: takes input and result back to the units of Q, audits Q, and states
 * the errors in the caller's units. */

#include "numeric/memory.h"
#include "task/qdht/state.h"

#include <float.h>

/* As qdht_prepare, with a verified spline, and with one exponent for all the parts. */
static bool prepare_audited(const qdht_state *s, const task_audit *audit, double *x, int *exponent)
{
    const double *f[TASK_MOST_PARTS];
    int own[TASK_MOST_PARTS] = {0};
    int top = SCALED_ALL_ZERO;
    for (size_t part = 0; part < audit->parts; part++) {
        const double *in = audit->in + part * s->common.inputs;
        double *values = x + part * s->q.size;
        if (s->resamples &&
            !resampler_apply(&s->table, spline_verified_fit, in, values, &own[part])) {
            return false;
        }
        f[part] = s->resamples ? values : in;
        top = scaled_top(top, scaled_normalize(qdht_largest_on_grid(s, f[part]), own[part]));
    }
    *exponent = top == SCALED_ALL_ZERO ? 0 : top;
    for (size_t part = 0; part < audit->parts; part++) {
        qdht_weigh(s, f[part], *exponent - own[part], x + part * s->q.size);
    }
    return true;
}

/* The reverse of qdht.c's finish_vector, for all the parts. A factor of 0 leaves nothing to
 * recover. */
static void recover_result(const qdht_state *s, const task_audit *audit, scaled factor, double *y)
{
    const double divisor = factor.mantissa == 0.0 ? 1.0 : factor.mantissa;
    for (size_t first = 0; first < audit->parts * s->q.size; first += s->q.size) {
        for (size_t n = 0; n < s->q.size; n++) {
            y[first + n] =
                ldexp(audit->out[first + n], -factor.exponent) / divisor * qdht_power_at(s, n);
        }
    }
}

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
    const size_t count = audit->parts * s->q.size;
    double *x = memory_doubles(2 * count);
    int exponent = 0;
    hankel_status status = HANKEL_NO_MEMORY;
    if (x && prepare_audited(s, audit, x, &exponent)) {
        double *y = x + count;
        recover_result(s, audit, qdht_factor_for(s, exponent), y);
        status = involution_audit(&s->q, x, y, audit);
    }
    if (status == HANKEL_OK) {
        restate_audit(s, exponent, audit);
    }
    memory_free(x);
    return status;
}
