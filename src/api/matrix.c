/* A linear plan's matrix. Each order of a list fills a block of its own. */
#include "api/plan.h"
#include "numeric/matrix_walk.h"
#include "numeric/memory.h"

#include <stdint.h>

typedef struct {
    double *entries;
    size_t width;              /* of the whole matrix */
    bool paired;               /* the blocks lie on the diagonal, and not one below another */
    const hankel_plan *member; /* whose block it is */
} destination;

static hankel_status multiply(void *context, bool transposes, const double *in, double *out,
                              size_t vectors)
{
    return plan_execute(((const destination *)context)->member, in, out, vectors, 1, transposes);
}

static hankel_status put_entries(void *context, const matrix_block *block)
{
    const destination *to = context;
    const size_t across = block->are_rows ? to->width : 1, along = block->are_rows ? 1 : to->width;
    for (size_t v = 0; v < block->count; v++) {
        for (size_t i = 0; i < block->length; i++)
            to->entries[(block->first + v) * across + i * along] =
                block->entries[v * block->length + i];
    }
    return HANKEL_OK;
}

static hankel_status fill_block(const void *context, const hankel_plan *member, size_t index)
{
    destination to = *(const destination *)context;
    const size_t rows = member->state->outputs, columns = member->state->inputs;
    to.entries += index * (rows * to.width + (to.paired ? columns : 0));
    to.member = member;
    /* Only the transpose tells whether the plan is linear, so it is tried on zeros. */
    double *zeros = memory_zeroed(rows + columns, sizeof *zeros);
    stage unmetered;
    stage_open(&unmetered, 0.0);
    const hankel_status status =
        zeros ? multiply(&to, true, zeros, zeros + rows, 1) : HANKEL_NO_MEMORY;
    stage_close(&unmetered);
    memory_free(zeros);
    const matrix_walk walk = {columns,     rows, matrix_walk_group(columns, rows), 1.0, multiply,
                              put_entries, &to};
    return status == HANKEL_OK ? matrix_walk_run(&walk) : status;
}

hankel_status hankel_plan_matrix(const hankel_plan *plan, double *matrix)
{
    if (!plan || !matrix)
        return HANKEL_INVALID;
    const destination whole = {matrix, hankel_plan_inputs(plan), plan_input_blocks(plan) > 1, NULL};
    if (hankel_plan_outputs(plan) > PTRDIFF_MAX / sizeof *matrix / whole.width)
        return HANKEL_NO_MEMORY;
    call c;
    call_begin(&c, &plan->callbacks);
    if (whole.paired)
        memory_zero(matrix, hankel_plan_outputs(plan) * whole.width, 1);
    const order_job job = {fill_block, NULL, &whole, .computes = true};
    return plan_end_call(&c, order_list_run(plan, &job));
}
