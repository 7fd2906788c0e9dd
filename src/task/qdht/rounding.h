/* Which first rows of a result are lost. Row m is row m of Q over p_m, and in a high dimension p_1
 * is so small that it magnifies Q's rounding beyond the result. */
#ifndef HANKEL_TASK_QDHT_ROUNDING_H
#define HANKEL_TASK_QDHT_ROUNDING_H

#include "task/qdht/state.h"

/* In the result's units. */
typedef struct {
    size_t lost;  /* rows, from the first */
    double peak;  /* of the result, without their noise */
    double bound; /* divided by p_m, this bounds the sum's error in row m */
} qdht_rounding;

/* Adds HANKEL_NOTE_ROWS_LOST if any rows are lost. */
hankel_status qdht_judge_rounding(const qdht_state *s, const note_case *seen, note_list *notes,
                                  qdht_rounding *found);

#endif
