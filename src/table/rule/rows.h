/* What the rules share in making the rows of their matrices (rule_rows in rule.h). A rule fills in
 * what a row owes to the curve between the table's ends. The few columns that tails and edges read
 * are found beforehand, from unit vectors. */
#ifndef HANKEL_TABLE_RULE_ROWS_H
#define HANKEL_TABLE_RULE_ROWS_H

#include "table/rule/responses.h"

/* Each term of a tail, or of a hard edge's polynomial, reads one column. Each end may have both. */
enum { ROWS_MOST_COLUMNS = 2 * BOTH_ENDS * TAIL_MOST_TERMS };

typedef struct row_walk row_walk;

/* Makes the rows of the sorted frequencies first .. end - 1, and passes each to rows_give. */
typedef void row_filler(row_walk *walk, size_t first, size_t end, size_t thread);

struct row_walk {
    const rule_plan *plan;
    const rule_rows *wanted;
    /* The responses that are added to those columns; or NULL, and then the rule's `apply` gives the
     * whole of them. */
    const responses *added;
    size_t column_count, knots[ROWS_MOST_COLUMNS];

    row_filler *fill;
    size_t group; /* rows that it takes at a time */
    int threads;

    /* rows_run sets these. */
    double *columns, *spare;
    _Atomic hankel_status status;
};

/* The most bytes that making the rows takes, for a rule whose plan and `apply` take `plan_bytes`.
 */
double rows_bytes(const integral *whole, double plan_bytes);

/* Lists the columns that those tails read. */
void rows_list_columns(row_walk *walk, const tail tails[BOTH_ENDS]);

/* The threads worth using for rows of that price each. */
int rows_threads(const integral *whole, double nanoseconds);

/* Finds the columns, and then all the rows. It fills the open stage of progress. */
hankel_status rows_run(row_walk *walk);

/* Completes the row of a sorted frequency, and hands it on. */
void rows_give(row_walk *walk, size_t index, double *row, size_t thread);

#endif
