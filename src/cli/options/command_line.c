/* Splits the command line with getopt_long, and holds the rules on what goes together. */
#include "cli/options/command_line.h"

#include <getopt.h>
#include <stdbool.h>
#include <string.h>

/* What getopt_long returns for a word that is no option, and for the first long option: past any
 * letter. */
enum { PLAIN_WORD = 1, FIRST_LONG_OPTION = 256 };

/* '-' keeps options after files working under POSIXLY_CORRECT; ':' leaves messages to us. */
#define GETOPT_MODES "-:"

typedef struct {
    struct option words[OPTION_COUNT + 1];
    char letters[sizeof GETOPT_MODES + 2 * (size_t)OPTION_COUNT]; /* each perhaps with a colon */
} getopt_tables;

static void fill_getopt_tables(getopt_tables *tables)
{
    *tables = (getopt_tables){.letters = GETOPT_MODES};
    char *letter = tables->letters + strlen(GETOPT_MODES);
    for (int i = 0; i < OPTION_COUNT; i++) {
        const option_info *option = &option_table[i];
        int argument = no_argument;
        if (option->argument)
            argument = option_value_is_optional(option) ? optional_argument : required_argument;
        tables->words[i] = (struct option){option->name, argument, NULL, FIRST_LONG_OPTION + i};
        if (option->letter)
            *letter++ = option->letter;
        if (option->letter && option->argument)
            *letter++ = ':';
    }
}

/* OPTION_COUNT if `code` is none. */
static size_t option_of_code(int code)
{
    if (code >= FIRST_LONG_OPTION)
        return (size_t)(code - FIRST_LONG_OPTION);
    size_t id = 0;
    while (id < OPTION_COUNT && (code == 0 || option_table[id].letter != code))
        id++;
    return id;
}

static exit_status refuse_option(int code, const char *word)
{
    const size_t id = option_of_code(optopt);
    if (id < OPTION_COUNT)
        return USAGE_ERROR("--%s %s", option_table[id].name,
                           code == ':' ? "needs a value" : "takes no value");
    if (optopt)
        return USAGE_ERROR("unknown option '-%c'", optopt);
    return USAGE_ERROR("unknown or ambiguous option '%s'", word);
}

static exit_status take_word(command_line *line, char *word)
{
    if (line->task) {
        line->files[line->file_count++] = word;
        return STATUS_DONE;
    }
    line->task = task_named(word);
    if (!line->task)
        return USAGE_ERROR("unknown task '%s'", word);
    return STATUS_DONE;
}

exit_status command_line_split(int argc, char **argv, command_line *line)
{
    getopt_tables tables;
    fill_getopt_tables(&tables);
    /* Files are gathered at the front of argv, over words that have been read. */
    *line = (command_line){.files = argv + 1};
    exit_status status = STATUS_DONE;
    while (status == STATUS_DONE) {
        const int code = getopt_long(argc, argv, tables.letters, tables.words, NULL);
        if (code == -1)
            break;
        const size_t id = option_of_code(code);
        if (code == PLAIN_WORD)
            status = take_word(line, optarg);
        else if (id == OPTION_COUNT)
            status = refuse_option(code, argv[optind - 1]);
        else if (optarg && !*optarg)
            status = USAGE_ERROR("--%s has an empty value", option_table[id].name);
        else
            line->given[id] = optarg ? optarg : "";
    }
    for (int i = optind; i < argc && status == STATUS_DONE; i++)
        status = take_word(line, argv[i]);
    return status;
}

static exit_status check_task(const command_line *line)
{
    const task_info *task = line->task;
    for (size_t id = 0; id < OPTION_COUNT; id++)
        if (line->given[id] && !(option_table[id].tasks & task->bit))
            return USAGE_ERROR("--%s does not apply to %s", option_table[id].name, task->name);
    if ((task->bit & TASKS_LISTING) && line->file_count > 0)
        return USAGE_ERROR("%s reads no file, but got '%s'", task->name, line->files[0]);
    if ((task->bit & TASKS_LISTING) && !line->given[OPTION_SIZE])
        return USAGE_ERROR("%s needs -N, the number of points", task->name);
    if (task->bit == TASK_SUM && !line->given[OPTION_AT])
        return USAGE_ERROR("sum needs --at, the points at which to evaluate it");
    if (task->bit == TASK_IQDHT && line->given[OPTION_RESAMPLE] && !line->given[OPTION_RADIUS])
        return USAGE_ERROR("iqdht --resample needs -R, the radius of the result");
    return STATUS_DONE;
}

static exit_status check_single_file(const command_line *line)
{
    static const option_id for_batches[] = {OPTION_FILES_FROM, OPTION_SHARD, OPTION_SKIP_EXISTING};
    for (size_t i = 0; i < sizeof for_batches / sizeof for_batches[0]; i++)
        if (line->given[for_batches[i]])
            return USAGE_ERROR("--%s needs -d, the folder for the results",
                               option_table[for_batches[i]].name);
    if (line->file_count > 1)
        return USAGE_ERROR("several inputs ('%s', '%s') need -d, the folder for their results",
                           line->files[0], line->files[1]);
    return STATUS_DONE;
}

static exit_status check_batch(const command_line *line)
{
    if (line->given[OPTION_OUTPUT])
        return USAGE_ERROR("-o names one result and -d a folder of them: choose one");
    if (line->given[OPTION_PLOT])
        return USAGE_ERROR("--plot draws one file, and does not go with -d");
    if (line->file_count == 0 && !line->given[OPTION_FILES_FROM])
        return USAGE_ERROR("-d needs input files, or --files-from");
    return STATUS_DONE;
}

static bool same_name(const char *a, const char *b)
{
    return a && b && strcmp(a, b) == 0;
}

/* No stream may have two uses. run/overwrites.c sees to the files, whatever their names. */
static exit_status check_streams(const command_line *line)
{
    const char *const *given = line->given;
    const char *input = command_line_input(line);
    const char *result = given[OPTION_OUTPUT] ? given[OPTION_OUTPUT] : "-";
    if (given[OPTION_OUTPUT_DIR]) {
        input = given[OPTION_FILES_FROM];
        result = NULL;
    }
    if (same_name(given[OPTION_AT], "-") && same_name(input, "-"))
        return USAGE_ERROR("--at and the input cannot both be standard input");
    if (same_name(result, given[OPTION_REPORT]) || same_name(result, given[OPTION_PLOT]) ||
        same_name(given[OPTION_REPORT], given[OPTION_PLOT]))
        return USAGE_ERROR("the result, --report and --plot each need a file of their own");
    return STATUS_DONE;
}

exit_status command_line_check(const command_line *line)
{
    if (!line->task)
        return USAGE_ERROR("no task given. Usage: hankel TASK [OPTIONS] [FILE...]");
    exit_status status = check_task(line);
    if (status == STATUS_DONE)
        status = line->given[OPTION_OUTPUT_DIR] ? check_batch(line) : check_single_file(line);
    if (status == STATUS_DONE)
        status = check_streams(line);
    return status;
}
