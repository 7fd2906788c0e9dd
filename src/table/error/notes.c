/* Keeps the worst note of each cause, and writes the numbers in them. */
#include "table/error/notes.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void notes_add(note_list *notes, hankel_cause cause, size_t column, double share, const char *cure,
               const char *format, ...)
{
    size_t place = 0;
    while (place < notes->count && notes->items[place].cause < cause)
        place++;
    hankel_note *note = &notes->items[place];
    if (place == notes->count || note->cause != cause)
        memmove(note + 1, note, (notes->count++ - place) * sizeof *note);
    else if (note->share >= share)
        return;
    *note = (hankel_note){.cause = cause, .column = column, .share = share};
    (void)snprintf(note->cure, sizeof note->cure, "%s", cure);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(note->text, sizeof note->text, format, arguments);
    va_end(arguments);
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

phrase notes_share(double share)
{
    phrase words = {"more than its peak"};
    if (share < 0.995) /* which would round to 100% */
        (void)snprintf(words.text, sizeof words.text, "%.16s%% of its peak",
                       notes_number(100.0 * share, share < 0.095 ? 1 : 2).text);
    return words;
}
