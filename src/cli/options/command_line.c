/* Splits the command line with getopt_long, and holds the rules on what goes together. */
#include "cli/options/command_line.h"

#include "cli/options/spelling.h"

#include <ctype.h>
#include <getopt.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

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

/* `word` starts with two dashes. Options of the task, if that is known, are preferred. */
static exit_status refuse_long_option(const command_line *line, const char *word)
{
    const char *name = word + strlen("--");
    const size_t length = strcspn(name, "=");
    char completions[TYPED_BYTES] = "";
    size_t used = 0;
    spelling search = spelling_start(name, length);
    for (size_t id = 0; line->task && id < OPTION_COUNT; id++)
        if (option_table[id].tasks & line->task->bit)
            spelling_offer(&search, option_table[id].name);
    for (size_t id = 0; id < OPTION_COUNT; id++) {
        spelling_offer(&search, option_table[id].name);
        if (length > 0 && strncmp(option_table[id].name, name, length) == 0)
            used += (size_t)snprintf(completions + used, sizeof completions - used, "%s--%s",
                                     used ? " or " : "", option_table[id].name);
    }
    if (used)
        return USAGE_ERROR("ambiguous option '%s'; did you mean %s?", word, completions);
    if (search.nearest)
        return USAGE_ERROR("unknown option '%s'; did you mean --%s?", word, search.nearest);
    return USAGE_ERROR("unknown option '%s'", word);
}

static exit_status refuse_option(const command_line *line, int code, const char *word)
{
    const size_t id = option_of_code(optopt);
    if (id < OPTION_COUNT)
        return USAGE_ERROR("--%s %s", option_table[id].name,
                           code == ':' ? "needs a value" : "takes no value");
    if (strncmp(word, "--", strlen("--")) == 0)
        return refuse_long_option(line, word);
    if (optopt == 'n' || optopt == 'r')
        return USAGE_ERROR("unknown option '-%c'; did you mean -%c?", optopt, toupper(optopt));
    if (optopt == 'D')
        return USAGE_ERROR("unknown option '-D'; did you mean --dim?");
    return USAGE_ERROR("unknown option '-%c'", optopt);
}

/* "-order=1" would be -o with the file "rder=1". "-help" does what was meant. */
static bool lacks_a_dash(const char *word)
{
    if (word[0] != '-')
        return false;
    const size_t length = strcspn(++word, "=");
    for (size_t id = 0; id < OPTION_COUNT; id++)
        if (id != OPTION_HELP && strlen(option_table[id].name) == length &&
            strncmp(word, option_table[id].name, length) == 0)
            return true;
    return false;
}

static exit_status take_word(command_line *line, char *word)
{
    if (line->task) {
        line->files[line->file_count++] = word;
        return STATUS_DONE;
    }
    line->task = task_named(word);
    command_line_append(line->typed, word);
    if (line->task)
        return STATUS_DONE;
    spelling search = spelling_start(word, strlen(word));
    for (size_t i = 0; i < task_count; i++)
        spelling_offer(&search, task_table[i].name);
    if (search.nearest)
        return USAGE_ERROR("unknown task '%s'; did you mean %s?", word, search.nearest);
    if (access(word, F_OK) == 0)
        return USAGE_ERROR("unknown task '%s'; a task comes before the file, as in "
                           "'hankel transform %s'",
                           word, word);
    return USAGE_ERROR("unknown task '%s'", word);
}

void command_line_append(char text[TYPED_BYTES], const char *word)
{
    bool is_plain = *word != '\0';
    for (const char *letter = word; *letter; letter++)
        is_plain &= isalnum((unsigned char)*letter) || strchr("+,-./:=@_", *letter);
    const char *quote = is_plain ? "" : "'";
    const size_t full = TYPED_BYTES - sizeof "'\\''...'"; /* the most that one step adds */
    size_t used = strlen(text);
    if (used >= full)
        return;
    used += (size_t)snprintf(text + used, TYPED_BYTES - used, " %s", quote);
    for (; *word && used < full; word++)
        used += (size_t)snprintf(text + used, TYPED_BYTES - used, *word == '\'' ? "'\\'%c" : "%c",
                                 iscntrl((unsigned char)*word) ? '?' : *word);
    snprintf(text + used, TYPED_BYTES - used, "%s%s", used >= full ? "..." : "", quote);
}

exit_status command_line_split(int argc, char **argv, command_line *line)
{
    getopt_tables tables;
    fill_getopt_tables(&tables);
    /* Files are gathered at the front of argv, over words that have been read. */
    *line = (command_line){.files = argv + 1, .typed = "hankel"};
    exit_status status = STATUS_DONE;
    while (status == STATUS_DONE && optind < argc) {
        const int first = optind;
        const char *word = argv[first];
        if (lacks_a_dash(word))
            return USAGE_ERROR("'%s' lacks a dash: write -%s", word, word);
        const int code = getopt_long(argc, argv, tables.letters, tables.words, NULL);
        for (int i = first; i < optind && i < argc && code != PLAIN_WORD; i++)
            command_line_append(line->typed, argv[i]);
        if (code == -1)
            break;
        const size_t id = option_of_code(code);
        if (code == PLAIN_WORD)
            status = take_word(line, optarg);
        else if (id == OPTION_COUNT)
            status = refuse_option(line, code, word);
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
    if ((task->bit & TASKS_QUASI) && line->given[OPTION_DROP_NAN] && !line->given[OPTION_RESAMPLE])
        return USAGE_ERROR("%s --drop-nan needs --resample: without coordinates, leaving out a row "
                           "would move the others",
                           task->name);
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

bool command_line_folder_looks_like_dimension(const command_line *line)
{
    const char *folder = line->given[OPTION_OUTPUT_DIR];
    return folder && (line->task->bit & TASKS_PHYSICAL) && !line->given[OPTION_DIM] &&
           folder[0] != '0' && strlen(folder) <= 2 &&
           strspn(folder, "0123456789") == strlen(folder);
}

static exit_status check_batch(const command_line *line)
{
    const char *hint = command_line_folder_looks_like_dimension(line)
                           ? ". For the number of dimensions write --dim in place of -d"
                           : "";
    if (line->given[OPTION_OUTPUT])
        return USAGE_ERROR("-o names one result and -d a folder of them: choose one%s", hint);
    if (line->given[OPTION_PLOT])
        return USAGE_ERROR("--plot draws one file, and does not go with -d%s", hint);
    if (line->file_count == 0 && !line->given[OPTION_FILES_FROM])
        return USAGE_ERROR("-d needs input files, or --files-from%s", hint);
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
    exit_status status = check_task(line);
    if (status == STATUS_DONE)
        status = line->given[OPTION_OUTPUT_DIR] ? check_batch(line) : check_single_file(line);
    if (status == STATUS_DONE)
        status = check_streams(line);
    return status;
}
