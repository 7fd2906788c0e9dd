/* fasthankel._core: hankel.h, one function for one, with exceptions in place of statuses. */
#include "python/core/calls.h"
#include "python/core/vectors.h"

#define NAMED(name) #name, HANKEL_##name

static const struct {
    const char *name;
    int value;
} CONSTANTS[] = {
    {NAMED(LOW_TAIL_DIVERGES)},
    {NAMED(HIGH_TAIL_DIVERGES)},
    {NAMED(DHT)},
    {NAMED(IDHT)},
    {NAMED(SCHLOMILCH)},
    {NAMED(FOURIER_BESSEL)},
    {NAMED(SUM)},
    {NAMED(QDHT)},
    {NAMED(IQDHT)},
    {NAMED(TRANSFORM)},
    {NAMED(AUTO)},
    {NAMED(MULTILEVEL)},
    {NAMED(TOWNSEND)},
    {NAMED(DIRECT)},
    {NAMED(ANGULAR)},
    {NAMED(CYCLES)},
    {NAMED(FOURIER)},
    {NAMED(INVERSE_FOURIER)},
    {NAMED(SPLINE)},
    {NAMED(LINEAR)},
    {NAMED(TRAPEZOID)},
    {NAMED(LOG)},
    {NAMED(RULE_AUTO)},
    {NAMED(TAIL_UNSTATED)},
    {NAMED(TAIL_ZERO)},
    {NAMED(TAIL_EXPONENT)},
    {NAMED(TAIL_POWER)},
    {NAMED(TAIL_ORIGIN)},
    {NAMED(TAIL_AUTO)},
};

static PyObject *set_main_thread(PyObject *module, PyObject *identity)
{
    (void)module;
    const unsigned long value = PyLong_AsUnsignedLong(identity);
    if (PyErr_Occurred())
        return NULL;
    unlocked_set_main_thread(value);
    return Py_NewRef(Py_None);
}

static PyMethodDef own_functions[] = {
    {"set_main_thread", set_main_thread, METH_O, NULL},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "fasthankel._core", .m_size = -1,
                                 .m_methods = own_functions};

static bool fill(PyObject *module)
{
    for (size_t i = 0; i < sizeof CONSTANTS / sizeof *CONSTANTS; i++) {
        if (PyModule_AddIntConstant(module, CONSTANTS[i].name, CONSTANTS[i].value) != 0)
            return false;
    }
    return PyModule_AddStringConstant(module, "VERSION", hankel_version()) == 0 &&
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
