/* What the files of fasthankel._core share. It comes before any other header, and holds Python.h to
 * the stable ABI of 3.10, so that one build serves every later Python. */
#ifndef HANKEL_PYTHON_CORE_CORE_H
#define HANKEL_PYTHON_CORE_CORE_H

#define Py_LIMITED_API 0x030A0000
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "hankel.h"

#include <stdbool.h>
#include <stddef.h>

/* ---- unlocked.c: a stretch of code that runs without the interpreter's lock, and that Ctrl-C can
 * end */

typedef struct unlocked {
    struct unlocked *outer; /* a signal's handler may call the library too */
    PyThreadState *thread;
    bool sees_signals; /* Python runs handlers on its main thread only */
    bool was_polled;
} unlocked;

/* Takes threading.get_ident() of the main thread: at the start, and in the child of a fork. */
PyObject *unlocked_set_main_thread(PyObject *module, PyObject *identity);

void unlocked_begin(unlocked *stretch);

/* False if a signal's handler has raised an exception, which is then set. */
bool unlocked_end(unlocked *stretch);

/* A hankel_cancel, which runs the handlers of signals that have arrived. */
int unlocked_poll(void *unused);

/* ---- vectors.c: the memory of a NumPy array, as the library takes it */

/* Vectors that lie one after another, along the array's last axis. They last as long as it does. */
typedef struct {
    double *values;
    size_t count, length;
    bool is_complex;
} vectors;

typedef enum { FOR_READING, FOR_WRITING } vectors_use;

/* Call it once, before the others. Like them, it returns false with an exception set. */
bool vectors_prepare(void);

/* The array must be float64 or complex128, native, aligned and in C order. */
bool vectors_of(PyObject *array, vectors_use use, vectors *found);

/* The same, where the count, the length and the type must be those of `wanted`. */
bool vectors_like(PyObject *array, vectors_use use, vectors wanted, vectors *found);

/* The same for one real vector. */
bool vectors_single(PyObject *array, vectors_use use, vectors *found);

/* ---- The module's functions. _core.pyi has their signatures and says what they do. */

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
