/* The task's estimate and notes: those of table/error/, for a prepared vector. */
#include "numeric/memory.h"
#include "table/error/estimate.h"
#include "table/error/judge.h"
#include "table/error/screen.h"
#include "task/transform/transform.h"

#include <float.h>

/* A taper's own effect counts as error. */
static hankel_status add_taper(const estimate *e, double *out)
{
    const integral *whole = e->choices->whole;
    double *taken = memory_doubles(whole->table.rows + whole->k.count);
    if (!taken)
        return HANKEL_NO_MEMORY;
    for (size_t i = 0; i < whole->table.rows; i++)
        taken[i] = e->vector->plain[i] - e->vector->values[i];
    double *effect = taken + whole->table.rows;
    const hankel_status status = estimate_transform(e, taken, effect);
    if (status == HANKEL_OK)
        integral_weigh(whole, effect);
    for (size_t i = 0; status == HANKEL_OK && i < whole->k.count; i++)
        out[i] += fabs(effect[i]);
    memory_free(taken);
    return status;
}

hankel_status transform_estimate(const task_state *state, const double *in, double *out)
{
    const transform_state *s = (const transform_state *)state;
    if (state->inputs < HANKEL_MIN_ESTIMATE_ROWS)
        return HANKEL_INVALID;
    prepared p;
    estimate e = {0};
    hankel_status status = transform_prepare(s, in, &p);
    const table_vector vector = {p.values, p.plain, p.chosen};
    if (status == HANKEL_OK)
        status = p.chosen.status;
    if (status == HANKEL_OK)
        status = estimate_create(&e, &s->choices, &vector, -INFINITY);
    if (status == HANKEL_OK)
        status = estimate_points(&e, out);
    if (status == HANKEL_OK && s->taper)
        status = add_taper(&e, out);
    for (size_t i = 0; status == HANKEL_OK && i < state->outputs; i++)
        out[i] = fmin(out[i] + DBL_EPSILON * fabs(state->added), DBL_MAX);
    estimate_destroy(&e);
    memory_free(p.copy);
    return status;
}

hankel_status transform_judge(const task_state *state, const note_case *seen, note_list *notes)
{
    const transform_state *s = (const transform_state *)state;
    prepared p;
    hankel_status status = transform_prepare(s, seen->in, &p);
    const size_t last = s->table.knots.count - 1;
    double subtracted = seen->is_imaginary ? 0.0 : state->subtracted;
    if (status == HANKEL_OK)
        subtracted += seen->in[spline_row(&s->table, last)] - p.plain[last];
    if (status == HANKEL_OK)
        status = p.chosen.status;
    if (status == HANKEL_OK)
        status = judge_vector(&s->choices, &(table_vector){p.values, p.plain, p.chosen}, seen,
                              subtracted, true, notes);
    memory_free(p.copy);
    return status;
}

hankel_status transform_screen(const task_state *state, const double *in, const double *peaks,
                               size_t vectors, bool *picked)
{
    const transform_state *s = (const transform_state *)state;
    return screen_vectors(&s->choices, &s->table, s->last.weights != NULL, in, peaks, vectors,
                          picked);
}
