/* fasthankel._core: hankel.h, one function for one, with exceptions in place of statuses. */
#include "python/core/core.h"

#include "api/front.h"

static PyObject *pairs(PyObject *module, PyObject *arguments)
{
    (void)module;
    Py_ssize_t count, orders;
    int paired = 0;
    if (!PyArg_ParseTuple(arguments, "nn", &count, &orders))
        return NULL;
    return PyBool_FromLong(front_pairs((size_t)count, (size_t)orders, &paired) && paired);
}

static PyObject *interpolate(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *arrays[4];
    vectors nodes, points, values, out;
    double share;
    if (!PyArg_ParseTuple(arguments, "OOOdO", &arrays[0], &arrays[1], &arrays[2], &share,
                          &arrays[3]) ||
        !vectors_single(arrays[0], FOR_READING, &nodes) ||
        !vectors_of(arrays[2], FOR_READING, &points) ||
        !vectors_like(arrays[1], FOR_READING, (vectors){NULL, points.count, nodes.length, false},
                      &values) ||
        !vectors_like(arrays[3], FOR_WRITING, points, &out))
        return NULL;
    if (points.is_complex || nodes.length == 0 || nodes.length % FRONT_PANEL_NODES != 0)
        return PyErr_Format(PyExc_TypeError, "points must be real, and nodes fill whole panels");
    const front_panels panels = {nodes.values, nodes.length / FRONT_PANEL_NODES, share};
    unlocked stretch;
    unlocked_begin(&stretch);
    const hankel_status status = front_interpolate(panels, values.values, values.count,
                                                   points.values, points.length, out.values);
    return planning_succeeded(&stretch, status) ? Py_NewRef(Py_None) : NULL;
}

static PyMethodDef own_functions[] = {
    {"set_main_thread", unlocked_set_main_thread, METH_O, NULL},
    {"pairs", pairs, METH_VARARGS, NULL},
    {"interpolate", interpolate, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "fasthankel._core", .m_size = -1,
                                 .m_methods = own_functions};

static bool fill(PyObject *module)
{
    bool is_cgroup;
    const double bytes = fmin(front_machine_memory(&is_cgroup), (double)(LONG_MAX / 2));
    return PyModule_AddStringConstant(module, "VERSION", hankel_version()) == 0 &&
           PyModule_AddIntConstant(module, "MACHINE_BYTES", (long)bytes) == 0 &&
           PyModule_AddIntConstant(module, "HAS_CGROUP_LIMIT", is_cgroup) == 0 &&
           PyModule_AddIntConstant(module, "DEFAULT_MEMORY_LIMIT",
                                   (long)HANKEL_DEFAULT_MEMORY_LIMIT) == 0 &&
           PyModule_AddIntMacro(module, HANKEL_MIN_ESTIMATE_ROWS) == 0 &&
           PyModule_AddIntConstant(module, "PANEL_NODES", FRONT_PANEL_NODES) == 0 &&
           PyModule_AddFunctions(module, planning_functions) == 0 &&
           PyModule_AddFunctions(module, executing_functions) == 0;
}

PyMODINIT_FUNC PyInit__core(void)
{
    PyObject *module = vectors_prepare() ? PyModule_Create(&definition) : NULL;
    if (module && !fill(module))
        Py_CLEAR(module);
    return module;
}
