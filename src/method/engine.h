/* A Bessel sum, planned: its points, its tables and the method that suits it. Every task is built
 * on one or more of these. */
#ifndef HANKEL_METHOD_ENGINE_H
#define HANKEL_METHOD_ENGINE_H

#include "hankel.h"
#include "method/method.h"
#include "method/stored/matrix.h"

typedef struct engine engine;

/* The sum of a pattern with the problem's size or counts of points, order (made positive) and
 * settings. The caller may change any field before using it. */
sum_spec engine_spec(const hankel_problem *problem, sum_pattern pattern);

/* NULL, or why `wanted` does not cover the sum; then *status becomes HANKEL_UNSUPPORTED. */
const char *engine_refusal(const sum_spec *spec, hankel_method wanted, hankel_status *status);

/* An upper estimate of the bytes that an engine and one engine_apply allocate. */
double engine_memory(const sum_spec *spec, hankel_method wanted);

/* If pattern_is_given, `omega` and `r` are the points, ascending from 0 up, and the arrays behind
 * them must outlive the engine. The other patterns ignore both. */
hankel_status engine_create(engine **result, const sum_spec *spec, hankel_method wanted,
                            const points *omega, const points *r);
void engine_destroy(engine *e);

const bessel_sum *engine_sum(const engine *e);
const method *engine_method(const engine *e);

/* max(epsilon, the method's floor) */
double engine_tolerance(const engine *e);

/* Sets `vectors` outputs, one after another, from as many inputs. It fills the open stage of
 * progress (numeric/call.h), and may return HANKEL_CANCELLED. */
hankel_status engine_apply(const engine *e, const double *in, double *out, size_t vectors);

/* Adds to the outputs instead, and the vectors may lie further apart. */
hankel_status engine_add(const engine *e, vector_set v);

/* As engine_apply with the transposed matrix, so each input has `targets` values and each output
 * `sources`. Unless the matrix is symmetric, the first call plans a second sum, which may store
 * what the first has left of the memory limit. */
hankel_status engine_transpose(const engine *e, const double *in, double *out, size_t vectors);

/* The bytes that the engine stores within the memory limit, without those of its transpose. */
double engine_stored(const engine *e);

/* The whole matrix, if the engine stores it; else NULL. The engine's owner may change its entries.
 * That affects engine_apply, but not engine_reference. */
matrix *engine_matrix(engine *e);

/* As engine_apply, by direct summation, in the given rows only: each output has `count` values. */
hankel_status engine_reference(const engine *e, const double *in, size_t vectors,
                               const size_t *rows, size_t count, double *out);

void engine_explain(const engine *e, explanation *text);

/* ---- choice.c, which also has engine_refusal and engine_memory */

/* A method, and its state or NULL. */
typedef struct {
    const method *how;
    void *state;
} chosen_method;

/* Chooses the method and creates its state, which is to be destroyed even after a failure. */
hankel_status choice_create(const bessel_sum *sum, hankel_method wanted, chosen_method *chosen);

#endif
