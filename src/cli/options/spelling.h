/* Finds the word that a misspelt one was meant to be. */
#ifndef HANKEL_CLI_OPTIONS_SPELLING_H
#define HANKEL_CLI_OPTIONS_SPELLING_H

#include <stddef.h>

typedef struct {
    const char *word; /* as it was typed */
    size_t length;
    const char *nearest; /* of those offered; NULL while none is near enough */
    size_t slips;        /* between the two */
} spelling;

/* For the first `length` bytes of `word`. */
spelling spelling_start(const char *word, size_t length);

/* Of candidates that are equally near, the first stays. */
void spelling_offer(spelling *search, const char *candidate);

#endif
