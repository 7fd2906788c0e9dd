/* Formats error reports. */
#include "cli/report.h"

#include "cli/message.h"
#include "io/decimal.h"
#include "io/utf8.h"
#include "table/words.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Whether the reference was computed in another way than the result. `transform` is checked by a
 * second quadrature, unless its rule is a plain sum, which leaves no nodes to choose. */
static bool is_independent(const report *checked, const settings *wanted)
{
    return checked->method != HANKEL_DIRECT ||
           (wanted->line.task->bit == TASK_TRANSFORM && rule_checks[checked->rule]);
}

/* What a check of direct summation by direct summation can and cannot show. */
static phrase caveat(const report *checked, const settings *wanted)
{
    phrase words = {0};
    if (!is_independent(checked, wanted))
        phrase_add(&words,
                   ". This compared direct summation with itself%s; --method multilevel makes it "
                   "independent",
                   settings_checks_residual(wanted) ? ", so it tests the inversion but not the sums"
                                                    : "");
    else if (checked->method == HANKEL_DIRECT && *rule_checks[checked->rule])
        phrase_add(&words, ". Both sides summed directly, so this tests %s, but not the sums",
                   rule_checks[checked->rule]);
    return words;
}

void report_print(const report *checked, const settings *wanted)
{
    const hankel_report *found = &checked->found;
    const bool is_inverse = settings_checks_residual(wanted);
    phrase order = {0};
    if (wanted->orders)
        phrase_add(&order, ", order %.15g", wanted->orders[found->worst_column]);
    if (found->rows_checked == 0) { /* see hankel_check in hankel(3) */
        message("%s: check FAILED%s: a value of the Bessel function differs from GSL's by %.3e, "
                "where %.3e is allowed. Direct summation takes the same values, so it cannot judge "
                "the result. The fault is in this build of hankel or of GSL, not in the input",
                checked->input, order.text, found->max_abs_error, found->bound);
        return;
    }
    message("%s: check %s: %s %.3e, bound %.3e (l1 norm %.3e, row %zu, column %zu%s); %zu rows "
            "against direct summation; %s took %.3g s%s",
            checked->input, found->passed ? "passed" : "FAILED",
            is_inverse ? "max residual" : "max error", found->max_abs_error, found->bound,
            found->l1_norm, found->worst_row + 1, found->worst_column + 1, order.text,
            found->rows_checked, hankel_method_name(checked->method), checked->seconds,
            caveat(checked, wanted).text);
}

/* A file's name is any bytes, and JSON is UTF-8: what is not becomes U+FFFD. */
static void put_string(FILE *json, const char *key, const char *text)
{
    fprintf(json, "  \"%s\": \"", key);
    for (const char *end = text + strlen(text); text < end;) {
        const size_t length = utf8_length(text, end);
        if (length == 0)
            fputs("\\ufffd", json);
        else if ((unsigned char)*text < ' ' || *text == '"' || *text == '\\')
            fprintf(json, "\\u%04x", (unsigned)*text);
        else
            fwrite(text, 1, length, json);
        text += length ? length : 1;
    }
    fputs("\",\n", json);
}

static void put_count(FILE *json, const char *key, size_t count)
{
    fprintf(json, "  \"%s\": %zu,\n", key, count);
}

/* JSON has no infinity, which the norm of values near 1e308 can be. */
static void put_real(FILE *json, const char *key, double value)
{
    char text[DECIMAL_PRINT_BYTES] = "null";
    if (isfinite(value))
        *decimal_print(text, value) = '\0';
    fprintf(json, "  \"%s\": %s,\n", key, text);
}

static void put_report(FILE *json, const report *checked, const settings *wanted)
{
    const hankel_report *found = &checked->found;
    const bool any_points =
        (wanted->line.task->bit & TASKS_ANY_POINTS) || wanted->line.given[OPTION_AT];
    fputs("{\n", json);
    put_string(json, "input", checked->input);
    put_string(json, "task", wanted->line.task->name);
    put_count(json, "n", any_points ? checked->inputs : checked->outputs);
    put_count(json, "rows", checked->outputs);
    put_count(json, "columns", checked->vectors);
    put_real(json, "order",
             wanted->orders ? wanted->orders[found->worst_column] : wanted->problem.order);
    put_real(json, "epsilon", wanted->problem.epsilon);
    put_string(json, "method", hankel_method_name(checked->method));
    put_count(json, "rows_checked", found->rows_checked);
    put_count(json, "worst_row", found->worst_row + 1);
    put_count(json, "worst_column", found->worst_column + 1);
    put_real(json, "max_abs_error", found->max_abs_error);
    put_real(json, "l1_norm", found->l1_norm);
    put_real(json, "bound", found->bound);
    put_real(json, "seconds", checked->seconds);
    fprintf(json, "  \"independent\": %s,\n", is_independent(checked, wanted) ? "true" : "false");
    fprintf(json, "  \"passed\": %s\n}", found->passed ? "true" : "false");
}

static void put_reports(FILE *json, const report *reports, size_t count, const settings *wanted)
{
    const bool is_batch = wanted->line.given[OPTION_OUTPUT_DIR] != NULL;
    const char *separator = "";
    fputs(is_batch ? "[" : "", json);
    for (size_t i = 0; i < count; i++) {
        if (!reports[i].input)
            continue;
        fputs(separator, json);
        put_report(json, &reports[i], wanted);
        separator = ", ";
    }
    fputs(is_batch ? "]\n" : "\n", json);
}

exit_status report_write(output *out, const report *reports, size_t count, const settings *wanted)
{
    io_messages messages = {0};
    char *text = NULL;
    size_t length = 0;
    FILE *json = open_memstream(&text, &length);
    if (json)
        put_reports(json, reports, count, wanted);
    const bool written = json && fclose(json) == 0
                             ? output_write(out, text, length, &messages)
                             : io_fail(&messages, output_name(out), "not enough memory");
    free(text);
    return output_finish(out, written, &messages) ? STATUS_DONE : message_io_failure(&messages);
}
