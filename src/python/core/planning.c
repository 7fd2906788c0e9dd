/* Problems and plans. A problem comes as a dict, whose keys are names in the table of options and
 * whose values' types choose among the library's setters. A plan lives in a capsule, which
 * destroys it. */
#include "python/core/core.h"

#include "api/front.h"
#include "hankel.h"

#include <stdbool.h>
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

/* The problem points into the dict's arrays. False with an exception set. */
static bool problem_read(PyObject *options, hankel_problem *problem)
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

static const char CAPSULE_NAME[] = "fasthankel.plan";

int planning_plan_of(PyObject *capsule, void *plan)
{
    const hankel_plan **found = (const hankel_plan **)plan;
    *found = PyCapsule_GetPointer(capsule, CAPSULE_NAME);
    return *found != NULL;
}

/* `problem`, unless it is NULL, says more about a refusal than the status does. */
static bool succeeded(unlocked *stretch, hankel_status status, const hankel_problem *problem)
{
    const bool is_refused = problem && (status == HANKEL_INVALID || status == HANKEL_UNSUPPORTED);
    const char *fault = is_refused ? hankel_problem_fault(problem) : NULL;
    if (!unlocked_end(stretch))
        return false;
    if (status != HANKEL_OK)
        PyErr_SetString(status == HANKEL_NO_MEMORY ? PyExc_MemoryError : PyExc_ValueError,
                        fault ? fault : hankel_status_text(status));
    return status == HANKEL_OK;
}

bool planning_succeeded(unlocked *stretch, hankel_status status)
{
    return succeeded(stretch, status, NULL);
}

static void destroy(PyObject *capsule)
{
    hankel_plan_destroy(PyCapsule_GetPointer(capsule, CAPSULE_NAME));
}

static PyObject *create(PyObject *module, PyObject *options)
{
    (void)module;
    hankel_problem problem;
    if (!problem_read(options, &problem))
        return NULL;
    hankel_plan *made = NULL;
    unlocked stretch;
    unlocked_begin(&stretch);
    const hankel_status status = hankel_plan_create(&made, &problem);
    /* A signal's handler runs inside unlocked_poll, and may wait for a thread that uses the plan.
     */
    if (made)
        front_let_callbacks_overlap(made);
    PyObject *capsule =
        succeeded(&stretch, status, &problem) ? PyCapsule_New(made, CAPSULE_NAME, destroy) : NULL;
    if (!capsule)
        hankel_plan_destroy(made);
    return capsule;
}

static PyObject *memory(PyObject *module, PyObject *options)
{
    (void)module;
    hankel_problem problem;
    if (!problem_read(options, &problem))
        return NULL;
    unlocked stretch;
    unlocked_begin(&stretch);
    const double bytes = hankel_problem_memory(&problem);
    const bool is_refused = bytes <= 0.0 && hankel_problem_fault(&problem);
    if (!succeeded(&stretch, is_refused ? HANKEL_INVALID : HANKEL_OK, &problem))
        return NULL;
    return PyFloat_FromDouble(bytes);
}

static PyObject *explain(PyObject *module, PyObject *capsule)
{
    (void)module;
    const hankel_plan *plan;
    if (!planning_plan_of(capsule, &plan))
        return NULL;
    const size_t capacity = hankel_plan_explain(plan, NULL, 0) + 1;
    char *text = PyMem_Malloc(capacity);
    if (!text)
        return PyErr_NoMemory();
    hankel_plan_explain(plan, text, capacity);
    PyObject *string = PyUnicode_FromString(text);
    PyMem_Free(text);
    return string;
}

static PyObject *grid(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *options, *r_array, *k_array;
    hankel_problem problem;
    vectors r, k;
    int wants_weights = 0;
    if (!PyArg_ParseTuple(arguments, "OOO|p", &options, &r_array, &k_array, &wants_weights) ||
        !problem_read(options, &problem) || !vectors_single(r_array, FOR_WRITING, &r) ||
        !vectors_like(k_array, FOR_WRITING, r, &k))
        return NULL;
    problem.size = r.length;
    unlocked stretch;
    unlocked_begin(&stretch);
    const hankel_status status =
        (wants_weights ? hankel_grid_weights : hankel_grid)(&problem, r.values, k.values);
    return succeeded(&stretch, status, &problem) ? Py_NewRef(Py_None) : NULL;
}

static PyObject *grid_end(PyObject *module, PyObject *options)
{
    (void)module;
    hankel_problem problem;
    return problem_read(options, &problem) ? PyFloat_FromDouble(front_grid_end(&problem)) : NULL;
}

static PyObject *roots(PyObject *module, PyObject *arguments)
{
    (void)module;
    double order;
    PyObject *array;
    vectors out;
    int of_slope = 0;
    if (!PyArg_ParseTuple(arguments, "dO|p", &order, &array, &of_slope) ||
        !vectors_single(array, FOR_WRITING, &out))
        return NULL;
    unlocked stretch;
    unlocked_begin(&stretch);
    const hankel_status status =
        (of_slope ? hankel_slope_roots : hankel_roots)(order, out.length, out.values);
    return planning_succeeded(&stretch, status) ? Py_NewRef(Py_None) : NULL;
}

PyMethodDef planning_functions[] = {
    {"create", create, METH_O, NULL},
    {"memory", memory, METH_O, NULL},
    {"explain", explain, METH_O, NULL},
    {"grid", grid, METH_VARARGS, NULL},
    {"roots", roots, METH_VARARGS, NULL},
    {"grid_end", grid_end, METH_O, NULL},
    {NULL, NULL, 0, NULL},
};
