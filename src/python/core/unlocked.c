/* A plan has one `cancel` for all the threads that execute it, so each thread keeps its own
 * stretch. */
#include "python/core/core.h"

static unsigned long main_thread; /* guarded by the interpreter's lock */
static _Thread_local unlocked *innermost;

PyObject *unlocked_set_main_thread(PyObject *module, PyObject *identity)
{
    (void)module;
    const unsigned long value = PyLong_AsUnsignedLong(identity);
    if (PyErr_Occurred())
        return NULL;
    main_thread = value;
    return Py_NewRef(Py_None);
}

void unlocked_begin(unlocked *stretch)
{
    *stretch =
        (unlocked){.outer = innermost, .sees_signals = PyThread_get_thread_ident() == main_thread};
    innermost = stretch;
    stretch->thread = PyEval_SaveThread();
}

bool unlocked_end(unlocked *stretch)
{
    PyEval_RestoreThread(stretch->thread);
    innermost = stretch->outer;
    return !PyErr_Occurred();
}

int unlocked_poll(void *unused)
{
    (void)unused;
    unlocked *stretch = innermost;
    if (!stretch || !stretch->sees_signals)
        return 0;
    /* The first poll comes as the call begins. Passing it over keeps a short call from waiting for
     * the lock twice. */
    if (!stretch->was_polled) {
        stretch->was_polled = true;
        return 0;
    }
    PyEval_RestoreThread(stretch->thread);
    const bool raised = PyErr_CheckSignals() != 0;
    stretch->thread = PyEval_SaveThread();
    return raised;
}
