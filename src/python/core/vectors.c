/* The stable ABI of 3.10 has no buffer protocol, so this reads NumPy's array interface. That needs
 * none of NumPy's headers, and ties the build to none of its versions. */
#include "python/core/core.h"

/* What the capsule `__array_struct__` holds: NumPy documents it as PyArrayInterface. */
typedef struct {
    int version;
    int dimensions;
    char kind;
    int item_bytes;
    int flags;
    Py_ssize_t *shape, *strides;
    void *data;
    PyObject *description;
} array_interface;

enum { INTERFACE_VERSION = 2 };
enum { C_ORDER = 0x1, ALIGNED = 0x100, NATIVE = 0x200, WRITABLE = 0x400 };

/* Set once. Looking up a name that is not interned would cost more than all else here. */
static PyObject *interface_name;

bool vectors_prepare(void)
{
    interface_name = PyUnicode_InternFromString("__array_struct__");
    return interface_name != NULL;
}

static bool refuse(void)
{
    PyErr_SetString(PyExc_TypeError,
                    "the array's type, shape or layout is not what the call takes");
    return false;
}

static bool describe(const array_interface *array, vectors_use use, vectors *found)
{
    const int needed = C_ORDER | ALIGNED | NATIVE | (use == FOR_WRITING ? WRITABLE : 0);
    const bool is_real = array->kind == 'f' && array->item_bytes == sizeof(double);
    const bool is_complex = array->kind == 'c' && array->item_bytes == 2 * sizeof(double);
    if (array->version != INTERFACE_VERSION || array->dimensions < 1 ||
        (array->flags & needed) != needed || !(is_real || is_complex))
        return refuse();
    const int last = array->dimensions - 1;
    *found = (vectors){array->data, 1, (size_t)array->shape[last], is_complex};
    for (int axis = 0; axis < last; axis++)
        found->count *= (size_t)array->shape[axis];
    return true;
}

bool vectors_of(PyObject *array, vectors_use use, vectors *found)
{
    PyObject *capsule = PyObject_GetAttr(array, interface_name);
    if (!capsule)
        return false;
    const array_interface *contents = PyCapsule_GetPointer(capsule, NULL);
    const bool taken = contents && describe(contents, use, found);
    Py_DECREF(capsule);
    return taken;
}

bool vectors_like(PyObject *array, vectors_use use, vectors wanted, vectors *found)
{
    if (!vectors_of(array, use, found))
        return false;
    const bool is_like = found->count == wanted.count && found->length == wanted.length &&
                         found->is_complex == wanted.is_complex;
    return is_like || refuse();
}

bool vectors_single(PyObject *array, vectors_use use, vectors *found)
{
    return vectors_of(array, use, found) && ((found->count == 1 && !found->is_complex) || refuse());
}
