/* Interprets the value of --delimiter. */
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
