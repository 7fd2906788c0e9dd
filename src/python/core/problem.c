/* Sets each of a dict's options through the library's setters, which its type chooses among. */
#include "python/core/problem.h"

#include "api/front.h"
#include "python/core/unlocked.h"
#include "python/core/vectors.h"

#include <string.h>

/* False if the option does not take the value, perhaps with an exception set. */
static bool set(hankel_problem *problem, const problem_option *option, PyObject *value)
{
    if (PyUnicode_Check(value)) { /* "1" is no number in Python */
        const char *text = PyUnicode_AsUTF8AndSize(value, NULL);
        return text &&
               (option->words ? !option->flag_place || strcmp(text, *option->words) == 0
                              : option->kind == TAKES_RANGE) &&
               hankel_problem_set(problem, option->name, text) == HANKEL_OK;
    }
    if (PyFloat_Check(value) || PyLong_Check(value)) { /* tails=True is not the exponent 1 */
        const double number = PyFloat_AsDouble(value);
        return !PyErr_Occurred() && (option->kind == TAKES_FLAG || !PyBool_Check(value)) &&
               hankel_problem_set_number(problem, option->name, number) == HANKEL_OK;
    }
    vectors list;
    return vectors_single(value, FOR_READING, &list) &&
           hankel_problem_set_array(problem, option->name, list.values, list.length) == HANKEL_OK;
}

bool problem_read(PyObject *options, hankel_problem *problem)
{
    *problem = front_problem();
    problem->cancel = unlocked_poll;
    PyObject *name;
    PyObject *value;
    for (Py_ssize_t position = 0; PyDict_Next(options, &position, &name, &value);) {
        const problem_option *option = option_named(PyUnicode_AsUTF8AndSize(name, NULL));
        if (!option) {
            PyErr_SetObject(PyExc_KeyError, name);
            return false;
        }
        if (!set(problem, option, value)) {
            PyErr_Clear();
            PyErr_Format(PyExc_ValueError, "%s=%R: expected %s", option->name, value,
                         option_expects(option).text);
            return false;
        }
    }
    return true;
}
