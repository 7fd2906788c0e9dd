/* Numbers as they are typed in options and environment variables. */
#ifndef HANKEL_CLI_OPTIONS_NUMBER_H
#define HANKEL_CLI_OPTIONS_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

/* Each reads a number that ends at the character `stop`, which may be '\0', and moves *text past
 * a `stop` that is not. */

/* A finite real number. */
bool number_real(const char **text, char stop, double *value);

/* A whole number that is not negative: "1000" or "1e3". */
bool number_count(const char **text, char stop, size_t *value);

/* The same for the variable `name`; false if it is not set. */
bool number_from_environment(const char *name, size_t *value);

#endif
