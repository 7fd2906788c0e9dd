/* The text of hankel_plan_explain, collected line by line. */
#ifndef HANKEL_METHOD_EXPLANATION_H
#define HANKEL_METHOD_EXPLANATION_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    char *text;
    size_t capacity;
    size_t length; /* of the whole text, which may be more than fits */
    bool has_algorithm;
} explanation;

/* Each appends "name = value" and a newline. */
void explain_word(explanation *e, const char *name, const char *value);
void explain_count(explanation *e, const char *name, size_t value);
void explain_number(explanation *e, const char *name, double value);

/* Appends the key `algorithm`, unless the text has it: the outermost part of a plan speaks first.
 */
void explain_algorithm(explanation *e, const char *name);

#endif
