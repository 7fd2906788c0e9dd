/* What a quadrature will take, found from its division before anything is allocated. */
#ifndef HANKEL_TABLE_RULE_PIECEWISE_SURVEY_H
#define HANKEL_TABLE_RULE_PIECEWISE_SURVEY_H

#include "table/rule/piecewise/division.h"

/* In a cancelled call it may fall short. */
typedef struct {
    size_t group;   /* vectors that will be taken at a time */
    size_t scratch; /* doubles for each of them */
    size_t patches;
    size_t top_nodes;   /* of the first zone, which as a rule has most of the rows */
    bool keeps_all;     /* every Bessel sum keeps its plan, and not just the largest */
    double sums_limit;  /* the part of the memory limit that those sums share */
    double nanoseconds; /* roughly, for each vector, on one thread and with nothing stored */

    /* An upper estimate for the quadrature and one quadrature_apply, without the table and the
     * frequencies. */
    double bytes;
} survey;

survey survey_of(const division *d);

#endif
