#include "variants.h"

#include <string.h>

/* Stops the recursion if an array contains itself. */
#define MAX_DEPTH 32
/* How the engine identifies the signatures of its arrays' methods. */
#define SIZE_HASH 3173160232
#define RESIZE_HASH 848867239

/* One of Godot's array types. */
typedef struct {
    int type;
    const char *indexer;
    const char *formats; /* the buffer format letters of its numbers */
    Py_ssize_t number_size, columns;
    PyObject *dtype;
    Contents contents;
    void *(*at)(void *self, int64_t index);
    Method size, resize;
    Constructor create, copy;
    Destructor destroy;
    ToVariant to_variant;
} Kind;

#define KIND(type_, name, formats_, size_, columns_) \
    {.type = type_, .indexer = name "_operator_index", .formats = formats_, \
     .number_size = size_, .columns = columns_}

/* Vectors come first, so that a table of two or three columns is not taken for plain floats. */
static Kind packed[] = {
    KIND(TYPE_VECTOR2S, "packed_vector2_array", "f", 4, 2),
    KIND(TYPE_VECTOR3S, "packed_vector3_array", "f", 4, 3),
    KIND(TYPE_FLOAT32S, "packed_float32_array", "f", 4, 1),
    KIND(TYPE_FLOAT64S, "packed_float64_array", "d", 8, 1),
    KIND(TYPE_INT32S, "packed_int32_array", "il", 4, 1),
    KIND(TYPE_INT64S, "packed_int64_array", "ql", 8, 1),
    KIND(TYPE_BYTES, "packed_byte_array", "B?", 1, 1),
};
#define PACKED_END (packed + sizeof packed / sizeof *packed)
static Kind array = {.type = TYPE_ARRAY, .indexer = "array_operator_index_const"};

static const Godot *godot;
static PyObject *view_of, *simplify;

/* Lends a packed array's memory to NumPy. `share` is a copy-on-write reference to the array,
 * so a view that outlives the call stays valid. */
typedef struct {
    PyObject_HEAD
    const Kind *kind;
    Value share;
    void *memory;
    Py_ssize_t bytes;
} Loan;

static int loan_buffer(PyObject *self, Py_buffer *buffer, int flags) {
    Loan *loan = (Loan *)self;
    return PyBuffer_FillInfo(buffer, self, loan->memory, loan->bytes, 0, flags);
}

static void loan_free(PyObject *self) {
    Loan *loan = (Loan *)self;
    loan->kind->destroy(&loan->share);
    PyObject_Free(self);
}

static PyBufferProcs loan_procedures = {.bf_getbuffer = loan_buffer};
static PyTypeObject loan_type = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "steering_bridge.Loan",
    .tp_basicsize = sizeof(Loan),
    .tp_dealloc = loan_free,
    .tp_as_buffer = &loan_procedures,
    .tp_flags = Py_TPFLAGS_DEFAULT,
};

static Method find_method(int type, const char *text, int64_t hash) {
    Value name;
    godot->string_name_new_with_utf8_chars(&name, text);
    Method method = godot->variant_get_ptr_builtin_method(type, &name, hash);
    destroy(godot, TYPE_STRING_NAME, &name);
    return method;
}

static int prepare_kind(Kind *kind) {
    kind->contents = godot->variant_get_ptr_internal_getter(kind->type);
    kind->at = (void *(*)(void *, int64_t))godot->lookup(kind->indexer);
    kind->size = find_method(kind->type, "size", SIZE_HASH);
    kind->resize = find_method(kind->type, "resize", RESIZE_HASH);
    kind->create = godot->variant_get_ptr_constructor(kind->type, 0);
    kind->copy = godot->variant_get_ptr_constructor(kind->type, 1);
    kind->destroy = godot->variant_get_ptr_destructor(kind->type);
    kind->to_variant = godot->get_variant_from_type_constructor(kind->type);
    if (kind->at && kind->size && kind->resize) return 0;
    PyErr_SetString(PyExc_RuntimeError, "this version of Godot has arrays of an unknown kind");
    return -1;
}

