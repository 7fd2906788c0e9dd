/* Advice in the words of hankel(1), which the command and hankel_note both use. */
#ifndef HANKEL_API_ADVICE_H
#define HANKEL_API_ADVICE_H

#include "hankel.h"

typedef struct {
    char cure[HANKEL_MAX_CURE * (sizeof(hankel_setting) + sizeof " -- ")];
    char text[sizeof(hankel_advice) + HANKEL_MAX_CURE * sizeof " -- "]; /* with the cure */
} spelt_advice;

spelt_advice advice_spell(const hankel_advice *advice);

#endif
