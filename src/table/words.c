/* The words for rules, tails and the causes of notes. */
#include "table/words.h"

#include <stddef.h>

const char *const rule_words[] = {"spline", "linear", "trapezoid", "log", "auto", NULL};
const char *const tail_words[] = {"none", "zero", "", "power", "origin", "auto", NULL};
const char *const cause_words[] = {"gap",       "baseline",     "slow-tail",  "ringing",
                                   "coarse",    "tails-chosen", "steps-over", "rows-lost",
                                   "truncated", "aliased",      "kernel",     NULL};

const char *const rule_checks[] = {
    "the nodes and the spline against a second quadrature with its own fit",
    "the nodes against a second quadrature", NULL, ""};