int variants_prepare(const Godot *engine, PyObject *embedded) {
    godot = engine;
    if (PyType_Ready(&loan_type) || prepare_kind(&array)) return -1;
    for (Kind *kind = packed; kind < PACKED_END; kind++) {
        kind->dtype = PyObject_CallMethod(embedded, "element_type", "Cn", kind->formats[0],
                                          kind->columns);
        if (!kind->dtype || prepare_kind(kind)) return -1;
    }
    view_of = PyObject_GetAttrString(embedded, "view_of");
    simplify = view_of ? PyObject_GetAttrString(embedded, "simplify") : NULL;
    return simplify ? 0 : -1;
}

static int too_deep(int depth) {
    if (depth <= MAX_DEPTH) return 0;
    PyErr_Format(PyExc_ValueError, "arrays are nested more than %d deep", MAX_DEPTH);
    return 1;
}

static int64_t size_of(const Kind *kind, void *self) {
    int64_t size = 0;
    kind->size(self, NULL, &size, 0);
    return size;
}

/* Turns a String that the caller has made into a str, and destroys it. */
static PyObject *take_text(Value *text) {
    char *utf8 = to_utf8(godot, text);
    destroy(godot, TYPE_STRING, text);
    if (!utf8) return PyErr_NoMemory();
    PyObject *object = PyUnicode_DecodeUTF8(utf8, (Py_ssize_t)strlen(utf8), "replace");
    free(utf8);
    return object;
}

static PyObject *packed_to_python(const Kind *kind, void *self) {
    Loan *loan = PyObject_New(Loan, &loan_type);
    if (!loan) return NULL;
    int64_t size = size_of(kind, self);
    loan->kind = kind;
    loan->bytes = (Py_ssize_t)size * kind->number_size * kind->columns;
    /* Take the pointer first: once the array is shared, asking for it makes Godot copy. */
    loan->memory = size ? kind->at(self, 0) : &loan->share;
    kind->copy(&loan->share, (const void *[]){self});
    PyObject *view = PyObject_Vectorcall(view_of, (PyObject *[]){(PyObject *)loan, kind->dtype},
                                         2, NULL);
    Py_DECREF(loan);
    return view;
}

static PyObject *array_to_python(void *self, int depth) {
    if (too_deep(depth)) return NULL;
    Py_ssize_t size = (Py_ssize_t)size_of(&array, self);
    PyObject *list = PyList_New(size);
    for (Py_ssize_t i = 0; list && i < size; i++) {
        PyObject *item = variant_to_python(array.at(self, i), depth + 1);
        if (item) {
            PyList_SET_ITEM(list, i, item);
        } else {
            Py_CLEAR(list);
        }
    }
    return list;
}

PyObject *variant_to_python(const void *variant, int depth) {
    int type = godot->variant_get_type(variant);
    Value text;
    switch (type) {
    case TYPE_NIL:
        Py_RETURN_NONE;
    case TYPE_BOOL:
        return PyBool_FromLong(*(uint8_t *)godot->variant_get_ptr_internal_getter(type)(variant));
    case TYPE_INT:
        return PyLong_FromLongLong(
            *(int64_t *)godot->variant_get_ptr_internal_getter(type)(variant));
    case TYPE_FLOAT:
        return PyFloat_FromDouble(*(double *)godot->variant_get_ptr_internal_getter(type)(variant));
    case TYPE_STRING:
    case TYPE_STRING_NAME:
        godot->variant_stringify(variant, &text);
        return take_text(&text);
    case TYPE_ARRAY:
        return array_to_python(array.contents(variant), depth);
    }
    for (const Kind *kind = packed; kind < PACKED_END; kind++) {
        if (kind->type == type) return packed_to_python(kind, kind->contents(variant));
    }
    godot->variant_get_type_name(type, &text);
    PyObject *name = take_text(&text);
    if (name) PyErr_Format(PyExc_TypeError, "a value of type %U cannot be passed to Python", name);
    Py_XDECREF(name);
    return NULL;
}

/* Makes an array of this many elements, which the caller destroys unless this fails. */
static int create_sized(const Kind *kind, Value *self, int64_t size) {
    int64_t error = 0;
    kind->create(self, NULL);
    kind->resize(self, (const void *[]){&size}, &error, 1);
    if (!error) return 0;
    kind->destroy(self);
    PyErr_NoMemory();
    return -1;
}

