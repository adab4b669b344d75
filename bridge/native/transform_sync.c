#include "transform_sync.h"

#include <math.h>

#include "names.h"

static void *node_at(const Py_buffer *ids, Py_ssize_t handle) {
    return object_with(((const uint64_t *)ids->buf)[handle]);
}

/* A frame is four vectors of the parent: the plane's two axes, its origin, and the way up. */
static float along(const Space *space, const float *frame, int axis, Vec2f vector) {
    return frame[axis] * vector.x + frame[space->axes + axis] * vector.y;
}

static void turn(const Space *space, void *node, const float *frame, const Pose *pose) {
    Vec2f facing = pose->facing;
    float x = along(space, frame, 0, facing), y = along(space, frame, space->axes - 1, facing);
    if (space->axes == 2) {
        set(space->set_rotation, node, &(double){atan2f(y, x)});
        return;
    }
    float angles[3];
    engine->object_method_bind_ptrcall(space->get_rotation, node, NULL, angles);
    const float *up = frame + 3 * space->axes;
    float rise = pose->climb.y, z = along(space, frame, 1, facing);
    aim(angles, (Vec3f){x + up[0] * rise, z + up[1] * rise, y + up[2] * rise}, pose);
    set(space->set_rotation, node, angles);
}

/* Returns the handles of the nodes that are no longer where they were shown. */
static PyObject *find_moved(PyObject *Py_UNUSED(self), PyObject *arguments) {
    int is_spatial;
    Py_buffer ids, shown;
    if (!PyArg_ParseTuple(arguments, "py*y*", &is_spatial, &ids, &shown)) return NULL;
    const Space *space = spaces + is_spatial;
    size_t vector = space->axes * sizeof(float);
    Py_ssize_t count = Py_MIN(count_of(&ids, sizeof(uint64_t)), count_of(&shown, vector));
    PyObject *moved = PyList_New(0);
    for (Py_ssize_t handle = 0; moved && handle < count; handle++) {
        void *node = node_at(&ids, handle);
        if (!node) continue;
        float now[3];
        engine->object_method_bind_ptrcall(space->get_position, node, NULL, now);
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
    const Space *space = spaces + is_spatial;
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
        uint8_t is_listening = get_flag(space->is_local_transform_notification_enabled, node);
        set(space->set_position, node, spot);
        /* A script that is notified of the move may free the node. A look-up takes a lock, so
         * only nodes with that notification are looked up again. */
        if (is_listening && !(node = node_at(&ids, handle))) continue;
        if (((const char *)turning.buf)[handle]) turn(space, node, frame, pose);
    }
    Py_buffer *buffers[] = {&handles, &poses, &ids, &frames, &turning, &shown};
    for (size_t i = 0; i < Py_ARRAY_LENGTH(buffers); i++) PyBuffer_Release(buffers[i]);
    Py_RETURN_NONE;
}

int transform_sync_prepare(PyObject *functions) {
    static PyMethodDef loops[] = {
        {NAME_FIND_MOVED, find_moved, METH_VARARGS, NULL},
        {NAME_MOVE_NODES, move_nodes, METH_VARARGS, NULL},
        {0},
    };
    return engine_offer(functions, loops);
}
