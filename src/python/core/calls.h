/* The functions of fasthankel._core. _core.pyi has their signatures and says what they do. */
#ifndef HANKEL_PYTHON_CORE_CALLS_H
#define HANKEL_PYTHON_CORE_CALLS_H

#include "python/core/unlocked.h"

#include "hankel.h"

/* In planning.c: those that take a problem, or describe a plan. */
extern PyMethodDef planning_functions[];

/* In executing.c: those that take a plan and vectors. */
extern PyMethodDef executing_functions[];

/* A converter for PyArg_ParseTuple's "O&", to a `const hankel_plan *`. */
int planning_plan_of(PyObject *capsule, void *plan);

/* Ends the stretch in which the library gave `status`. False with an exception set: a signal
 * handler's, MemoryError, or else ValueError with the library's sentence. */
bool planning_succeeded(unlocked *stretch, hankel_status status);

#endif
