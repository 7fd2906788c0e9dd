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

static PyMethodDef own_functions[] = {
    {"set_main_thread", unlocked_set_main_thread, METH_O, NULL},
    {"pairs", pairs, METH_VARARGS, NULL},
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
