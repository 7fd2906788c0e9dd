/* A transform at another order, on the sorted table, the frequencies and the taper of one that is
 * planned. */
#include "numeric/memory.h"
#include "task/integral/transform.h"

void transform_forget(task_state *state)
{
    if (state)
        integral_forget(&((transform_state *)state)->whole);
    memory_free(state);
}

/* The usual rule of an order that is kept. One in passing plans a rule when a vector asks for it.
 */
static hankel_status plan_for_keeping(const transform_state *s)
{
    const log_rule *rule = NULL;
    const quadrature *q = NULL;
    return s->usual.rule == HANKEL_LOG ? integral_log_rule(&s->whole, &rule)
                                       : integral_quadrature(&s->whole, s->usual.rule, &q);
}

hankel_status transform_derive(const task_state *base, const hankel_problem *problem, bool computes,
                               task_state **state)
{
    const transform_state *first = (const transform_state *)base;
    transform_forget(*state);
    transform_state *s = memory_array(1, sizeof *s);
    *state = (task_state *)s;
    if (!s)
        return HANKEL_NO_MEMORY;
    *s = *first;
    if (!integral_borrow(&s->whole, &first->whole, problem))
        return HANKEL_NO_MEMORY;
    s->usual = choice_usual(&s->whole, &s->rows);
    return computes && problem->executions > 1 ? plan_for_keeping(s) : HANKEL_OK;
}
