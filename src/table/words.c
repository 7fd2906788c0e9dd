/* The words for rules, tails and the causes of notes. */
#include "table/words.h"

#include "hankel.h"

const char *const rule_words[] = {"spline", "linear", "trapezoid", "log", "auto", NULL};
const char *const tail_words[] = {"", "zero", "", "power", "origin", "auto", NULL};
const char *const cause_words[] = {"gap",          "baseline",   "slow-tail", "ringing", "coarse",
                                   "tails-chosen", "steps-over", "rows-lost", NULL};

const rule_remark rule_remarks[HANKEL_RULE_AUTO] = {
    [HANKEL_SPLINE] = {.checked =
                           "the nodes and the spline against a second quadrature with its own fit"},
    [HANKEL_LINEAR] = {.checked = "the nodes against a second quadrature"},
    [HANKEL_LOG] = {"", "f goes on or has decayed at both ends"}};
