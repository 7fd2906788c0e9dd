/* Whether the Bessel grid takes in what a resampled table shows, and if not, which grid does. */
#ifndef HANKEL_TASK_QDHT_SAMPLING_H
#define HANKEL_TASK_QDHT_SAMPLING_H

#include "task/qdht/rounding.h"

/* A quick test that settles the usual case: the grid is as long and as fine as the table, and the
 * result has decayed. */
bool qdht_plainly_samples(const qdht_state *s, const note_case *seen);

/* Adds HANKEL_NOTE_STEPS_OVER if it does not. */
hankel_status qdht_judge_sampling(const qdht_state *s, const note_case *seen,
                                  const qdht_rounding *rounding, note_list *notes);

#endif
