/* Evenly and logarithmically spaced points: those of --at, and those that suit a table. */
#ifndef HANKEL_CLI_OPTIONS_POINT_RANGE_H
#define HANKEL_CLI_OPTIONS_POINT_RANGE_H

#include "cli/message.h"
#include "hankel.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double first, last;
    size_t count;
    bool logarithmic;
    const char *list; /* if not NULL, the points are these instead: "0,1,2.5" */
} point_range;

/* Reads lin:A:B:COUNT, log:A:B:COUNT, or a list of numbers that is not also a file's name. A file
 * leaves a count of 0. Says what is wrong with that option, if anything is. */
exit_status point_range_parse(const char *option, const char *spec, point_range *range);

/* The range's points, with its ends exact; NULL if memory is short. Release with free(). */
double *point_range_generate(const point_range *range);

/* The least and the greatest of `count` points in any order, and whether they are spread by ratio
 * rather than by difference. If they are, `first` is the least that is above zero. */
point_range point_range_survey(const double *points, size_t count);

/* The frequencies that a table resolves whose `rows` hold at least two different points. */
point_range point_range_reciprocal(point_range rows, hankel_convention convention);

#endif
