/* The command's tasks: their names, what they read, and what their help says. */
#ifndef HANKEL_CLI_OPTIONS_TASKS_H
#define HANKEL_CLI_OPTIONS_TASKS_H

#include <stddef.h>

/* One bit a task, so that an option can list the tasks it serves. */
enum {
    TASK_DHT = 1 << 0,
    TASK_IDHT = 1 << 1,
    TASK_SCHLOMILCH = 1 << 2,
    TASK_FOURIER_BESSEL = 1 << 3,
    TASK_SUM = 1 << 4,
    TASK_QDHT = 1 << 5,
    TASK_IQDHT = 1 << 6,
    TASK_TRANSFORM = 1 << 7,
    TASK_ABEL = 1 << 8,
    TASK_IABEL = 1 << 9,
    TASK_GRID = 1 << 10,
    TASK_ROOTS = 1 << 11,

    TASKS_ALL = 2 * TASK_ROOTS - 1,         /* every bit up to the last task's */
    TASKS_LISTING = TASK_GRID | TASK_ROOTS, /* they read nothing */
    TASKS_READING = TASKS_ALL & ~TASKS_LISTING,
    TASKS_ABEL = TASK_ABEL | TASK_IABEL,
    TASKS_TABLE = TASK_TRANSFORM | TASKS_ABEL, /* they read samples of a function */
    TASKS_ANY_POINTS = TASK_SUM | TASKS_TABLE,
    TASKS_SIZED = TASKS_ALL & ~TASKS_ANY_POINTS,
    TASKS_QUASI = TASK_QDHT | TASK_IQDHT,
    TASKS_INVERSE = TASK_IDHT | TASK_IQDHT,
    TASKS_PHYSICAL = TASKS_QUASI | TASK_GRID | TASK_TRANSFORM
};

typedef struct {
    const char *coordinate, *value;
} axis_names;

typedef struct {
    const char *name;
    int bit;
    const char *formula; /* lines of the overview */
    const char *details; /* a paragraph of the task's own help */
    const char *example;
    axis_names input, output;
} task_info;

extern const task_info task_table[];
extern const size_t task_count;

/* NULL if there is no such task. */
const task_info *task_named(const char *name);

#endif