static int sequence_to_variant(PyObject *sequence, void *variant, int depth) {
    /* A tuple cannot change while its items are converted. */
    PyObject *items = too_deep(depth) ? NULL : PySequence_Tuple(sequence);
    if (!items) return -1;
    Value self;
    int status = create_sized(&array, &self, PyTuple_GET_SIZE(items));
    if (!status) {
        for (Py_ssize_t i = 0; !status && i < PyTuple_GET_SIZE(items); i++) {
            status = python_to_variant(PyTuple_GET_ITEM(items, i), array.at(&self, i), depth + 1);
        }
        if (!status) array.to_variant(variant, &self);
        array.destroy(&self);
    }
    Py_DECREF(items);
    return status;
}

static const Kind *kind_of_buffer(const Py_buffer *buffer) {
    const char *format = buffer->format ? buffer->format : "B";
    if (!buffer->ndim || strlen(format) != 1) return NULL;
    for (const Kind *kind = packed; kind < PACKED_END; kind++) {
        int fits = kind->columns == 1 || (buffer->ndim == 2 && buffer->shape[1] == kind->columns);
        if (fits && buffer->itemsize == kind->number_size && strchr(kind->formats, *format)) {
            return kind;
        }
    }
    return NULL;
}

static int buffer_to_variant(const Kind *kind, Py_buffer *buffer, void *variant) {
    Value self;
    if (create_sized(kind, &self, buffer->len / kind->number_size / kind->columns)) return -1;
    int status = buffer->len ? PyBuffer_ToContiguous(kind->at(&self, 0), buffer, buffer->len, 'C')
                             : 0;
    if (!status) kind->to_variant(variant, &self);
    kind->destroy(&self);
    return status;
}

static int text_to_variant(PyObject *text, void *variant) {
    /* Godot drops one leading byte-order mark. Add one, so that the text keeps its own. */
    PyObject *utf8 = PyUnicode_AsEncodedString(text, "utf-8", "replace");
    PyObject *marked = utf8 ? PyBytes_FromString("\xEF\xBB\xBF") : NULL;
    PyBytes_ConcatAndDel(&marked, utf8);
    char *letters;
    /* Refuses a null character, at which Godot would cut the text short. */
    int status = marked ? PyBytes_AsStringAndSize(marked, &letters, NULL) : -1;
    if (!status) set_text(godot, variant, TYPE_STRING, letters);
    Py_XDECREF(marked);
    return status;
}

static int set_number(void *variant, int type, void *number) {
    if (PyErr_Occurred()) return -1;
    godot->get_variant_from_type_constructor(type)(variant, number);
    return 0;
}

int python_to_variant(PyObject *object, void *variant, int depth) {
    if (object == Py_None) return 0;
    if (PyBool_Check(object)) return set_number(variant, TYPE_BOOL, &(uint8_t){object == Py_True});
    if (PyLong_Check(object)) {
        return set_number(variant, TYPE_INT, &(int64_t){PyLong_AsLongLong(object)});
    }
    if (PyFloat_Check(object)) {
        return set_number(variant, TYPE_FLOAT, &(double){PyFloat_AsDouble(object)});
    }
    if (PyUnicode_Check(object)) return text_to_variant(object, variant);
    if (PyList_Check(object) || PyTuple_Check(object)) {
        return sequence_to_variant(object, variant, depth);
    }
    if (PyObject_CheckBuffer(object)) {
        Py_buffer buffer;
        if (PyObject_GetBuffer(object, &buffer, PyBUF_RECORDS_RO)) return -1;
        const Kind *kind = kind_of_buffer(&buffer);
        int status = kind ? buffer_to_variant(kind, &buffer, variant) : 0;
        PyBuffer_Release(&buffer);
        if (kind) return status;
    }
    PyObject *simpler = too_deep(depth) ? NULL : PyObject_CallOneArg(simplify, object);
    int status = simpler ? python_to_variant(simpler, variant, depth + 1) : -1;
    Py_XDECREF(simpler);
    return status;
}
