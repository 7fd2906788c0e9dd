/* The calls that take a plan and vectors. Each checks its arrays against the plan, so that no
 * argument can make the library read or write outside them. */
#include "python/core/core.h"

#include "api/front.h"

typedef struct {
    const hankel_plan *plan;
    vectors in, out;
} operands;

/* The library's function for the operands' type. */
#define FOR_TYPE(o, function) ((o).in.is_complex ? function##_complex : (function))

static bool take_input(PyObject *array, size_t length, vectors *in)
{
    if (!vectors_of(array, FOR_READING, in))
        return false;
    if (in->length != length)
        PyErr_SetString(PyExc_TypeError, "the vectors' length is not the plan's");
    return in->length == length;
}

static bool take_arrays(operands *o, PyObject *in, PyObject *out, vectors_use use, bool transposes)
{
    const size_t inputs = hankel_plan_inputs(o->plan);
    const size_t outputs = hankel_plan_outputs(o->plan);
    if (!take_input(in, transposes ? outputs : inputs, &o->in))
        return false;
    vectors wanted = o->in;
    wanted.length = transposes ? inputs : outputs;
    return vectors_like(out, use, wanted, &o->out);
}

typedef hankel_status mapping(const hankel_plan *plan, const double *in, double *out, size_t count);

static PyObject *map(PyObject *arguments, mapping *of_real, mapping *of_complex, bool transposes)
{
    operands o;
    PyObject *in, *out;
    if (!PyArg_ParseTuple(arguments, "O&OO", planning_plan_of, &o.plan, &in, &out) ||
        !take_arrays(&o, in, out, FOR_WRITING, transposes))
        return NULL;
    unlocked stretch;
    unlocked_begin(&stretch);
    const hankel_status status =
        (o.in.is_complex ? of_complex : of_real)(o.plan, o.in.values, o.out.values, o.in.count);
    return planning_succeeded(&stretch, status) ? Py_NewRef(Py_None) : NULL;
}

static PyObject *execute(PyObject *module, PyObject *arguments)
{
    (void)module;
    operands o;
    PyObject *in, *out;
    int judges = 0;
    if (!PyArg_ParseTuple(arguments, "O&OO|p", planning_plan_of, &o.plan, &in, &out, &judges) ||
        !take_arrays(&o, in, out, FOR_WRITING, false))
        return NULL;
    bool is_plain = true;
    unlocked stretch;
    unlocked_begin(&stretch);
    const hankel_status status = front_execute(o.plan, o.in.values, o.out.values, o.in.count,
                                               o.in.is_complex ? 2 : 1, judges ? &is_plain : NULL);
    return planning_succeeded(&stretch, status) ? PyBool_FromLong(!is_plain) : NULL;
}

static PyObject *transpose(PyObject *module, PyObject *arguments)
{
    (void)module;
    return map(arguments, hankel_execute_transpose, hankel_execute_transpose_complex, true);
}

static PyObject *estimate(PyObject *module, PyObject *arguments)
{
    (void)module;
    return map(arguments, hankel_estimate, hankel_estimate_complex, false);
}

static PyObject *deviation(PyObject *module, PyObject *arguments)
{
    (void)module;
    operands o;
    PyObject *in, *sigma_array, *out;
    vectors sigma;
    if (!PyArg_ParseTuple(arguments, "O&OOO", planning_plan_of, &o.plan, &in, &sigma_array, &out) ||
        !take_arrays(&o, in, out, FOR_WRITING, false) ||
        !vectors_like(sigma_array, FOR_READING, o.in, &sigma))
        return NULL;
    unlocked stretch;
    unlocked_begin(&stretch);
    const hankel_status status =
        FOR_TYPE(o, hankel_deviation)(o.plan, o.in.values, sigma.values, o.out.values, o.in.count);
    return planning_succeeded(&stretch, status) ? Py_NewRef(Py_None) : NULL;
}

static PyObject *matrix(PyObject *module, PyObject *arguments)
{
    (void)module;
    const hankel_plan *plan;
    PyObject *array;
    vectors rows;
    if (!PyArg_ParseTuple(arguments, "O&O", planning_plan_of, &plan, &array) ||
        !vectors_like(array, FOR_WRITING,
                      (vectors){NULL, hankel_plan_outputs(plan), hankel_plan_inputs(plan), false},
                      &rows))
        return NULL;
    unlocked stretch;
    unlocked_begin(&stretch);
    return planning_succeeded(&stretch, hankel_plan_matrix(plan, rows.values)) ? Py_NewRef(Py_None)
                                                                               : NULL;
}

static PyObject *coordinates(PyObject *module, PyObject *arguments)
{
    (void)module;
    const hankel_plan *plan;
    PyObject *array;
    vectors block;
    if (!PyArg_ParseTuple(arguments, "O&O", planning_plan_of, &plan, &array) ||
        !vectors_like(array, FOR_WRITING,
                      (vectors){NULL, 1, hankel_plan_outputs(plan) / front_orders(plan), false},
                      &block))
        return NULL;
    front_coordinates(plan, block.values);
    return Py_NewRef(Py_None);
}

static PyObject *is_complex(PyObject *module, PyObject *capsule)
{
    (void)module;
    const hankel_plan *plan;
    return planning_plan_of(capsule, &plan) ? PyBool_FromLong(front_plan_is_complex(plan)) : NULL;
}

