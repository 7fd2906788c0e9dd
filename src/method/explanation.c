/* The text of hankel_plan_explain. */
#include "method/explanation.h"

#include <stdio.h>

enum { NUMBER_LENGTH = 32 };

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
    explain_word(e, name, text);
}
