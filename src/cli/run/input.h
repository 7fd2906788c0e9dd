/* One input file, and the problem that it poses under the run's options. */
#ifndef HANKEL_CLI_RUN_INPUT_H
#define HANKEL_CLI_RUN_INPUT_H

#include "cli/message.h"
#include "cli/run/session.h"
#include "io/table.h"

typedef struct {
    const char *path, *name;
    table data;
    io_messages messages;
    hankel_problem problem;
    size_t first_column; /* of the vectors: 1 after a coordinate */
    size_t vectors;      /* the columns from there on, but for those of --sigma */
    size_t length;       /* of each, once padded or cut */
    size_t results;      /* columns of values in the result: for each vector or order, and each b */
    size_t outputs;      /* rows of the result */
    double *default_at;  /* the output points of `transform` without --at */
} input;

/* Reads and checks the file. Free it whatever the status. */
exit_status input_load(input *source, session *run, const char *path, int threads);

/* Says how the file was read, and what makes that doubtful; also after it failed to load. */
void input_print_notes(const input *source, const settings *wanted);

/* Leaves k = 0 out of the default points. False if it is not among them. */
bool input_drop_zero(input *source);

/* Pads or cuts each vector to `length`. False if memory is short. */
bool input_fit_length(input *source);

static inline const double *input_vectors(const input *source)
{
    return table_column(&source->data, source->first_column);
}

/* The vectors as the library counts them: with a list of orders, all the columns are one. */
static inline size_t input_library_vectors(const input *source)
{
    return source->problem.order_count ? 1 : source->vectors;
}

/* The results of each of those: one for each order, at each point b. */
static inline size_t input_orders(const input *source)
{
    return source->results / input_library_vectors(source);
}

/* The result's columns of values, of which a complex one counts twice. */
static inline size_t input_real_results(const input *source)
{
    return source->results * table_parts(&source->data);
}

/* Where a column of the result comes from: "column 2 (P)", "column 2 (P), order 4". */
phrase input_describe_result(const input *source, size_t result);

/* One column for each vector, or NULL. */
static inline const double *input_sigma(const input *source)
{
    const table *data = &source->data;
    return data->sigma_columns ? table_column(data, data->columns - data->sigma_columns) : NULL;
}

void input_free(input *source);

#endif
