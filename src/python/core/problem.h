/* A hankel_problem, from a dict whose keys are the names of its fields. */
#ifndef HANKEL_PYTHON_CORE_PROBLEM_H
#define HANKEL_PYTHON_CORE_PROBLEM_H

#include "python/core/interpreter.h"

#include "hankel.h"

#include <stdbool.h>

/* The problem points into the dict's arrays. False with an exception set. */
bool problem_read(PyObject *fields, hankel_problem *problem);

#endif
