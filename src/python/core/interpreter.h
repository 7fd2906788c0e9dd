/* Python.h, held to the stable ABI of 3.10, so that one build serves every later Python. It comes
 * before any other header. */
#ifndef HANKEL_PYTHON_CORE_INTERPRETER_H
#define HANKEL_PYTHON_CORE_INTERPRETER_H

#define Py_LIMITED_API 0x030A0000
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#endif
