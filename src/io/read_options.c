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

const char *read_block(const char *word, read_options *options)
{
    if (strcmp(word, "last") == 0) {
        options->block = READ_LAST_BLOCK;
        return NULL;
    }
    const bool is_number = scan_count(&word, &options->block) && options->block > 0 && !*word;
    return is_number ? NULL : "give a table's number, from 1, or 'last'";
}

const char *read_lines(const char *word, read_options *options)
{
    bool ok = scan_count(&word, &options->first_line) && options->first_line > 0;
    options->last_line = options->first_line;
    if (ok && strcmp(word, "-") == 0) {
        options->last_line = 0;
        return NULL;
    }
    if (ok && *word == '-') {
        word++;
        ok = scan_count(&word, &options->last_line) && options->last_line > 0;
    }
    if (!ok || *word)
        return "give A-B, or A- for all from line A on; lines are numbered from 1";
    return options->last_line < options->first_line ? "a range must run upwards" : NULL;
}
