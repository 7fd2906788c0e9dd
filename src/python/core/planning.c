/* Problems and plans. A plan lives in a capsule, which destroys it. */
#include "python/core/calls.h"
#include "python/core/problem.h"
#include "python/core/vectors.h"

static const char CAPSULE_NAME[] = "fasthankel.plan";

typedef struct {
    hankel_plan *plan;
    size_t order_count;
} contents;

int planning_plan_of(PyObject *capsule, void *plan)
{
    const contents *found = PyCapsule_GetPointer(capsule, CAPSULE_NAME);
    *(const hankel_plan **)plan = found ? found->plan : NULL;
    return found != NULL;
}

size_t planning_order_count(PyObject *capsule)
{
    const contents *found = PyCapsule_GetPointer(capsule, CAPSULE_NAME);
    return found->order_count;
}

/* `fault`, unless it is NULL, says more than the status does. */
static bool succeeded(unlocked *stretch, hankel_status status, const char *fault)
{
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

static const char *fault_behind(hankel_status status, const hankel_problem *problem)
{
    const bool is_refused = status == HANKEL_INVALID || status == HANKEL_UNSUPPORTED;
    return is_refused ? hankel_problem_fault(problem) : NULL;
}

static void destroy_contents(contents *made)
{
    hankel_plan_destroy(made->plan);
    PyMem_Free(made);
}

static void destroy(PyObject *capsule)
{
    destroy_contents(PyCapsule_GetPointer(capsule, CAPSULE_NAME));
}

static PyObject *create(PyObject *module, PyObject *options)
{
    (void)module;
    hankel_problem problem;
    if (!problem_read(options, &problem))
        return NULL;
    contents *made = PyMem_Malloc(sizeof *made);
    if (!made)
        return PyErr_NoMemory();
    made->order_count = problem.order_count > 0 ? problem.order_count : 1;
    unlocked stretch;
    unlocked_begin(&stretch);
    const hankel_status status = hankel_plan_create(&made->plan, &problem);
    PyObject *capsule = succeeded(&stretch, status, fault_behind(status, &problem))
                            ? PyCapsule_New(made, CAPSULE_NAME, destroy)
                            : NULL;
    if (!capsule)
        destroy_contents(made);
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
    const char *fault = bytes > 0.0 ? NULL : hankel_problem_fault(&problem);
    if (!succeeded(&stretch, fault ? HANKEL_INVALID : HANKEL_OK, fault))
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
    if (!PyArg_ParseTuple(arguments, "OOO", &options, &r_array, &k_array) ||
        !problem_read(options, &problem) || !vectors_single(r_array, FOR_WRITING, &r) ||
        !vectors_like(k_array, FOR_WRITING, r, &k))
        return NULL;
    problem.size = r.length;
    unlocked stretch;
    unlocked_begin(&stretch);
    const hankel_status status = hankel_grid(&problem, r.values, k.values);
    return succeeded(&stretch, status, fault_behind(status, &problem)) ? Py_NewRef(Py_None) : NULL;
}

static PyObject *roots(PyObject *module, PyObject *arguments)
{
    (void)module;
    double order;
    PyObject *array;
    vectors out;
    if (!PyArg_ParseTuple(arguments, "dO", &order, &array) ||
        !vectors_single(array, FOR_WRITING, &out))
        return NULL;
    unlocked stretch;
    unlocked_begin(&stretch);
    const hankel_status status = hankel_roots(order, out.length, out.values);
    return planning_succeeded(&stretch, status) ? Py_NewRef(Py_None) : NULL;
}

PyMethodDef planning_functions[] = {
    {"create", create, METH_O, NULL},     {"memory", memory, METH_O, NULL},
    {"explain", explain, METH_O, NULL},   {"grid", grid, METH_VARARGS, NULL},
    {"roots", roots, METH_VARARGS, NULL}, {NULL, NULL, 0, NULL},
};
