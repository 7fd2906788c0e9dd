/* Judges first the arithmetic, and then the grid in the rows that the arithmetic leaves. */
#include "task/qdht_judge.h"

#include "task/qdht_rounding.h"
#include "task/qdht_sampling.h"

hankel_status qdht_judge(const task_state *state, const task_case *seen, note_list *notes)
{
    const qdht_state *s = (const qdht_state *)state;
    const bool doubts_grid = s->resamples && !qdht_plainly_samples(s, seen);
    if (s->problem.scale == 0.0 || (s->problem.dimension <= 2.0 && !doubts_grid)) {
        return HANKEL_OK;
    }
    qdht_rounding rounding;
    const hankel_status status = qdht_judge_rounding(s, seen, notes, &rounding);
    return status == HANKEL_OK && doubts_grid ? qdht_judge_sampling(s, seen, &rounding, notes)
                                              : status;
}
