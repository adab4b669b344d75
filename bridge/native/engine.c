#include "engine.h"

#include <stdio.h>

const Godot *engine;
Space spaces[2] = {{.axes = 2}, {.axes = 3}};

static const int64_t CLASS_EXISTS_HASH = 2619796661;

static const void *method_bind(const char *owner, const char *text, int64_t hash) {
    Value class_name, name;
    engine->string_name_new_with_utf8_chars(&class_name, owner);
    engine->string_name_new_with_utf8_chars(&name, text);
    const void *method = engine->classdb_get_method_bind(&class_name, &name, hash);
    destroy(engine, TYPE_STRING_NAME, &class_name);
    destroy(engine, TYPE_STRING_NAME, &name);
    if (!method && !PyErr_Occurred()) {
        PyErr_Format(PyExc_RuntimeError, "this Godot's %s.%s is not supported", owner, text);
    }
    return method;
}

/* An engine can be built without 3D or without physics. */
static int class_exists(const char *text) {
    const void *method = method_bind("ClassDB", "class_exists", CLASS_EXISTS_HASH);
    if (!method) return 0;
    Value name;
    const void *argument = &name;
    uint8_t exists = 0;
    engine->string_name_new_with_utf8_chars(&name, text);
    engine->object_method_bind_ptrcall(method, engine->class_db, &argument, &exists);
    destroy(engine, TYPE_STRING_NAME, &name);
    return exists;
}

static const void *find_method(const char *owner, int axes, const char *text, int64_t hash) {
    char whole[64];
    snprintf(whole, sizeof whole, axes ? "%s%dD" : "%s", owner, axes);
    return class_exists(whole) ? method_bind(whole, text, hash) : NULL;
}

int engine_prepare(const Godot *godot) {
    engine = godot;
    for (Space *space = spaces; space < spaces + 2; space++) {
#define FIND(owner, name, has_twin, flat, spatial) \
    space->name = find_method(owner, has_twin * space->axes, #name, space == spaces ? flat : spatial);
        ENGINE_METHODS(FIND)
#undef FIND
    }
    return PyErr_Occurred() ? -1 : 0;
}

int engine_offer(PyObject *functions, PyMethodDef *methods) {
    for (PyMethodDef *method = methods; method->ml_name; method++) {
        PyObject *function = PyCFunction_New(method, NULL);
        int failed = !function || PyDict_SetItemString(functions, method->ml_name, function);
        Py_XDECREF(function);
        if (failed) return -1;
    }
    return 0;
}
