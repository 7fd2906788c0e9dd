/* The notes of hankel_judge, collected over all the vectors of a call. */
#ifndef HANKEL_TABLE_ERROR_NOTES_H
#define HANKEL_TABLE_ERROR_NOTES_H

#include "hankel.h"

#include <stddef.h>

typedef struct {
    hankel_note *items; /* room for HANKEL_MAX_NOTES, in the order of their causes */
    size_t count;
} note_list;

/* An error is worth a note from this share of the result's peak. Users are promised one from a
 * thousandth: the margin is for two causes at once, and for a forecast that falls short. */
#define NOTE_SHARE 3e-4

/* Keeps the note, unless the list has one for that cause whose share is as large. `cure` may be "".
 */
void notes_add(note_list *notes, hankel_cause cause, size_t column, double share, const char *cure,
               const char *format, ...) __attribute__((format(printf, 6, 7)));

/* A few words in a sentence. */
typedef struct {
    char text[64];
} phrase;

/* "about 2% of its peak", or "more than its peak" */
phrase notes_share(double share);

/* A number with at most that many digits, and a decimal point whatever the host's locale. */
phrase notes_number(double value, int digits);

#endif
