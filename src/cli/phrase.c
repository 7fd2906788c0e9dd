/* Appends to a phrase. */
#include "cli/phrase.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void phrase_add(phrase *words, const char *format, ...)
{
    char *end = words->text + words->length;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(end, sizeof words->text - words->length, format, arguments);
    va_end(arguments);
    words->length += strlen(end);
}

void phrase_part(phrase *words, const char *separator)
{
    if (words->length > 0)
        phrase_add(words, "%s", separator);
}
