/* The words for rules, tails and the causes of notes. */
#include "table/words.h"

#include "hankel.h"

const char *const rule_words[] = {"spline", "linear", "trapezoid", "log", "auto", NULL};
const char *const tail_words[] = {"", "zero", "", "power", "origin", "auto", NULL};
const char *const cause_words[] = {"gap",          "baseline",   "slow-tail", "ringing", "coarse",
                                   "tails-chosen", "steps-over", "rows-lost", NULL};
