/* The result of one input: its values, how far they can be trusted, and their place in a file. */
#ifndef HANKEL_CLI_RUN_RESULT_H
#define HANKEL_CLI_RUN_RESULT_H

#include "cli/run/input.h"
#include "cli/run/names.h"

#include <stdio.h>

/* Start from {0}. The first three are stored as in a table. */
typedef struct {
    double *values;
    double *deviations;  /* with --sigma */
    double *estimates;   /* with --estimate */
    double *coordinates; /* of the rows, where the plan supplies them */
    result_names names;  /* with --header or --plot */
} result;

/* The doubles that computing and writing it will hold. */
double result_doubles(const input *source, const settings *wanted);

/* Each allocates and fills its part; the first also the coordinates. */
hankel_status result_transform(result *found, const hankel_plan *plan, const input *source,
                               const settings *wanted);
hankel_status result_deviate(result *found, const hankel_plan *plan, const input *source);
hankel_status result_estimate(result *found, const hankel_plan *plan, const input *source);

/* Prints the library's notes on the table behind it. */
void result_judge(const result *found, const hankel_plan *plan, const input *source);

/* NULL unless --with-grid or --plot wants them. */
const double *result_coordinates(const result *found, const input *source);

/* The caller finishes `out`. */
bool result_write(const result *found, const input *source, const settings *wanted, output *out,
                  io_format format, io_messages *messages);

void result_free(result *found);

/* ---- choices.c: the rule and the tails that `transform` takes for each column */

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
