/* Reads and writes the words of --tails. */
#include "cli/options/tails.h"

#include "cli/message.h"
#include "cli/options/number.h"

#include <stdio.h>
#include <string.h>

static const struct {
    const char *word;
    hankel_tail_kind kind;
} words[] = {{"zero", HANKEL_TAIL_ZERO},
             {"power", HANKEL_TAIL_POWER},
             {"origin", HANKEL_TAIL_ORIGIN},
             {"auto", HANKEL_TAIL_AUTO}};

enum { WORDS = sizeof words / sizeof words[0] };

/* Reads up to the character `stop`. */
static bool read_tail(const char *text, char stop, hankel_tail *tail)
{
    *tail = (hankel_tail){HANKEL_TAIL_EXPONENT, 0};
    for (size_t i = 0; i < WORDS; i++) {
        const size_t length = strlen(words[i].word);
        if (strncmp(text, words[i].word, length) == 0 && text[length] == stop) {
            tail->kind = words[i].kind;
            return true;
        }
    }
    return number_real(&text, stop, &tail->exponent);
}

bool tails_parse(const char *text, hankel_tail *low, hankel_tail *high)
{
    const char *comma = strchr(text, ',');
    if (!read_tail(text, comma ? ',' : '\0', low) ||
        !read_tail(comma ? comma + 1 : text, '\0', high)) {
        message_usage("--tails %s: expected LOW or LOW,HIGH, each one of zero, power, auto or an "
                      "exponent; LOW may also be origin",
                      text);
        return false;
    }
    if (high->kind != HANKEL_TAIL_ORIGIN)
        return true;
    high->kind = HANKEL_TAIL_ZERO;
    if (comma)
        message_usage("--tails %s: origin serves only the low end, which comes first", text);
    return !comma;
}

tail_word tails_word(hankel_tail tail)
{
    tail_word word = {"zero"};
    if (tail.kind == HANKEL_TAIL_EXPONENT)
        snprintf(word.text, sizeof word.text, "%.10g", tail.exponent + 0.0);
    for (size_t i = 0; i < WORDS; i++)
        if (words[i].kind == tail.kind)
            snprintf(word.text, sizeof word.text, "%s", words[i].word);
    return word;
}
