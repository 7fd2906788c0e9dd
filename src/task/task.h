/* What a task is: a linear map between real vectors, built on Bessel sums. api/execute.c and
 * api/check.c do what all tasks share: the common options and complex data. For a task without
 * units they also apply `scale`, and bring each input's largest value within 2^-200 .. 2^200. */
#ifndef HANKEL_TASK_TASK_H
#define HANKEL_TASK_TASK_H

#include "bessel/range.h"
#include "method/explanation.h"
#include "numeric/scaled.h"
#include "table/error/notes.h"

#include <stdbool.h>
#include <stddef.h>

/* A task's state starts with this. */
typedef struct {
    size_t inputs, outputs;
    hankel_method method; /* that runs */
    double tolerance;     /* max(epsilon, that method's floor) */
    /* Constants that api/ takes from an input's real part, and adds to a result's. */
    double subtracted, added;
} task_state;

/* A complex vector is two real ones. */
enum { TASK_MOST_PARTS = 2 };

/* One vector's result, held against direct summation. Row rows[i] passes if the modulus of its
 * error is at most tolerance * l1_norm * weights[i]. */
typedef struct {
    const double *in, *out; /* `parts` real vectors each: 1, or 2 for real and imaginary parts */
    size_t parts;
    const size_t *rows; /* ascending */
    size_t count;

    double *errors;  /* result: `parts` vectors of `count` differences */
    double *weights; /* result: `count` values, which start as 1 */
    double l1_norm;  /* result */
    int exponent;    /* result, which starts as 0: the errors and the norm are times 2^exponent */
} task_audit;

/* Is given one output's row of a matrix, which it may overwrite. Several threads may call it at
 * once. Any status but HANKEL_OK ends the work. */
typedef hankel_status row_taker(const void *context, size_t output, double *row);

/* Each problem passed in has all its fields, and the common ones are in range: task, method,
 * epsilon, threads (at least 1), partitions, columns and executions (at least 1), memory_limit and
 * scale. */
typedef struct {
    /* Whether the result depends on the units of r and k. Their powers may leave a double's range
     * and be brought back by the input or the scale, so such a task takes inputs of any size and
     * applies the scale itself. */
    bool has_units;
    size_t state_bytes;

    /* NULL, or a sentence on what is wrong. *status starts as HANKEL_INVALID. The functions below
     * see only problems that passed. */
    const char *(*fault)(const hankel_problem *problem, hankel_status *status);
    double (*memory)(const hankel_problem *problem);
    /* Fills in a state of `state_bytes` zeros, which is to be destroyed even after a failure. */
    hankel_status (*create)(const hankel_problem *problem, task_state *state);
    hankel_status (*apply)(const task_state *state, const double *in, double *out, size_t vectors);
    /* The transpose of `apply`, or HANKEL_NOT_LINEAR. */
    hankel_status (*transpose)(const task_state *state, const double *in, double *out,
                               size_t vectors);
    /* NULL, or a quicker way to each row of the matrix than unit vectors. It fails as `transpose`
     * does. */
    hankel_status (*rows)(const task_state *state, row_taker *take, const void *context);
    hankel_status (*audit)(const task_state *state, task_audit *audit);
    void (*coordinates)(const task_state *state, double *coordinates);
    void (*explain)(const task_state *state, explanation *text);
    void (*destroy)(task_state *state);

    /* For tasks that take a table; the others leave these NULL. Each does for one real vector what
     * the function of its name in hankel.h does. */
    hankel_status (*judge)(const task_state *state, const note_case *seen, note_list *notes);
    hankel_status (*choose)(const task_state *state, const double *in, hankel_choice *choice);
    hankel_status (*estimate)(const task_state *state, const double *in, double *out);
    hankel_status (*deviation)(const task_state *state, const double *in, const double *sigma,
                               double *out);
    /* Marks those of many real vectors that are worth judging, as table/error/screen.h does. */
    hankel_status (*screen)(const task_state *state, const double *in, const double *peaks,
                            size_t vectors, bool *picked);
    /* NULL, or a test that costs nothing beside `apply`: true only if `judge` has no note on this
     * finite vector and its result. Each value is `parts` doubles, as in the caller's arrays. */
    bool (*is_plain)(const task_state *state, const double *in, const double *out, size_t parts);

    /* For tasks that take a list of orders; the others leave these NULL. The first is as `fault`,
     * but looks at the order and the other options alone, not at the points, and takes no time.
     * Any task that needs points has it. */
    const char *(*order_fault)(const hankel_problem *problem, hankel_status *status);
    /* Sets *state for a problem without arrays, which differs from base's in its order, executions
     * and memory_limit. It borrows from `base` what does not depend on those. *state is NULL or an
     * earlier result, which it replaces, and from which a nearby order may follow quickly. Unless
     * it `computes`, it serves `choose` alone. Release it with `forget`, whatever the status. */
    hankel_status (*derive)(const task_state *base, const hankel_problem *problem, bool computes,
                            task_state **state);
    /* NULL, or the most that such a state holds between calls, beside what it stores within the
     * memory limit. */
    double (*derived_memory)(const hankel_problem *problem);
    void (*forget)(task_state *state);
} task;

extern const task task_series; /* DHT, SCHLOMILCH, FOURIER_BESSEL */
extern const task task_sum;
extern const task task_idht;
extern const task task_qdht; /* QDHT, IQDHT */
extern const task task_transform;
extern const task task_abel; /* ABEL, IABEL */

/* The work of api/grid.c, with the checks of the arguments. */
hankel_status task_roots(double order, hankel_boundary boundary, size_t count, double *roots);
hankel_status task_grid(const hankel_problem *problem, double *r, double *k);
hankel_status task_grid_weights(const hankel_problem *problem, double *r, double *k);

/* As front_grid_end. */
double task_grid_end(const hankel_problem *problem);

/* NULL if there is no such task. */
const task *task_of(hankel_task which);

/* Plans a problem that has passed the task's `fault`. After a failure *state is NULL. */
hankel_status task_create(const task *kind, const hankel_problem *problem, task_state **state);

/* The sum of moduli of a vector held as `parts` real vectors of `length`. */
double task_l1_norm(const double *values, size_t length, size_t parts);

/* Completes the audit of an unweighted sum, whose `errors` hold the direct values. */
void task_compare(const task_state *state, task_audit *audit);

/* Completes the audit of a task with units. Its errors so far are in multiples of `unit`; `norm` is
 * the new l1_norm. A result that underflows has no relative accuracy, so the norm is raised to
 * `least_norm`, which stands for results of DBL_MIN. */
void task_audit_restate(task_audit *audit, scaled unit, scaled norm, scaled least_norm);

/* NULL if 1 <= size <= HANKEL_MAX_SIZE; else the fault. */
const char *task_size_fault(size_t size);

/* Copies a caller's problem, giving the fields past its struct_size their defaults, and returns
 * NULL or the fault in its common fields. */
const char *task_complete_problem(const hankel_problem *given, hankel_problem *problem);

#endif
