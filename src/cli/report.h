/* What --check found, for people and as JSON. */
#ifndef HANKEL_CLI_REPORT_H
#define HANKEL_CLI_REPORT_H

#include "cli/options/settings.h"
#include "io/output.h"

typedef struct {
    const char *input; /* its name; NULL if it was not checked */
    size_t inputs, outputs, vectors;
    hankel_method method;
    hankel_rule rule; /* of transform, in the column that comes closest to its bound */
    double seconds;   /* to plan and transform */
    hankel_report found;
} report;

/* On standard error. */
void report_print(const report *checked, const settings *wanted);

/* Writes one object or, for a batch, an array of those that were checked. Finishes
 * `out`. */
exit_status report_write(output *out, const report *reports, size_t count, const settings *wanted);

#endif
