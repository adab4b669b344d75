/* Converts between Godot's variants and Python's objects. Every function needs the GIL. */
#ifndef STEERING_VARIANTS_H
#define STEERING_VARIANTS_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "godot.h"

/* Takes what it needs from the module steering_bridge.embedded. Returns -1 with an exception. */
int variants_prepare(const Godot *godot, PyObject *embedded);

/* Returns a new reference, or NULL with an exception. */
PyObject *variant_to_python(const void *variant, int depth);

/* Fills a nil variant. Returns -1 with an exception, and then leaves the variant nil. */
int python_to_variant(PyObject *object, void *variant, int depth);

#endif
