/* The rule and the tails that `transform` takes for each column of one input. */
#ifndef HANKEL_CLI_RUN_CHOICES_H
#define HANKEL_CLI_RUN_CHOICES_H

#include "cli/run/input.h"

#include <stdio.h>

typedef struct {
    hankel_choice *each; /* for each real vector: a complex column has two */
    size_t count;        /* 0 if nothing depends on them */
} choices;

/* Asks the plan, if a tail may diverge or the user is to be told. `chosen` is {0} or holds earlier
 * ones. Release chosen->each with free(). */
hankel_status choices_make(choices *chosen, const hankel_plan *plan, const input *source,
                           const settings *wanted);

/* The first real vector whose tail diverges in that way, or chosen->count. */
size_t choices_find(const choices *chosen, hankel_status divergence);

/* Refuses a tail that diverges or is too steep for its rule, by its column. */
exit_status choices_refuse_tails(const choices *chosen, const hankel_plan *plan,
                                 const input *source);

/* The lines of --explain. */
void choices_explain(const choices *chosen, FILE *stream);

#endif
