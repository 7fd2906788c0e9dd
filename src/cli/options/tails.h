/* The value of --tails. */
#ifndef HANKEL_CLI_OPTIONS_TAILS_H
#define HANKEL_CLI_OPTIONS_TAILS_H

#include "hankel.h"

#include <stdbool.h>

/* Reads LOW or LOW,HIGH. False once it has said what is wrong. */
bool tails_parse(const char *text, hankel_tail *low, hankel_tail *high);

typedef struct {
    char text[sizeof "-1.234567891e+308"];
} tail_word;

/* How --tails spells it; an exponent to ten digits. */
tail_word tails_word(hankel_tail tail);

#endif
