#include "stage.h"

#include <math.h>

/* How the engine identifies the signatures of Node2D's methods. */
#define GET_POSITION_HASH 3341600327
#define SET_POSITION_HASH 743155724
#define SET_ROTATION_HASH 373806689

typedef struct {
    float x, y;
} Vector;

typedef struct {
    Vector position, velocity, facing;
} Pose;

typedef struct {
    Vector x, y, origin;
} Frame;

static const Godot *godot;
static const void *get_position, *set_position, *set_rotation;

static Py_ssize_t count_of(const Py_buffer *buffer, size_t size) {
    return buffer->len / (Py_ssize_t)size;
}

/* Returns NULL for an empty slot, and for a node that has been freed. */
static void *node_at(const Py_buffer *ids, Py_ssize_t slot) {
    uint64_t id = ((const uint64_t *)ids->buf)[slot];
    return id ? godot->object_get_instance_from_id(id) : NULL;
}

static Vector turned(const Frame *frame, Vector vector) {
    return (Vector){frame->x.x * vector.x + frame->y.x * vector.y,
                    frame->x.y * vector.x + frame->y.y * vector.y};
}

/* Returns the slots of the nodes that are no longer where they were shown. */
static PyObject *find_moved(PyObject *Py_UNUSED(self), PyObject *arguments) {
    Py_buffer ids, shown;
    if (!PyArg_ParseTuple(arguments, "y*y*", &ids, &shown)) return NULL;
    Py_ssize_t count = Py_MIN(count_of(&ids, sizeof(uint64_t)), count_of(&shown, sizeof(Vector)));
    PyObject *moved = PyList_New(0);
    for (Py_ssize_t slot = 0; moved && slot < count; slot++) {
        void *node = node_at(&ids, slot);
        if (!node) continue;
        Vector now, before = ((const Vector *)shown.buf)[slot];
        godot->object_method_bind_ptrcall(get_position, node, NULL, &now);
        if (now.x == before.x && now.y == before.y) continue;
        PyObject *number = PyLong_FromSsize_t(slot);
        if (!number || PyList_Append(moved, number)) Py_CLEAR(moved);
        Py_XDECREF(number);
    }
    PyBuffer_Release(&ids);
    PyBuffer_Release(&shown);
    return moved;
}

/* Puts the nodes in some slots where their poses say, each in its parent's frame. */
static PyObject *show(PyObject *Py_UNUSED(self), PyObject *arguments) {
    Py_buffer slots, poses, ids, frames, turning, shown;
    if (!PyArg_ParseTuple(arguments, "y*y*y*y*y*w*", &slots, &poses, &ids, &frames, &turning,
                          &shown)) {
        return NULL;
    }
    Py_ssize_t count = Py_MIN(count_of(&poses, sizeof(Pose)), count_of(&ids, sizeof(uint64_t)));
    count = Py_MIN(Py_MIN(count, turning.len), count_of(&frames, sizeof(Frame)));
    count = Py_MIN(count, count_of(&shown, sizeof(Vector)));
    for (Py_ssize_t index = 0; index < count_of(&slots, sizeof(int32_t)); index++) {
        int32_t slot = ((const int32_t *)slots.buf)[index];
        void *node = slot >= 0 && slot < count ? node_at(&ids, slot) : NULL;
        if (!node) continue;
        const Pose *pose = (const Pose *)poses.buf + slot;
        const Frame *frame = (const Frame *)frames.buf + slot;
        Vector spot = turned(frame, pose->position);
        spot = (Vector){spot.x + frame->origin.x, spot.y + frame->origin.y};
        ((Vector *)shown.buf)[slot] = spot;
        godot->object_method_bind_ptrcall(set_position, node, (const void *[]){&spot}, NULL);
        /* Moving may have run a script, so the node is looked up again. */
        if (((const char *)turning.buf)[slot] && (node = node_at(&ids, slot))) {
            Vector ahead = turned(frame, pose->facing);
            double angle = atan2f(ahead.y, ahead.x);
            godot->object_method_bind_ptrcall(set_rotation, node, (const void *[]){&angle}, NULL);
        }
    }
    Py_buffer *buffers[] = {&slots, &poses, &ids, &frames, &turning, &shown};
    for (size_t i = 0; i < Py_ARRAY_LENGTH(buffers); i++) PyBuffer_Release(buffers[i]);
    Py_RETURN_NONE;
}

static const void *find_method(const char *text, int64_t hash) {
    Value owner, name;
    godot->string_name_new_with_utf8_chars(&owner, "Node2D");
    godot->string_name_new_with_utf8_chars(&name, text);
    const void *method = godot->classdb_get_method_bind(&owner, &name, hash);
    destroy(godot, TYPE_STRING_NAME, &owner);
    destroy(godot, TYPE_STRING_NAME, &name);
    return method;
}

int stage_prepare(const Godot *engine, PyObject *functions) {
    static PyMethodDef loops[] = {
        {"stage.find_moved", find_moved, METH_VARARGS, NULL},
        {"stage.show", show, METH_VARARGS, NULL},
    };
    godot = engine;
    get_position = find_method("get_position", GET_POSITION_HASH);
    set_position = find_method("set_position", SET_POSITION_HASH);
    set_rotation = find_method("set_rotation", SET_ROTATION_HASH);
    if (!get_position || !set_position || !set_rotation) {
        PyErr_SetString(PyExc_RuntimeError, "this version of Godot has an unknown Node2D");
        return -1;
    }
    for (size_t i = 0; i < Py_ARRAY_LENGTH(loops); i++) {
        PyObject *function = PyCFunction_New(&loops[i], NULL);
        int failed = !function || PyDict_SetItemString(functions, loops[i].ml_name, function);
        Py_XDECREF(function);
        if (failed) return -1;
    }
    return 0;
}
