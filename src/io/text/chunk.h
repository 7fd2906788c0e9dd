/* Some whole lines of a table, from a row on, which one thread counts and later parses; and the
 * errors that it finds there. */
#ifndef HANKEL_IO_TEXT_CHUNK_H
#define HANKEL_IO_TEXT_CHUNK_H

#include "io/columns.h"
#include "io/table.h"
#include "io/text/layout.h"

/* A column that is not read. */
#define NO_SLOT SIZE_MAX

typedef struct cell_place {
    text_line line; /* none: there is no such cell */
    size_t column;  /* from 0 */
    text_cell cell;
} cell_place;

typedef enum chunk_outcome {
    CHUNK_DONE = 0,
    CHUNK_COMPLEX,    /* the table was taken for real, and is not */
    CHUNK_BAD_CELL,   /* no finite number */
    CHUNK_WRONG_MARK, /* a decimal mark that the options rule out, or leave open */
    CHUNK_RAGGED,
    CHUNK_BINARY,
} chunk_outcome;

/* The evidence on the decimal mark. */
typedef struct marks_seen {
    cell_place point; /* the first of each */
    cell_place comma;
    bool sure_comma;  /* one comma cannot be a separator of thousands */
    unsigned settled; /* marks whose next appearance adds nothing */
} marks_seen;

/* How far into the table something is. */
typedef struct tally {
    size_t lines;
    size_t rows;
    size_t stretches; /* of rows on consecutive lines: see table.h */
    size_t partings;  /* gaps of PARTING_GAP or more after a row */
} tally;

typedef struct text_chunk {
    const char *start;
    const char *end;
    tally size; /* set by chunk_count */
    bool ends_in_parting;
    tally before;     /* then by the caller; `lines` counts the preamble too */
    marks_seen marks; /* and these by chunk_parse, which stops at the first fault */
    chunk_outcome outcome;
    cell_place fault;
} text_chunk;

/* What all chunks share. */
typedef struct chunk_job {
    const text_layout *layout;
    const read_options *options;
    const size_t *slots; /* each column's place in the result, or NO_SLOT. NULL: its own */
    const table *result; /* with no values, the rows are only checked */
} chunk_job;

void chunk_count(text_chunk *chunk, const text_layout *layout);
void chunk_parse(text_chunk *chunk, const chunk_job *job);

/* ---- fault.c: the place, the cause, and the option that would help. False means a fault. */

/* Explains why `chunk` stopped. */
bool fault_explain(source *in, const text_layout *layout, const text_chunk *chunk);

/* Appends the options that start the table below so many `lines`. */
void fault_advise_skip(source *in, const text_layout *layout, size_t lines);

/* Refuses decimal marks that are mixed, or commas that may all group thousands. */
bool fault_check_marks(source *in, const marks_seen *marks);

/* With --columns, a line that is half words may be a row or a header. Refuses that doubt. */
bool fault_check_first_row(source *in, const text_layout *layout, const selection *chosen);

#endif
