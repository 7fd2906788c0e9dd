/* The notes of hankel_advise, collected over all the vectors of a call. */
#ifndef HANKEL_TABLE_ERROR_NOTES_H
#define HANKEL_TABLE_ERROR_NOTES_H

#include "hankel.h"

#include <stdbool.h>
#include <stddef.h>

/* One real vector and its result, to be judged. */
typedef struct {
    const double *in, *out;
    const double *other_part; /* of a complex result, or NULL */
    const double *other_in;   /* that part of the input */
    double peak;              /* the result's largest modulus */
    double sign;              /* `out` is this times the task's result */
    size_t column;            /* that it is, or is a part of */
    bool is_imaginary;
    bool has_company; /* there are other vectors, which the same options must serve */
} note_case;

typedef struct {
    hankel_advice *items; /* room for HANKEL_MAX_NOTES, in the order of their causes */
    size_t count;
    size_t grid_size; /* that HANKEL_NOTE_STEPS_OVER advises; 0 if no grid serves */
} note_list;

/* An error is worth a note from this share of the result's peak. Users are promised one from a
 * thousandth: the margin is for two causes at once, and for a forecast that falls short. */
#define NOTE_SHARE 3e-4

/* Starts a note and returns it, or returns NULL if the list has one for that cause whose share is
 * as large. */
hankel_advice *notes_add(note_list *notes, hankel_cause cause, size_t column, double share,
                         const char *format, ...) __attribute__((format(printf, 5, 6)));

/* These two go on with a note, and do nothing to NULL. The first appends to its sentence. The
 * second adds an option to its cure, which belongs where the sentence has got to. */
void notes_say(hankel_advice *note, const char *format, ...) __attribute__((format(printf, 2, 3)));
void notes_cure(hankel_advice *note, const char *name, const char *value);

/* A few words in a sentence. */
typedef struct {
    char text[64];
} phrase;

/* "about 2% of its peak", or "more than its peak" */
phrase notes_share(double share);

/* A number with at most that many digits, and a decimal point whatever the host's locale. */
phrase notes_number(double value, int digits);

/* A tail as the option "tails" takes it: its word, or its exponent to the last digit. */
phrase notes_tail(hankel_tail stated);

/* With the fewer digits, of two counts, that read back as the value. */
phrase notes_exact(double value);

#endif
