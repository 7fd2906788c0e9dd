/* A linear plan's matrix. Each order of a list fills a block of its own: from the task's rows if it
 * gives them, and else from its products with unit vectors. */
#include "api/plan.h"
#include "numeric/memory.h"

#include <stdint.h>

/* Unit vectors at a time: enough to share the cost of the Bessel values. */
enum { MOST_VECTORS = 96 };

typedef struct {
    double *entries;
    size_t width;                      /* of the whole matrix */
    const hankel_plan *whole, *member; /* the plan, and the one whose block it is */
} destination;

static hankel_status put_row(const void *context, size_t output, double *row)
{
    const destination *to = context;
    const hankel_plan *member = to->member;
    const size_t count = member->state->inputs;
    member->simd->scale(row, NULL, plan_factor(member), count, to->entries + output * to->width);
    return isfinite(member->simd->largest(row, count)) ? HANKEL_OK : HANKEL_OVERFLOW;
}

/* Finds the rows, by the transpose, or the columns: whichever there are fewer of. */
static hankel_status multiply_units(const destination *to)
{
    const size_t rows = to->member->state->outputs, columns = to->member->state->inputs;
    const bool by_rows = rows < columns;
    const size_t total = size_min(rows, columns), length = size_max(rows, columns);
    const size_t across = by_rows ? to->width : 1, along = by_rows ? 1 : to->width;
    const size_t group = memory_group(size_min(total, MOST_VECTORS), columns + 3 * rows);
    double *units = memory_zeroed(group * total, sizeof *units);
    double *entries = memory_doubles(group * length);
    hankel_status status = units && entries ? HANKEL_OK : HANKEL_NO_MEMORY;
    for (size_t first = 0; status == HANKEL_OK && first < total; first += group) {
        const size_t count = size_min(group, total - first);
        for (size_t v = 0; v < count; v++)
            units[v * total + first + v] = 1.0;
        stage part;
        stage_open(&part, (double)count / (double)total);
        status = plan_execute(to->member, units, entries, count, 1, by_rows);
        stage_close(&part);
        if (call_cancelled())
            status = HANKEL_CANCELLED;
        for (size_t v = 0; status == HANKEL_OK && v < count; v++) {
            units[v * total + first + v] = 0.0;
            for (size_t i = 0; i < length; i++)
                to->entries[(first + v) * across + i * along] = entries[v * length + i];
        }
    }
    memory_free(units);
    memory_free(entries);
    return status;
}

static hankel_status fill_block(const void *context, const hankel_plan *member, size_t index)
{
    const task_state *state = member->state;
    if (state->subtracted != 0.0 || state->added != 0.0)
        return HANKEL_NOT_LINEAR;
    destination to = *(const destination *)context;
    to.entries +=
        index * state->outputs * to.width + plan_input_block(to.whole, 0, index) * state->inputs;
    to.member = member;
    return member->kind->rows ? member->kind->rows(state, put_row, &to) : multiply_units(&to);
}

hankel_status hankel_plan_matrix(const hankel_plan *plan, double *matrix)
{
    if (!plan || !matrix)
        return HANKEL_INVALID;
    if (plan->is_complex)
        return HANKEL_NOT_REAL;
    const destination whole = {matrix, hankel_plan_inputs(plan), plan, NULL};
    if (hankel_plan_outputs(plan) > PTRDIFF_MAX / sizeof *matrix / whole.width)
        return HANKEL_NO_MEMORY;
    call c;
    call_begin(&c, &plan->callbacks);
    if (plan_input_blocks(plan) > 1) /* the blocks lie on the diagonal */
        memory_zero(matrix, hankel_plan_outputs(plan) * whole.width, 1);
    const order_job job = {fill_block, NULL, &whole, .computes = true};
    return plan_end_call(&c, order_list_run(plan, &job));
}
