/* The fields that Python may set. A count that is out of range becomes one that the library
 * refuses, so that the message is the library's. */
#include "python/core/problem.h"

#include "python/core/unlocked.h"
#include "python/core/vectors.h"

#include <limits.h>
#include <string.h>

typedef enum { INTEGER, COUNT, REAL, LIST } field_kind;

typedef struct {
    const char *name;
    field_kind kind;
    size_t offset;
    size_t count_offset; /* of a LIST */
} field;

_Static_assert(sizeof(hankel_task) == sizeof(int), "an enum's field is set as an int");

#define PLACE(member) offsetof(hankel_problem, member)

static const field FIELDS[] = {
    {"task", INTEGER, PLACE(task), 0},
    {"method", INTEGER, PLACE(method), 0},
    {"size", COUNT, PLACE(size), 0},
    {"order", REAL, PLACE(order), 0},
    {"epsilon", REAL, PLACE(epsilon), 0},
    {"threads", INTEGER, PLACE(threads), 0},
    {"partitions", INTEGER, PLACE(partitions), 0},
    {"columns", COUNT, PLACE(columns), 0},
    {"scale", REAL, PLACE(scale), 0},
    {"points", LIST, PLACE(points), PLACE(point_count)},
    {"at", LIST, PLACE(at), PLACE(at_count)},
    {"shift", REAL, PLACE(shift), 0},
    {"roots_order", REAL, PLACE(roots_order), 0},
    {"radius", REAL, PLACE(radius), 0},
    {"dimension", REAL, PLACE(dimension), 0},
    {"convention", INTEGER, PLACE(convention), 0},
    {"rule", INTEGER, PLACE(rule), 0},
    {"power", REAL, PLACE(power), 0},
    {"taper", REAL, PLACE(taper), 0},
    {"subtract", REAL, PLACE(subtract), 0},
    {"subtract_last", INTEGER, PLACE(subtract_last), 0},
    {"lorch", INTEGER, PLACE(lorch), 0},
    {"low_tail", INTEGER, PLACE(low_tail.kind), 0},
    {"low_exponent", REAL, PLACE(low_tail.exponent), 0},
    {"high_tail", INTEGER, PLACE(high_tail.kind), 0},
    {"high_exponent", REAL, PLACE(high_tail.exponent), 0},
    {"output_power", REAL, PLACE(output_power), 0},
    {"add", REAL, PLACE(add), 0},
    {"executions", COUNT, PLACE(executions), 0},
    {"memory_limit", REAL, PLACE(memory_limit), 0},
    {"orders", LIST, PLACE(orders), PLACE(order_count)},
    {"paired", INTEGER, PLACE(paired), 0},
    {"phase", INTEGER, PLACE(phase), 0},
};

static Py_ssize_t clamped(PyObject *integer, Py_ssize_t least, Py_ssize_t most)
{
    const Py_ssize_t value = PyNumber_AsSsize_t(integer, NULL);
    return value < least ? least : value > most ? most : value;
}

static bool set_field(const field *f, PyObject *value, hankel_problem *problem)
{
    char *bytes = (char *)problem;
    vectors list;
    if (f->kind == INTEGER) {
        const int integer = (int)clamped(value, INT_MIN, INT_MAX);
        memcpy(bytes + f->offset, &integer, sizeof integer);
    } else if (f->kind == COUNT) {
        const size_t count = (size_t)clamped(value, 0, PY_SSIZE_T_MAX);
        memcpy(bytes + f->offset, &count, sizeof count);
    } else if (f->kind == REAL) {
        const double real = PyFloat_AsDouble(value);
        memcpy(bytes + f->offset, &real, sizeof real);
    } else if (vectors_single(value, FOR_READING, &list)) {
        memcpy(bytes + f->offset, &list.values, sizeof list.values);
        memcpy(bytes + f->count_offset, &list.length, sizeof list.length);
    }
    return !PyErr_Occurred();
}

static const field *field_named(PyObject *name)
{
    for (size_t i = 0; PyUnicode_Check(name) && i < sizeof FIELDS / sizeof *FIELDS; i++) {
        if (PyUnicode_CompareWithASCIIString(name, FIELDS[i].name) == 0)
            return &FIELDS[i];
    }
    PyErr_SetObject(PyExc_KeyError, name);
    return NULL;
}

bool problem_read(PyObject *fields, hankel_problem *problem)
{
    *problem = (hankel_problem)HANKEL_PROBLEM_INIT;
    problem->cancel = unlocked_poll;
    PyObject *name;
    PyObject *value;
    for (Py_ssize_t position = 0; PyDict_Next(fields, &position, &name, &value);) {
        const field *f = field_named(name);
        if (!f || !set_field(f, value, problem))
            return false;
    }
    return true;
}
