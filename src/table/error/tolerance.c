/* A relative tolerance goes by the result's envelope, so that a point on a zero of the result is
 * not held to an error of zero. Where the result alone would not do, it is found on both sides too.
 */
#include "table/error/tolerance.h"

#include "numeric/call.h"
#include "numeric/memory.h"

/* The shares of k by which those points lie aside. They are in no simple ratio, so one of them is
 * near a crest of any oscillation that is short beside k. */
static const double ASIDE[] = {0.013, 0.047, 0.11, 0.19};
enum { SIDE_POINTS = sizeof ASIDE / sizeof ASIDE[0], NEIGHBOURS = 2 * SIDE_POINTS };

/* The vector's transform at other points. */
static hankel_status transform_at(const estimate *e, const double *at, size_t count, double *out)
{
    integral near;
    rule_plans plans = {0};
    const choice *chosen = &e->vector->chosen;
    hankel_status status = HANKEL_NO_MEMORY;
    stage unmetered;
    stage_open(&unmetered, 0.0);
    if (integral_create_at(&near, e->choices->whole, at, count)) {
        near.work.executions = near.work.vector_count = 1;
        near.work.memory_limit = 0.0;
        if (rule_plans_create(&plans, &near, chosen, true))
            status = rule_plans_apply(&plans, e->vector->values, chosen, 1, out);
    }
    stage_close(&unmetered);
    if (status == HANKEL_OK)
        integral_weigh(&near, out);
    rule_plans_destroy(&plans);
    integral_destroy(&near);
    return status;
}

/* The lower side counts, so that a result that merely falls is its own envelope. */
static double envelope_of(const double *neighbours)
{
    double sides[2] = {0.0, 0.0};
    for (size_t i = 0; i < NEIGHBOURS; i++)
        sides[i % 2] = fmax(sides[i % 2], fabs(neighbours[i]));
    return fmin(sides[0], sides[1]);
}

static bool needs_envelope(const chooser *c, size_t point, double error, double tolerance)
{
    return c->rtol > 0.0 && c->whole->at[point] > 0.0 && error > tolerance;
}

static hankel_status widen(const estimate *e, const double *errors, double *tolerances)
{
    const chooser *c = e->choices;
    size_t count = 0;
    for (size_t i = 0; i < c->whole->k.count; i++)
        count += NEIGHBOURS * (size_t)needs_envelope(c, i, errors[i], tolerances[i]);
    double *at = memory_doubles(2 * count), *results = at + count;
    if (!at)
        return HANKEL_NO_MEMORY;
    for (size_t i = 0, n = 0; i < c->whole->k.count; i++) {
        for (size_t j = 0; j < NEIGHBOURS && needs_envelope(c, i, errors[i], tolerances[i]); j++)
            at[n++] = c->whole->at[i] * (1.0 + (j % 2 ? ASIDE[j / 2] : -ASIDE[j / 2]));
    }
    const hankel_status status = count ? transform_at(e, at, count, results) : HANKEL_OK;
    for (size_t i = 0; status == HANKEL_OK && i < c->whole->k.count; i++) {
        if (needs_envelope(c, i, errors[i], tolerances[i])) {
            tolerances[i] = fmax(tolerances[i], c->atol + c->rtol * envelope_of(results));
            results += NEIGHBOURS;
        }
    }
    memory_free(at);
    return status;
}

hankel_status tolerance_at_probes(const estimate *e, const note_case *seen, const double *errors,
                                  double *log_allowed)
{
    const chooser *c = e->choices;
    const sorted_list *k = &c->whole->k;
    double *tolerances = memory_doubles(k->count);
    for (size_t i = 0; tolerances && i < k->count; i++)
        tolerances[i] =
            c->atol + c->rtol * hypot(seen->out[i], seen->other_part ? seen->other_part[i] : 0.0);
    const hankel_status status = tolerances ? widen(e, errors, tolerances) : HANKEL_NO_MEMORY;
    for (size_t p = 0, i = 0; status == HANKEL_OK && p < e->probes.count; p++) {
        double least = INFINITY; /* of a tolerance over its error; fmin passes over 0/0 */
        for (; i <= e->probes.items[p].index; i++)
            least = fmin(least, tolerances[sorted_origin(k, i)] / errors[sorted_origin(k, i)]);
        const double total = estimate_log_total(e, p);
        log_allowed[p] = isfinite(total) && least > 0.0 && least < INFINITY
                             ? total + log(least)
                             : log(tolerances[sorted_origin(k, i - 1)]);
    }
    memory_free(tolerances);
    return status;
}
