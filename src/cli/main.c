/* The hankel command. hankel(1) is its reference. */
#include "cli/options/command_line.h"
#include "cli/run/paths.h"
#include "cli/run/session.h"
#include "io/output.h"

#include <fcntl.h>
#include <unistd.h>

/* A file opened while standard error is closed would take its number, and the messages with it.
 * Each stand-in is opened the wrong way round, so that using it still fails. */
static void hold_closed_streams(void)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

static exit_status run_task(settings *wanted)
{
    session run;
    exit_status status = session_open(&run, wanted);
    if (status == STATUS_DONE) {
        if (wanted->line.task->bit & TASKS_LISTING)
            status = run_listing(&run);
        else
            status = wanted->line.given[OPTION_OUTPUT_DIR] ? run_batch(&run) : run_single(&run);
    }
    session_close(&run);
    return status;
}

static exit_status obey(int argc, char **argv)
{
    command_line line;
    exit_status status = command_line_split(argc, argv, &line);
    if (status != STATUS_DONE)
        return status;
    if (line.given[OPTION_HELP])
        return help_print(line.task);
    if (line.given[OPTION_VERSION])
        return help_print_version();
    if (!line.task)
        return help_ask_for_task();

    settings wanted = {0};
    status = combinations_check(&line);
    if (status == STATUS_DONE)
        status = help_check_instruction_set();
    if (status == STATUS_DONE)
        status = settings_read(&line, &wanted);
    if (status == STATUS_DONE)
        status = overwrites_check(&wanted);
    if (status == STATUS_DONE)
        status = slips_check(&wanted);
    if (status == STATUS_DONE)
        status = run_task(&wanted);
    settings_free(&wanted);
    return status;
}

int main(int argc, char **argv)
{
    hold_closed_streams();
    output_handle_signals();
    return (int)obey(argc, argv);
}
