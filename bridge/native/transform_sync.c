#include "transform_sync.h"

#include <math.h>

#include "names.h"
#include "pose.h"

/* The methods of Node2D or Node3D. Their vectors have `axes` floats. */
typedef struct {
    int axes;
    const void *get_position, *set_position, *get_rotation, *set_rotation, *is_listening;
} Space;

static const Godot *godot;
static Space flat = {.axes = 2}, spatial = {.axes = 3};

static Py_ssize_t count_of(const Py_buffer *buffer, size_t size) {
    return buffer->len / (Py_ssize_t)size;
}

/* Returns NULL for a handle without a node, and for a node that has been freed. */
static void *node_at(const Py_buffer *ids, Py_ssize_t handle) {
    uint64_t id = ((const uint64_t *)ids->buf)[handle];
    return id ? godot->object_get_instance_from_id(id) : NULL;
}

static void set(const void *method, void *node, const void *value) {
    godot->object_method_bind_ptrcall(method, node, &value, NULL);
}

/* A frame is four vectors of the parent: the plane's two axes, its origin, and the way up. */
static float along(const Space *space, const float *frame, int axis, Vec2f vector) {
    return frame[axis] * vector.x + frame[space->axes + axis] * vector.y;
}

static void turn(const Space *space, void *node, const float *frame, Vec2f facing) {
    float x = along(space, frame, 0, facing), y = along(space, frame, space->axes - 1, facing);
    if (space == &flat) {
        set(space->set_rotation, node, &(double){atan2f(y, x)});
        return;
    }
    float angles[3];
    godot->object_method_bind_ptrcall(space->get_rotation, node, NULL, angles);
    angles[1] = atan2f(-x, -y);
    set(space->set_rotation, node, angles);
}

/* Returns the handles of the nodes that are no longer where they were shown. */
static PyObject *find_moved(PyObject *Py_UNUSED(self), PyObject *arguments) {
    int is_spatial;
    Py_buffer ids, shown;
    if (!PyArg_ParseTuple(arguments, "py*y*", &is_spatial, &ids, &shown)) return NULL;
    const Space *space = is_spatial ? &spatial : &flat;
    size_t vector = space->axes * sizeof(float);
    Py_ssize_t count = Py_MIN(count_of(&ids, sizeof(uint64_t)), count_of(&shown, vector));
    PyObject *moved = PyList_New(0);
    for (Py_ssize_t handle = 0; moved && handle < count; handle++) {
        void *node = node_at(&ids, handle);
        if (!node) continue;
        float now[3];
        godot->object_method_bind_ptrcall(space->get_position, node, NULL, now);
        const float *before = (const float *)shown.buf + handle * space->axes;
        int same = 1;
        for (int axis = 0; axis < space->axes; axis++) same &= now[axis] == before[axis];
        if (same) continue;
        PyObject *number = PyLong_FromSsize_t(handle);
        if (!number || PyList_Append(moved, number)) Py_CLEAR(moved);
        Py_XDECREF(number);
    }
    PyBuffer_Release(&ids);
    PyBuffer_Release(&shown);
    return moved;
}

/* Puts the nodes with these handles where their poses say, each in its parent's frame. */
static PyObject *move_nodes(PyObject *Py_UNUSED(self), PyObject *arguments) {
    int is_spatial;
    Py_buffer handles, poses, ids, frames, turning, shown;
    if (!PyArg_ParseTuple(arguments, "py*y*y*y*y*w*", &is_spatial, &handles, &poses, &ids,
                          &frames, &turning, &shown)) {
        return NULL;
    }
    const Space *space = is_spatial ? &spatial : &flat;
    size_t vector = space->axes * sizeof(float);
    Py_ssize_t count = Py_MIN(count_of(&poses, sizeof(Pose)), count_of(&ids, sizeof(uint64_t)));
    count = Py_MIN(Py_MIN(count, turning.len), count_of(&frames, 4 * vector));
    count = Py_MIN(count, count_of(&shown, vector));
    for (Py_ssize_t index = 0; index < count_of(&handles, sizeof(int32_t)); index++) {
        int32_t handle = ((const int32_t *)handles.buf)[index];
        void *node = handle >= 0 && handle < count ? node_at(&ids, handle) : NULL;
        if (!node) continue;
        const Pose *pose = (const Pose *)poses.buf + handle;
        const float *frame = (const float *)frames.buf + (Py_ssize_t)handle * 4 * space->axes;
        float *spot = (float *)shown.buf + (Py_ssize_t)handle * space->axes;
        for (int axis = 0; axis < space->axes; axis++) {
            float base = frame[2 * space->axes + axis];
            base += frame[3 * space->axes + axis] * pose->footing.x;
            spot[axis] = along(space, frame, axis, pose->position) + base;
        }
        uint8_t is_listening;
        godot->object_method_bind_ptrcall(space->is_listening, node, NULL, &is_listening);
        set(space->set_position, node, spot);
        /* A script that is notified of the move may free the node. A look-up takes a lock, so
         * only nodes with that notification are looked up again. */
        if (is_listening && !(node = node_at(&ids, handle))) continue;
        if (((const char *)turning.buf)[handle]) turn(space, node, frame, pose->facing);
    }
    Py_buffer *buffers[] = {&handles, &poses, &ids, &frames, &turning, &shown};
    for (size_t i = 0; i < Py_ARRAY_LENGTH(buffers); i++) PyBuffer_Release(buffers[i]);
    Py_RETURN_NONE;
}

/* The hash is how the engine identifies a method's signature. */
static const void *find_method(const char *class_name, const char *text, int64_t hash) {
    Value owner, name;
    godot->string_name_new_with_utf8_chars(&owner, class_name);
    godot->string_name_new_with_utf8_chars(&name, text);
    const void *method = godot->classdb_get_method_bind(&owner, &name, hash);
    destroy(godot, TYPE_STRING_NAME, &owner);
    destroy(godot, TYPE_STRING_NAME, &name);
    return method;
}

static int find_methods(void) {
    const char *listening = "is_local_transform_notification_enabled";
    return (flat.is_listening = find_method("CanvasItem", listening, 36873697)) &&
           (spatial.is_listening = find_method("Node3D", listening, 36873697)) &&
           (flat.get_position = find_method("Node2D", "get_position", 3341600327)) &&
           (flat.set_position = find_method("Node2D", "set_position", 743155724)) &&
           (flat.set_rotation = find_method("Node2D", "set_rotation", 373806689)) &&
           (spatial.get_position = find_method("Node3D", "get_position", 3360562783)) &&
           (spatial.set_position = find_method("Node3D", "set_position", 3460891852)) &&
           (spatial.get_rotation = find_method("Node3D", "get_rotation", 3360562783)) &&
           (spatial.set_rotation = find_method("Node3D", "set_rotation", 3460891852));
}

int transform_sync_prepare(const Godot *engine, PyObject *functions) {
    static PyMethodDef loops[] = {
        {NAME_FIND_MOVED, find_moved, METH_VARARGS, NULL},
        {NAME_MOVE_NODES, move_nodes, METH_VARARGS, NULL},
    };
    godot = engine;
    if (!find_methods()) {
        PyErr_SetString(PyExc_RuntimeError, "this Godot's Node2D or Node3D is not supported");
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
