/* The words for rules, tails and the causes of notes. api/options.c reads and writes options with
 * them; they are down here because notes and --explain need them too. */
#ifndef HANKEL_TABLE_WORDS_H
#define HANKEL_TABLE_WORDS_H

/* Each is indexed by its enumeration in hankel.h, and ends with NULL. "" is a value that has no
 * word. */
extern const char *const rule_words[];
extern const char *const tail_words[];
extern const char *const cause_words[];

/* What the command says of a rule, indexed likewise. */
typedef struct {
    /* What --check tests if both sides summed directly: "" if the rule makes no such sum, and NULL
     * if it is a plain sum, which is then compared with itself. */
    const char *checked;
    /* NULL, or when it can stand in for the automatic choice on a logarithmic table with tails. */
    const char *stands_in;
} rule_remark;

extern const rule_remark rule_remarks[];

#endif
