/* Reads typed numbers. The program never leaves the C locale, so strtod takes a decimal point. */
#include "cli/options/number.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

bool number_real(const char **text, char stop, double *value)
{
    char *end = NULL;
    *value = strtod(*text, &end);
    if (end == *text || *end != stop || !isfinite(*value))
        return false;
    *text = stop ? end + 1 : end;
    return true;
}

bool number_count(const char **text, char stop, size_t *value)
{
    /* Counts past 2^53 are rounded, but every limit lies far below that. */
    double real = 0;
    if (!number_real(text, stop, &real) || real < 0 || real != floor(real) ||
        real >= (double)SIZE_MAX)
        return false;
    *value = (size_t)real;
    return true;
}

bool number_from_environment(const char *name, size_t *value)
{
    const char *text = getenv(name);
    return text && number_count(&text, '\0', value);
}
