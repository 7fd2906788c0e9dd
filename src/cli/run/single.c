/* Transforms one file, then writes its report and its plot. A failure in either of those leaves
 * the result in place. */
#include "cli/run/session.h"

#include "cli/run/job.h"

static exit_status write_report(const job *work, const settings *wanted)
{
    io_messages messages = {0};
    output *out = output_open(wanted->line.given[OPTION_REPORT], &messages);
    return out ? report_write(out, &work->checked, 1, wanted) : message_io_failure(&messages);
}

exit_status run_single(session *run)
{
    const settings *wanted = run->wanted;
    const command_line *line = &wanted->line;
    worker self = {
        .run = run, .threads = wanted->threads, .progress = {.meter = &run->meter, .weight = 1}};
    job work;
    exit_status status =
        job_run(&work, &self, command_line_input(line), line->given[OPTION_OUTPUT]);
    plans_clear(&self.plans);
    if (work.has_result && work.checked.input && line->given[OPTION_REPORT])
        status = status_worst(status, write_report(&work, wanted));
    if (work.has_result && line->given[OPTION_PLOT])
        status = status_worst(status, plot_job(&work, wanted));
    job_free(&work);
    return status;
}
