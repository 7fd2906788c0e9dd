/* Interprets the values of --delimiter, --block and --lines. */
#include "io/read_options.h"

#include "io/bytes.h"

char read_delimiter(const char *word)
{
    static const struct {
        const char *word;
        char delimiter;
    } words[] = {{"tab", '\t'}, {"\\t", '\t'}, {"space", ' '}, {"comma", ','}, {"semicolon", ';'}};
    for (size_t i = 0; i < sizeof words / sizeof words[0]; i++)
        if (strcmp(word, words[i].word) == 0)
            return words[i].delimiter;
    return (char)(is_one_of(word[0], " \t,;:|&\\@~^=*$_") && word[1] == '\0' ? word[0] : 0);
}

/* The end of the number from 1 at `at`; NULL if there is none, or if it is too large. */
static const char *scan_count(const char *at, size_t *count)
{
    for (*count = 0; is_digit(*at); at++) {
        if (*count >= SIZE_MAX / 10)
            return NULL;
        *count = 10 * *count + (size_t)(*at - '0');
    }
    return *count > 0 ? at : NULL;
}

const char *read_block(const char *word, read_options *options)
{
    if (strcmp(word, "last") == 0) {
        options->block = READ_LAST_BLOCK;
        return NULL;
    }
    const char *end = scan_count(word, &options->block);
    return end && *end == '\0' ? NULL : "give a table's number, from 1, or 'last'";
}

const char *read_lines(const char *word, read_options *options)
{
    const char *at = scan_count(word, &options->first_line);
    options->last_line = options->first_line;
    if (at && strcmp(at, "-") == 0) {
        options->last_line = 0;
        return NULL;
    }
    if (at && *at == '-')
        at = scan_count(at + 1, &options->last_line);
    if (!at || *at != '\0')
        return "give A-B, or A- for all from line A on; lines are numbered from 1";
    return options->last_line < options->first_line ? "a range must run upwards" : NULL;
}
