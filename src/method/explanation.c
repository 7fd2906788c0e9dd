/* The text of hankel_plan_explain. */
#include "method/explanation.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { NUMBER_LENGTH = 32 }; /* holds the 20 digits of SIZE_MAX */

void explain_word(explanation *e, const char *name, const char *value)
{
    const size_t room = e->length < e->capacity ? e->capacity - e->length : 0;
    const int length = snprintf(room ? e->text + e->length : NULL, room, "%s = %s\n", name, value);
    e->length += length > 0 ? (size_t)length : 0;
}

void explain_count(explanation *e, const char *name, size_t value)
{
    char text[NUMBER_LENGTH];
    (void)snprintf(text, sizeof text, "%zu", value);
    explain_word(e, name, text);
}

void explain_number(explanation *e, const char *name, double value)
{
    char text[NUMBER_LENGTH];
    (void)snprintf(text, sizeof text, "%.6g", value);
    /* The host's locale may have another decimal point, of one byte or more. */
    char *point = text + strspn(text, "-0123456789");
    if (isfinite(value) && *point != '\0' && *point != 'e') {
        const char *decimals = point + strcspn(point, "0123456789");
        memmove(point + 1, decimals, strlen(decimals) + 1);
        *point = '.';
    }
    explain_word(e, name, text);
}

void explain_algorithm(explanation *e, const char *name)
{
    if (!e->has_algorithm)
        explain_word(e, "algorithm", name);
    e->has_algorithm = true;
}
