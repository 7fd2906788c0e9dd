/* Keeps the worst note of each cause, and writes the numbers in them. */
#include "table/error/notes.h"

#include "table/words.h"

#include <ctype.h>
#include <float.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

hankel_advice *notes_add(note_list *notes, hankel_cause cause, size_t column, double share,
                         const char *format, ...)
{
    size_t place = 0;
    while (place < notes->count && notes->items[place].cause < cause)
        place++;
    hankel_advice *note = &notes->items[place];
    if (place == notes->count || note->cause != cause)
        memmove(note + 1, note, (notes->count++ - place) * sizeof *note);
    else if (note->share >= share)
        return NULL;
    *note = (hankel_advice){.cause = cause, .column = column, .share = share};
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(note->text, sizeof note->text, format, arguments);
    va_end(arguments);
    return note;
}

void notes_say(hankel_advice *note, const char *format, ...)
{
    if (!note)
        return;
    const size_t used = strlen(note->text);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(note->text + used, sizeof note->text - used, format, arguments);
    va_end(arguments);
}

void notes_cure(hankel_advice *note, const char *name, const char *value)
{
    if (!note || note->cure_count == HANKEL_MAX_CURE)
        return;
    hankel_setting *setting = &note->cure[note->cure_count++];
    (void)snprintf(setting->name, sizeof setting->name, "%s", name);
    (void)snprintf(setting->value, sizeof setting->value, "%s", value);
    note->cure_at = strlen(note->text);
}

phrase notes_number(double value, int digits)
{
    phrase printed;
    (void)snprintf(printed.text, sizeof printed.text, "%.*g", digits, value);
    phrase plain = {""};
    size_t length = 0;
    for (const char *c = printed.text; *c; c++) {
        if ((isascii(*c) && isalnum(*c)) || *c == '-' || *c == '+')
            plain.text[length++] = *c;
        else if (length > 0 && plain.text[length - 1] != '.')
            plain.text[length++] = '.';
    }
    return plain;
}

phrase notes_exact(double value)
{
    phrase printed;
    (void)snprintf(printed.text, sizeof printed.text, "%.*g", DBL_DIG, value);
    return notes_number(value, strtod(printed.text, NULL) == value ? DBL_DIG : DBL_DECIMAL_DIG);
}

phrase notes_tail(hankel_tail stated)
{
    if (stated.kind == HANKEL_TAIL_EXPONENT)
        return notes_exact(stated.exponent);
    phrase word;
    (void)snprintf(word.text, sizeof word.text, "%s", tail_words[stated.kind]);
    return word;
}

phrase notes_share(double share)
{
    phrase words = {"more than its peak"};
    if (share < 0.995) /* which would round to 100% */
        (void)snprintf(words.text, sizeof words.text, "%.16s%% of its peak",
                       notes_number(100.0 * share, share < 0.095 ? 1 : 2).text);
    return words;
}