/* Takes over `item`, which may be NULL. On failure it drops the list, and returns NULL. */
static PyObject *with_item(PyObject *list, size_t index, PyObject *item)
{
    if (item && PyList_SetItem(list, (Py_ssize_t)index, item) == 0)
        return list;
    Py_DECREF(list);
    return NULL;
}

/* The arguments of _notes.note_of. */
static PyObject *tuple_of(const hankel_advice *note)
{
    PyObject *cure = PyList_New((Py_ssize_t)note->cure_count);
    for (size_t i = 0; cure && i < note->cure_count; i++)
        cure = with_item(cure, i, Py_BuildValue("(ss)", note->cure[i].name, note->cure[i].value));
    return Py_BuildValue("(sndNs#s)", hankel_cause_name(note->cause), (Py_ssize_t)note->column,
                         note->share, cure, note->text, (Py_ssize_t)note->cure_at,
                         note->text + note->cure_at);
}

static PyObject *advise(PyObject *module, PyObject *arguments)
{
    (void)module;
    operands o;
    PyObject *in, *out, *bars;
    vectors deviation = {0};
    if (!PyArg_ParseTuple(arguments, "O&OOO", planning_plan_of, &o.plan, &in, &out, &bars) ||
        !take_arrays(&o, in, out, FOR_READING, false) ||
        (bars != Py_None && !vectors_like(bars, FOR_READING, o.out, &deviation)))
        return NULL;
    hankel_advice notes[HANKEL_MAX_NOTES];
    size_t count = 0;
    unlocked stretch;
    unlocked_begin(&stretch);
    const hankel_status status = FOR_TYPE(o, hankel_advise)(
        o.plan, o.in.values, o.out.values, deviation.values, o.in.count, notes, &count);
    PyObject *list = planning_succeeded(&stretch, status) ? PyList_New((Py_ssize_t)count) : NULL;
    for (size_t i = 0; list && i < count; i++)
        list = with_item(list, i, tuple_of(&notes[i]));
    return list;
}

static PyObject *tail_of(hankel_tail tail)
{
    return tail.kind == HANKEL_TAIL_EXPONENT ? PyFloat_FromDouble(tail.exponent + 0.0)
                                             : PyUnicode_FromString(tail_words[tail.kind]);
}

static PyObject *choose(PyObject *module, PyObject *arguments)
{
    (void)module;
    operands o;
    PyObject *in;
    if (!PyArg_ParseTuple(arguments, "O&O", planning_plan_of, &o.plan, &in) ||
        !take_input(in, hankel_plan_inputs(o.plan), &o.in))
        return NULL;
    const size_t count = o.in.count * front_orders(o.plan) * (o.in.is_complex ? 2 : 1);
    hankel_choice *choices = PyMem_Calloc(count, sizeof *choices);
    if (!choices)
        return PyErr_NoMemory();
    unlocked stretch;
    unlocked_begin(&stretch);
    const hankel_status status =
        FOR_TYPE(o, hankel_choose)(o.plan, o.in.values, o.in.count, choices);
    PyObject *list = planning_succeeded(&stretch, status) ? PyList_New((Py_ssize_t)count) : NULL;
    for (size_t i = 0; list && i < count; i++) {
        const hankel_choice *c = &choices[i];
        hankel_advice why;
        const bool is_refused =
            c->status != HANKEL_OK && hankel_choice_advice(o.plan, c, &why) == HANKEL_OK;
        list = with_item(list, i,
                         Py_BuildValue("(s(NN)N)", rule_words[c->rule], tail_of(c->low_tail),
                                       tail_of(c->high_tail),

                                       is_refused ? tuple_of(&why) : Py_NewRef(Py_None)));
    }
    PyMem_Free(choices);
    return list;
}

static PyObject *check(PyObject *module, PyObject *arguments)
{
    (void)module;
    operands o;
    PyObject *in, *out;
    Py_ssize_t rows;
    if (!PyArg_ParseTuple(arguments, "O&OOn", planning_plan_of, &o.plan, &in, &out, &rows) ||
        !take_arrays(&o, in, out, FOR_READING, false))
        return NULL;
    hankel_report report;
    unlocked stretch;
    unlocked_begin(&stretch);
    const hankel_status status = FOR_TYPE(o, hankel_check)(o.plan, o.in.values, o.out.values,
                                                           o.in.count, (size_t)rows, &report, NULL);
    if (!planning_succeeded(&stretch, status))
        return NULL;
    return Py_BuildValue("(Nddn)", PyBool_FromLong(report.passed), report.max_abs_error,
                         report.bound, (Py_ssize_t)report.rows_checked);
}

PyMethodDef executing_functions[] = {
    {"execute", execute, METH_VARARGS, NULL},
    {"transpose", transpose, METH_VARARGS, NULL},
    {"estimate", estimate, METH_VARARGS, NULL},
    {"deviation", deviation, METH_VARARGS, NULL},
    {"advise", advise, METH_VARARGS, NULL},
    {"choose", choose, METH_VARARGS, NULL},
    {"check", check, METH_VARARGS, NULL},
    {"matrix", matrix, METH_VARARGS, NULL},
    {"coordinates", coordinates, METH_VARARGS, NULL},
    {"is_complex", is_complex, METH_O, NULL},
    {NULL, NULL, 0, NULL},
};
