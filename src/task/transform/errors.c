/* The task's estimate and notes: those of table/error/, for a prepared vector. */
#include "numeric/memory.h"
#include "table/error/estimate.h"
#include "table/error/judge.h"
#include "table/error/screen.h"
#include "table/layer/layer.h"
#include "task/transform/transform.h"

#include <float.h>

/* The layer's error may be so many times an epsilon that the caller asked for, without a note. */
#define EPSILON_MARGIN 100.0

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

/* NULL, or the layer that computed the vector's kernel. */
static hankel_status find_layer(const transform_state *s, const choice *chosen,
                                const rule_plan **layer)
{
    *layer = NULL;
    const hankel_status status = integral_is_layered(&s->whole)
                                     ? rule_plans_find(&s->choices.plans, chosen->rule, 0.0, layer)
                                     : HANKEL_OK;
    *layer = status == HANKEL_OK && *layer ? (*layer)->core : NULL;
    return status;
}

/* Release *errors with memory_free() whatever the status. */
static hankel_status measure_layer(const rule_plan *layer, const prepared *p, double **errors)
{
    *errors = memory_doubles(layer->whole->k.count);
    const hankel_status status =
        *errors ? layer_errors(layer, p->values, &p->chosen, *errors) : HANKEL_NO_MEMORY;
    if (status == HANKEL_OK)
        integral_weigh(layer->whole, *errors);
    return status;
}

static hankel_status add_layer(const transform_state *s, const prepared *p, double *out)
{
    const rule_plan *layer;
    double *errors = NULL;
    hankel_status status = find_layer(s, &p->chosen, &layer);
    if (layer)
        status = measure_layer(layer, p, &errors);
    for (size_t i = 0; layer && status == HANKEL_OK && i < s->common.outputs; i++)
        out[i] += errors[i];
    memory_free(errors);
    return status;
}

static hankel_status judge_layer(const transform_state *s, const prepared *p, const note_case *seen,
                                 note_list *notes)
{
    const chooser *c = &s->choices;
    const bool has_tolerance = c->rtol != HANKEL_DEFAULT;
    const rule_plan *layer;
    hankel_status status = find_layer(s, &p->chosen, &layer);
    if (!layer || !(has_tolerance || layer_may_err(layer, &p->chosen)))
        return status;
    double *errors, most = 0.0;
    size_t worst = 0;
    const double share = fmax(NOTE_SHARE, EPSILON_MARGIN * s->common.tolerance);
    status = measure_layer(layer, p, &errors);
    for (size_t i = 0; status == HANKEL_OK && i < s->common.outputs; i++) {
        const double size = hypot(seen->out[i], seen->other_part ? seen->other_part[i] : 0.0);
        if (errors[i] > fmax(most, has_tolerance ? c->atol + c->rtol * size : share * seen->peak)) {
            most = errors[i];
            worst = i;
        }
    }
    memory_free(errors);
    if (most > 0.0)
        notes_add(
            notes, HANKEL_NOTE_KERNEL, seen->column, most / seen->peak,
            "this kernel is a sum of ordinary transforms, which cancel or ripple so much that the "
            "result may be off by %s at the point %s, where its size is %s",
            notes_number(most, 1).text, notes_number(s->whole.at[worst] / c->at_unit, 3).text,
            notes_number(fabs(seen->out[worst]), 1).text);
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
    if (status == HANKEL_OK)
        status = add_layer(s, &p, out);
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
    if (status == HANKEL_OK)
        status = judge_layer(s, &p, seen, notes);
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
