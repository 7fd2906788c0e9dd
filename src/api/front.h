/* What the library shares with its own front ends beside hankel.h: the table of options, and the
 * policy that the command and Python must agree on. */
#ifndef HANKEL_API_FRONT_H
#define HANKEL_API_FRONT_H

#include "hankel.h"
#include "table/words.h"

#include <stdbool.h>

/* ---- options.c */

typedef enum {
    TAKES_NUMBER, /* a double */
    TAKES_COUNT,  /* a size_t */
    TAKES_INT,    /* an int that is not negative */
    TAKES_FLAG,   /* an int, 0 or 1 */
    TAKES_WORD,   /* an enumeration */
    TAKES_TAILS,  /* low_tail and high_tail */
    TAKES_RANGE,  /* range_from and range_to */
    TAKES_ARRAY   /* and nothing else */
} option_kind;

/* The places are offsets in a hankel_problem; 0 is none. */
typedef struct {
    const char *name;
    option_kind kind;
    size_t place;
    const char *const *words; /* of an enumeration; or one word that may stand for a number, */
    size_t flag_place;        /* and sets this int */
    size_t array_place, count_place;
    const double *numbers; /* NULL, or the number that each word stands for */
} problem_option;

/* NULL if there is none. */
const problem_option *option_named(const char *name);

typedef struct {
    char text[160];
} option_values;

/* What it takes: "a finite number, or last". */
option_values option_expects(const problem_option *option);

/* ---- front.c */

/* HANKEL_PROBLEM_INIT with HANKEL_RULE_AUTO, which that released default cannot become. */
hankel_problem front_problem(void);

/* The memory_limit of plans that are kept by the dozen, as a batch keeps them: 32 MiB. It must not
 * depend on the machine, or shards would differ in their last bits. */
#define FRONT_BATCH_MEMORY_LIMIT 33554432.0

/* The bytes that a job may hope for: the machine's, or the cgroup's limit if that is less. */
double front_machine_memory(bool *is_cgroup);

/* As many vectors as orders pair off, and one vector serves all orders. False for any other count.
 */
bool front_pairs(size_t vectors, size_t orders, int *paired);

/* Lets several threads be in the plan's callbacks at once, so that one which waits there holds up
 * no other. For callbacks that are safe so; call it before the plan is shared. */
void front_let_callbacks_overlap(hankel_plan *plan);

/* Whether a real input has a complex result, as it does with the phase of an odd order. */
bool front_is_complex(const hankel_problem *problem);
bool front_plan_is_complex(const hankel_plan *plan);

/* Whether the result is infinite at k = 0, whatever the input. */
bool front_excludes_zero(const hankel_problem *problem);

/* The blocks in a plan's output: one for each order, at each point b of a product. */
size_t front_orders(const hankel_plan *plan);

/* The coordinates of one block. The means of bins are in the unit in which their edges were given.
 */
void front_coordinates(const hankel_plan *plan, double *coordinates);

/* The fault that no input could mend, or NULL; the arrays of points are not looked at. Sets the
 * index of the order to blame, or order_count if that would be all or none. */
const char *front_option_fault(const hankel_problem *problem, size_t *blamed);

/* ---- execute.c */

/* hankel_execute, on values of `parts` doubles. It sets *is_plain only if hankel_advise would have
 * no note, and takes hardly longer for that. */
hankel_status front_execute(const hankel_plan *plan, const double *in, double *out, size_t vectors,
                            size_t parts, bool *is_plain);

/* ---- grid.c */

/* The largest point of `at` that QDHT or IQDHT takes on this problem's grid; 0 if it has none. */
double front_grid_end(const hankel_problem *problem);

/* ---- advice.c */

typedef struct {
    char cure[HANKEL_MAX_CURE * (sizeof(hankel_setting) + sizeof " -- ")];
    char text[sizeof(hankel_advice) + HANKEL_MAX_CURE * sizeof " -- "]; /* with the cure */
} spelt_advice;

/* In the words of hankel(1), as the command and hankel_note have it. */
spelt_advice advice_spell(const hankel_advice *advice);

/* ---- panels.c */

enum { FRONT_PANEL_NODES = 48 };

typedef struct {
    const double *nodes; /* ascending: each panel's Chebyshev points, with both its ends */
    size_t count;
    double peak_share; /* this much of a vector's largest value is negligible */
} front_panels;

/* Each vector has values at all nodes, and `count` points of its own within the panels. A result is
 * NaN where its panel does not resolve the values. */
hankel_status front_interpolate(front_panels panels, const double *values, size_t vectors,
                                const double *points, size_t count, double *out);

#endif
