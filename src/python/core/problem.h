/* A hankel_problem, from a dict whose keys are names in the table of options. */
#ifndef HANKEL_PYTHON_CORE_PROBLEM_H
#define HANKEL_PYTHON_CORE_PROBLEM_H

#include "python/core/interpreter.h"

#include "hankel.h"

#include <stdbool.h>

/* The problem points into the dict's arrays. False with an exception set. */
bool problem_read(PyObject *options, hankel_problem *problem);

#endif
