/* One row of the log rule's matrix, from a filter that is sampled for that very frequency. It
 * shares neither the correlator nor the window with log_rule_apply, and so serves to check it. A
 * row takes about as long as planning does. */
#ifndef HANKEL_TABLE_RULE_LOG_ROW_H
#define HANKEL_TABLE_RULE_LOG_ROW_H

#include "table/rule/log/log_rule.h"

/* As log_rule_apply, at any of the rule's frequencies. Unless NULL, `log_errors` gets the logarithm
 * of the bound on the rule's error at each of the sorted `k`. */
hankel_status log_rows_apply(const log_rule *rule, const sorted_list *k, const log_samples *g,
                             double *out, double *log_errors);

#endif
