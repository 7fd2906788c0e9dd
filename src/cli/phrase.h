/* Part of a message, built piece by piece. */
#ifndef HANKEL_CLI_PHRASE_H
#define HANKEL_CLI_PHRASE_H

#include "cli/message.h"

#include <stddef.h>

/* Start from {0}. What does not fit is dropped. */
typedef struct {
    char text[IO_MESSAGE_SIZE];
    size_t length;
} phrase;

void phrase_add(phrase *words, const char *format, ...) PRINTF_LIKE(2);

/* Adds `separator` unless the phrase is empty. */
void phrase_part(phrase *words, const char *separator);

#endif
