/* Reads a list twice: to count its orders, and then to write them out. */
#include "cli/options/orders.h"

#include "cli/options/number.h"
#include "numeric/memory.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A range reaches its end if it comes within this share of a step, as 0:0.3:0.1 does. */
#define END_SLACK 1e-9

enum { RANGE_NUMBERS = 3 };

typedef struct {
    double first, step;
    double count; /* a double, since a tiny step makes it any size */
} order_range;

/* Reads one item, and moves *text past it and its comma; to NULL after the last. Returns NULL or
 * the fault. */
static const char *read_range(const char **text, order_range *range)
{
    double numbers[RANGE_NUMBERS] = {0, 0, 1};
    size_t count = 0;
    char stop = ':';
    while (stop == ':') {
        stop = (*text)[strcspn(*text, ":,")];
        if (count == RANGE_NUMBERS || !number_real(text, stop, &numbers[count++]))
            return "expected a finite number; transform and sum also take 0,2,4 or A:B[:STEP]";
    }
    if (stop == '\0')
        *text = NULL;
    const double steps = count == 1 ? 0 : (numbers[1] - numbers[0]) / numbers[2];
    if (numbers[2] == 0 || steps < 0)
        return "the STEP of A:B[:STEP], which is 1 unless given, must lead from A to B";
    *range = (order_range){numbers[0], numbers[2], floor(steps + END_SLACK) + 1};
    return NULL;
}

/* The order that the user would have typed: 0.3, and not 3 times 0.1. */
static double order_at(const order_range *range, size_t index)
{
    const double order = range->first + (double)index * range->step;
    if (index == 0 || order == floor(order))
        return order;
    char text[sizeof "-1.2345678901234e-308"];
    snprintf(text, sizeof text, "%.14g", order);
    return fabs(order) < END_SLACK * fabs(range->step) ? 0 : strtod(text, NULL);
}

/* The orders go to `orders` unless that is NULL. */
static const char *read_list(const char *text, double *orders, double *count)
{
    *count = 0;
    while (text) {
        order_range range;
        const char *fault = read_range(&text, &range);
        if (fault)
            return fault;
        for (size_t i = 0; orders && i < (size_t)range.count; i++)
            *orders++ = order_at(&range, i);
        *count += range.count;
    }
    return NULL;
}

exit_status orders_take(const command_line *line, hankel_problem *problem, double **list)
{
    const char *text = line->given[OPTION_ORDER];
    if (!text)
        return STATUS_DONE;
    double count = 0;
    const char *fault = read_list(text, NULL, &count);
    if (fault)
        return USAGE_ERROR("--order %s: %s", text, fault);
    if (count > 1 && !(line->task->bit & TASKS_ANY_POINTS))
        return USAGE_ERROR("--order %s: %s takes one order; transform and sum take several", text,
                           line->task->name);
    if (count > HANKEL_MAX_ORDER_COUNT)
        return USAGE_ERROR("--order %s: that is %.15g orders, and the limit is %d", text, count,
                           HANKEL_MAX_ORDER_COUNT);
    if (count > 1) {
        problem->orders = *list = memory_doubles((size_t)count);
        problem->order_count = (size_t)count;
        if (!*list)
            return FAILURE("--order: not enough memory for %.0f orders", count);
    }
    read_list(text, count > 1 ? *list : &problem->order, &count);
    return STATUS_DONE;
}
