/* Judges the arithmetic first. Then, for an input on the grid, whether it and its result have
 * decayed. For a table, the grid in the rows that the arithmetic leaves, and the table itself as
 * transform would. */

#include "table/error/judge.h"
#include "numeric/memory.h"
#include "table/error/screen.h"
#include "task/qdht/state.h"

/* The result's points that stand for all. They are at most this ratio apart. */
#define POINT_RATIO 1.3
enum { MOST_POINTS = 96 };

/* The spline's integral at those points. A first row that is more than an interval above 0 is about
 * held from there down. False when out of memory; destroy both even then. */
static bool describe_table(const qdht_state *s, integral *whole, chooser *choices)
{
    double at[MOST_POINTS];
    const points grid = s->q.output_points;
    size_t count = 0;
    for (size_t row = s->q.size; row > 0;) {
        at[count++] = points_at(&grid, row - 1).hi;
        const size_t next = (size_t)ceil((double)row / POINT_RATIO);
        row = next < row ? next : row - 1;
    }
    hankel_problem problem = qdht_integral_problem(s, at, count);
    const double *x = s->table.table.knots.values;
    problem.low_tail.kind = x[0] > 1.01 * (x[1] - x[0]) ? HANKEL_TAIL_EXPONENT : HANKEL_TAIL_ZERO;
    const double end = ldexp(x[s->table.table.knots.count - 1], s->table.table.exponent);
    if (s->q.kind.grid.is_insulated && !s->q.kind.from_k && end >= s->q.problem.radius)
        problem.high_tail.kind = HANKEL_TAIL_ZERO; /* f does stop at the wall */
    problem.executions = s->q.problem.executions;
    problem.memory_limit = 0.0;
    *choices = (chooser){0};
    return integral_create(whole, &s->table.table, &problem) &&
           chooser_create(choices, whole, &problem);
}

static hankel_status judge_table(const qdht_state *s, const note_case *seen, note_list *notes)
{
    const spline_table *table = &s->table.table;
    integral whole;
    chooser choices;
    double *values = memory_doubles(table->knots.count);
    hankel_status status = HANKEL_NO_MEMORY;
    if (describe_table(s, &whole, &choices) && values) {
        for (size_t knot = 0; knot < table->knots.count; knot++)
            values[knot] = seen->in[spline_row(table, knot)];
        status = judge_vector(&choices, &(table_vector){values, values, choices.usual}, seen, 0.0,
                              false, notes);
    }
    chooser_destroy(&choices);
    integral_destroy(&whole);
    memory_free(values);
    return status;
}

hankel_status qdht_screen(const task_state *state, const double *in, const double *peaks,
                          size_t vectors, bool *picked)
{
    const qdht_state *s = (const qdht_state *)state;
    if (!s->resamples || s->series) { /* the peaks of a series say nothing of the table */
        for (size_t v = 0; v < vectors; v++)
            picked[v] = true;
        return HANKEL_OK;
    }
    integral whole;
    chooser choices;
    const hankel_status status =
        describe_table(s, &whole, &choices)
            ? screen_vectors(&choices, &s->table.table, false, in, peaks, vectors, picked)
            : HANKEL_NO_MEMORY;
    chooser_destroy(&choices);
    integral_destroy(&whole);
    return status;
}

/* On a grid that steps over f even the result's peak is in doubt, by which the table is judged. But
 * if no grid serves, a spline that rings may be why. */
static bool can_judge_table(const qdht_state *s, const note_list *notes)
{
    bool has_poor_grid = false;
    for (size_t i = 0; i < notes->count; i++)
        has_poor_grid |= notes->items[i].cause == HANKEL_NOTE_STEPS_OVER;
    return !has_poor_grid || (notes->grid_size == 0 &&
                              spline_is_uneven(&s->table.table, s->q.problem.dimension - 1.0));
}

static hankel_status judge_resampled(const qdht_state *s, const note_case *seen, note_list *notes)
{
    const bool doubts_grid = !qdht_plainly_samples(s, seen);
    qdht_rounding rounding;
    hankel_status status = HANKEL_OK;
    if (s->q.problem.dimension > 2.0 || doubts_grid)
        status = qdht_judge_rounding(s, seen, notes, &rounding);
    if (status == HANKEL_OK && doubts_grid)
        status = qdht_judge_sampling(s, seen, &rounding, notes);
    if (status == HANKEL_OK && can_judge_table(s, notes))
        status = judge_table(s, seen, notes);
    return status;
}

/* For a result on the grid. */
static hankel_status judge_values(const qdht_state *s, const note_case *seen, note_list *notes)
{
    if (s->resamples)
        return judge_resampled(s, seen, notes);
    if (!seen->is_imaginary)
        qdht_judge_decay(s, (grid_values){seen->in, seen->other_in, 1},
                         (grid_values){seen->out, seen->other_part, 1}, seen->column, notes);
    if (s->q.problem.dimension <= 2.0)
        return HANKEL_OK;
    const double largest = involution_kernels(&s->q)->largest(seen->in, s->q.size);
    return qdht_plainly_keeps_rows(s, largest, seen->peak)
               ? HANKEL_OK
               : qdht_judge_rounding(s, seen, notes, &(qdht_rounding){0});
}

/* A series is judged by the results on the grid through which it passes. */
static hankel_status judge_series(const qdht_state *s, const note_case *seen, note_list *notes)
{
    const size_t size = s->q.size;
    const size_t parts = seen->other_in ? 2 : 1;
    double *out = memory_array(parts, size * sizeof(double));
    hankel_status status = out ? qdht_apply_on_grid(s, seen->in, out) : HANKEL_NO_MEMORY;
    if (status == HANKEL_OK && seen->other_in)
        status = qdht_apply_on_grid(s, seen->other_in, out + size);
    if (status == HANKEL_OK) {
        const kernels *simd = involution_kernels(&s->q);
        simd->scale(out, NULL, seen->sign, parts * size, out);
        note_case on_grid = *seen;
        on_grid.out = out;
        on_grid.other_part = seen->other_in ? out + size : NULL;
        on_grid.peak = simd->largest(out, parts * size);
        status = isfinite(on_grid.peak) ? judge_values(s, &on_grid, notes) : HANKEL_OVERFLOW;
    }
    memory_free(out);
    return status;
}

hankel_status qdht_judge(const task_state *state, const note_case *seen, note_list *notes)
{
    const qdht_state *s = (const qdht_state *)state;
    if (s->q.problem.scale == 0.0)
        return HANKEL_OK;
    return (s->series ? judge_series : judge_values)(s, seen, notes);
}

bool qdht_is_plain(const task_state *state, const double *in, const double *out, size_t parts)
{
    const qdht_state *s = (const qdht_state *)state;
    if (s->resamples || s->series)
        return false;
    const kernels *simd = involution_kernels(&s->q);
    const size_t count = parts * s->q.size;
    if (s->q.problem.dimension > 2.0 &&
        !qdht_plainly_keeps_rows(s, simd->largest(in, count), simd->largest(out, count)))
        return false;
    return !qdht_judge_decay(s, (grid_values){in, parts > 1 ? in + 1 : NULL, parts},
                             (grid_values){out, parts > 1 ? out + 1 : NULL, parts}, 0, NULL);
}
