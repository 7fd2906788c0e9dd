/* The value of --order: a number, or a list of numbers and ranges such as 0,2,10:20:5. */
#ifndef HANKEL_CLI_OPTIONS_ORDERS_H
#define HANKEL_CLI_OPTIONS_ORDERS_H

#include "cli/options/command_line.h"
#include "hankel.h"

/* Sets the problem's order or, if there are several, its list, and *list to the same array. Release
 * that with free(). Says what is wrong, if anything is. */
exit_status orders_take(const command_line *line, hankel_problem *problem, double **list);

#endif
