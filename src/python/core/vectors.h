/* The memory of a NumPy array, as the library takes it. */
#ifndef HANKEL_PYTHON_CORE_VECTORS_H
#define HANKEL_PYTHON_CORE_VECTORS_H

#include "python/core/interpreter.h"

#include <stdbool.h>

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

#endif
