/* The notes on a result of qdht or iqdht. */
#ifndef HANKEL_TASK_QDHT_JUDGE_H
#define HANKEL_TASK_QDHT_JUDGE_H

#include "task/task.h"

hankel_status qdht_judge(const task_state *state, const note_case *seen, note_list *notes);
hankel_status qdht_screen(const task_state *state, const double *in, const double *peaks,
                          size_t vectors, bool *picked);

#endif
