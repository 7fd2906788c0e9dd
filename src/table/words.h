/* The words for rules, tails and the causes of notes. api/options.c reads and writes options with
 * them; they are down here because notes and --explain need them too. */
#ifndef HANKEL_TABLE_WORDS_H
#define HANKEL_TABLE_WORDS_H

/* Each is indexed by its enumeration in hankel.h, and ends with NULL. "" is a value that has no
 * word. */
extern const char *const rule_words[];
extern const char *const tail_words[];
extern const char *const cause_words[];

/* For each rule, what --check tests if both sides summed directly: "" if the rule makes no such
 * sum, and NULL if it is a plain sum, which is then compared with itself. */
extern const char *const rule_checks[];

#endif
