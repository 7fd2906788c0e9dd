/* A transform at another order, on the sorted table, the frequencies and the taper of one that is
 * planned. */
#include "numeric/memory.h"
#include "task/transform/transform.h"

void transform_forget(task_state *state)
{
    transform_state *s = (transform_state *)state;
    if (s) {
        storage_destroy(&s->stored);
        integral_forget(&s->whole);
    }
    memory_free(state);
}

static hankel_status borrow(const task_state *base, const hankel_problem *problem, bool computes,
                            task_state **state)
{
    const transform_state *first = (const transform_state *)base;
    transform_forget(*state);
    transform_state *s = memory_array(1, sizeof *s);
    *state = (task_state *)s;
    if (!s)
        return HANKEL_NO_MEMORY;
    *s = *first;
    s->stored = (storage){0};
    if (!integral_borrow(&s->whole, &first->whole, problem))
        return HANKEL_NO_MEMORY;
    s->usual = choice_usual(&s->whole, &s->rows);
    if (!computes ||
        problem->executions == 1) /* a rule is then planned when a vector asks for it */
        return HANKEL_OK;
    storage_allot(&s->stored, &s->whole, &s->rows, &s->usual);
    return transform_plan(s);
}

/* An order in passing takes over the log rule of the one before. */
hankel_status transform_derive(const task_state *base, const hankel_problem *problem, bool computes,
                               task_state **state)
{
    const transform_state *first = (const transform_state *)base;
    if (!computes || problem->executions > 1 || first->usual.rule != HANKEL_LOG)
        return borrow(base, problem, computes, state);
    log_rule *rule =
        *state ? atomic_exchange(&((transform_state *)*state)->whole.parts[HANKEL_LOG], NULL)
               : NULL;
    const hankel_status status = borrow(base, problem, computes, state);
    if (status != HANKEL_OK) {
        log_rule_destroy(rule);
        return status;
    }
    const integral *whole = &((transform_state *)*state)->whole;
    rule = log_rule_follow(rule, &whole->curved, &whole->kernel, &first->whole.k, problem->threads);
    whole->parts[HANKEL_LOG] = rule;
    return rule ? HANKEL_OK : HANKEL_NO_MEMORY;
}
