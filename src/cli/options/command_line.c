/* Splits the command line with getopt_long, and says what a misspelt word may have meant. */
#include "cli/options/command_line.h"

#include "numeric/memory.h"

#include <ctype.h>
#include <getopt.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const char *word; /* as it was typed */
    size_t length;
    const char *nearest; /* of those offered; NULL while none is near enough */
    size_t slips;        /* between the two */
} spelling;

enum {
    LONGEST_WORD = 24, /* no task or option comes near it */
    LETTERS_A_SLIP = 3 /* with more slips than this allows, words are merely different */
};

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* A slip is a letter left out, added or changed, or two that are swapped; letter case is none.
 * slips[i][j] is between the first i letters of `a` and the first j of `b`. */
static size_t count_slips(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t slips[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++)
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                slips[i][j] = i + j;
                continue;
            }
            size_t least = size_min(slips[i - 1][j], slips[i][j - 1]) + 1;
            least = size_min(least, slips[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                least = size_min(least, slips[i - 2][j - 2] + 1);
            slips[i][j] = least;
        }
    return slips[a_length][b_length];
}

/* For the first `length` bytes of `word`. */
static spelling spelling_start(const char *word, size_t length)
{
    return (spelling){word, length, NULL, length / LETTERS_A_SLIP + 1};
}

/* Of candidates that are equally near, the first stays. */
static void spelling_offer(spelling *search, const char *candidate)
{
    const size_t length = strlen(candidate);
    if (search->length > LONGEST_WORD || length > LONGEST_WORD)
        return;
    size_t slips = count_slips(search->word, search->length, candidate, length);
    /* A word cut short or spelt out, as "fourier" and "dimension" are, has one slip. */
    const size_t common = size_min(length, search->length);
    if (common >= LETTERS_A_SLIP && count_slips(search->word, common, candidate, common) == 0)
        slips = size_min(slips, 1);
    if (slips < search->slips) {
        search->slips = slips;
        search->nearest = candidate;
    }
}

/* What getopt_long returns for a word that is no option, and for the first long option: past any
 * letter. */
enum { PLAIN_WORD = 1, FIRST_LONG_OPTION = 256 };

/* '-' keeps options after files working under POSIXLY_CORRECT; ':' leaves messages to us. */
#define GETOPT_MODES "-:"

typedef struct {
    struct option words[OPTION_COUNT + 2]; /* the options, the abbreviation in hand, and the end */
    char abbreviation[32];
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

/* If `word` is an abbreviation that a release took, makes it a full name for getopt_long. */
static void keep_abbreviation(getopt_tables *tables, const char *word)
{
    tables->words[OPTION_COUNT].name = NULL;
    if (strncmp(word, "--", strlen("--")) != 0)
        return;
    word += strlen("--");
    const size_t length = strcspn(word, "=");
    const size_t id = option_once_abbreviated(word, length);
    if (id < OPTION_COUNT) {
        snprintf(tables->abbreviation, sizeof tables->abbreviation, "%.*s", (int)length, word);
        tables->words[OPTION_COUNT] = tables->words[id];
        tables->words[OPTION_COUNT].name = tables->abbreviation;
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
        char *word = argv[first];
        if (lacks_a_dash(word))
            return USAGE_ERROR("'%s' lacks a dash: write -%s", word, word);
        keep_abbreviation(&tables, word);
        const int code = getopt_long(argc, argv, tables.letters, tables.words, NULL);
        for (int i = first; i < optind && i < argc && code != PLAIN_WORD; i++)
            command_line_append(line->typed, argv[i]);
        if (code == -1)
            break;
        const size_t id = option_of_code(code);
        if (code == PLAIN_WORD)
            status = take_word(line, word);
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
