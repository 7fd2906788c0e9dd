/* What the judgement finds of one vector, before it is put into words. A share is about how large
 * an error may be, over the result's peak. */
#ifndef HANKEL_TASK_TRANSFORM_VERDICT_H
#define HANKEL_TASK_TRANSFORM_VERDICT_H

#include "task/transform/transform.h"

/* Starts as all zeros. */
typedef struct {
    double share;      /* at the worst of the frequencies that were asked */
    size_t first, end; /* the sorted frequencies outside these have none worth a note */
} effect;

typedef struct {
    effect doubt;
    struct {
        size_t knot;
        bool follows;
        double exponent;
    } law;
    hankel_tail_kind best; /* the tail that fits best: POWER or ORIGIN, or else ZERO */
    bool is_curable;       /* that tail would take away much of a share worth a note */
    bool power_serves;     /* POWER would leave nothing worth a note */
} end_verdict;

typedef struct {
    const transform_state *s;
    const task_case *seen;
    const prepared *vector;

    end_verdict ends[BOTH_ENDS];
    bool has_baseline;
    double baseline;

    effect row_doubt;
    double row_place;        /* the r, in the table's units, at which the rows fall shortest */
    ringing spline;          /* whether it was chosen or not */
    hankel_rule better_rule; /* the chosen one if there is none */
} verdict;

/* Adds a note for each cause that is worth one. */
void verdict_tell(const verdict *v, note_list *notes);

#endif
