/* The transpose of the log rule. */
#ifndef HANKEL_TABLE_RULE_LOG_TRANSPOSE_H
#define HANKEL_TABLE_RULE_LOG_TRANSPOSE_H

#include "table/rule/log/log_rule.h"

/* That of log_rule_apply with these tails: from a weight for each frequency, in ascending order, to
 * one for each knot. It fills the open stage of progress. */
hankel_status log_rule_transpose(const log_rule *rule, const scaled *rows,
                                 const tail tails[BOTH_ENDS], double *out);

#endif
