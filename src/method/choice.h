/* Which method a sum gets. This is the one place where the methods' costs are compared. The choice
 * never depends on the threads. */
#ifndef HANKEL_METHOD_CHOICE_H
#define HANKEL_METHOD_CHOICE_H

#include "method/method.h"

/* As a method's `refusal` and `memory`, for whichever the sum may get. */
const char *choice_refusal(const sum_spec *spec, hankel_method wanted);
double choice_memory(const sum_spec *spec, hankel_method wanted);

/* A method, and its state or NULL. */
typedef struct {
    const method *how;
    void *state;
} chosen_method;

/* Chooses the method and creates its state, which is to be destroyed even after a failure. */
hankel_status choice_create(const bessel_sum *sum, hankel_method wanted, chosen_method *chosen);

#endif
