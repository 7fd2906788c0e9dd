/* A stretch of code that runs without the interpreter's lock, and that Ctrl-C can end. */
#ifndef HANKEL_PYTHON_CORE_UNLOCKED_H
#define HANKEL_PYTHON_CORE_UNLOCKED_H

#include "python/core/interpreter.h"

#include <stdbool.h>

typedef struct unlocked {
    struct unlocked *outer; /* a signal's handler may call the library too */
    PyThreadState *thread;
    bool sees_signals; /* Python runs handlers on its main thread only */
    bool was_polled;
} unlocked;

/* Takes threading.get_ident() of the main thread: at the start, and in the child of a fork. */
void unlocked_set_main_thread(unsigned long identity);

void unlocked_begin(unlocked *stretch);

/* False if a signal's handler has raised an exception, which is then set. */
bool unlocked_end(unlocked *stretch);

/* A hankel_cancel, which runs the handlers of signals that have arrived. */
int unlocked_poll(void *unused);

#endif
