/* Calls the methods of Godot's nodes, the same way in 2D and 3D. */
#ifndef STEERING_ENGINE_H
#define STEERING_ENGINE_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <math.h>

#include "godot.h"
#include "pose.h"

/* Each method with its class, which gets 2D or 3D after it unless it is a whole name, and the hashes
 * by which the engine identifies its two signatures. */
#define ENGINE_METHODS(X)                                                \
    X("Node", can_process, 0, 36873697, 36873697)                        \
    X("Node", get_process_mode, 0, 739966102, 739966102)                 \
    X("Node", get_parent, 0, 3160264692, 3160264692)                     \
    X("RefCounted", unreference, 0, 2240911060, 2240911060)              \
    X("Node", is_local_transform_notification_enabled, 1, 36873697, 36873697) \
    X("Node", get_position, 1, 3341600327, 3360562783)                   \
    X("Node", set_position, 1, 743155724, 3460891852)                    \
    X("Node", get_rotation, 1, 1740695150, 3360562783)                   \
    X("Node", set_rotation, 1, 373806689, 3460891852)                    \
    X("Node", get_global_position, 1, 3341600327, 3360562783)            \
    X("Node", get_global_rotation, 1, 1740695150, 3360562783)            \
    X("Node", set_global_rotation, 1, 373806689, 3460891852)             \
    X("PhysicsBody", get_gravity, 1, 3341600327, 3360562783)             \
    X("CollisionObject", get_collision_layer, 1, 3905245786, 3905245786) \
    X("CollisionObject", set_collision_layer, 1, 1286410249, 1286410249) \
    X("CharacterBody", is_on_wall, 1, 36873697, 36873697)                \
    X("CharacterBody", is_on_ceiling, 1, 36873697, 36873697)             \
    X("CharacterBody", get_velocity, 1, 3341600327, 3360562783)          \
    X("CharacterBody", set_velocity, 1, 743155724, 3460891852)           \
    X("CharacterBody", move_and_slide, 1, 2240911060, 2240911060)        \
    X("CharacterBody", is_on_floor, 1, 36873697, 36873697)               \
    X("CharacterBody", get_motion_mode, 1, 1160151236, 3529553604)       \
    X("CharacterBody", get_floor_max_angle, 1, 1740695150, 1740695150)   \
    X("CharacterBody", get_platform_velocity, 1, 3341600327, 3360562783) \
    X("CharacterBody", get_slide_collision_count, 1, 3905245786, 3905245786) \
    X("CharacterBody", get_slide_collision, 1, 860659811, 107003663)     \
    X("KinematicCollision", get_normal, 1, 3341600327, 1914908202)       \
    X("KinematicCollision", get_collider_id, 1, 3905245786, 1591665591)  \
    X("RigidBody", get_linear_velocity, 1, 3341600327, 3360562783)       \
    X("RigidBody", get_mass, 1, 1740695150, 1740695150)                  \
    X("RigidBody", is_freeze_enabled, 1, 36873697, 36873697)             \
    X("RigidBody", apply_central_force, 1, 743155724, 3460891852)

/* The methods of 2D or of 3D nodes. Their vectors have `axes` floats. */
typedef struct {
    int axes;
#define DECLARE(owner, name, has_twin, flat, spatial) const void *name;
    ENGINE_METHODS(DECLARE)
#undef DECLARE
} Space;

/* A Vector3, or a Vector2 with 0 for z. */
typedef struct {
    float x, y, z;
} Vec3f;

extern const Godot *engine;
extern Space spaces[2]; /* 2D, then 3D */

/* Finds the methods. Returns -1 with an exception. */
int engine_prepare(const Godot *godot);

/* Adds some functions, up to one with no name, to the bridge's. Returns -1 with an exception. */
int engine_offer(PyObject *functions, PyMethodDef *methods);

static inline Py_ssize_t count_of(const Py_buffer *buffer, size_t size) {
    return buffer->len / (Py_ssize_t)size;
}

/* Returns NULL for the id 0, and for an object that has been freed. */
static inline void *object_with(uint64_t id) {
    return id ? engine->object_get_instance_from_id(id) : NULL;
}

static inline void set(const void *method, void *node, const void *value) {
    engine->object_method_bind_ptrcall(method, node, &value, NULL);
}

/* Changes a 3D node's Euler angles so that -Z points ahead. Only a flyer pitches and banks. */
static inline void aim(float *angles, Vec3f ahead, const Pose *pose) {
    if (!pose->lean.y || ahead.x || ahead.z) angles[1] = atan2f(-ahead.x, -ahead.z);
    if (!pose->lean.y) return;
    angles[0] = atan2f(ahead.y, hypotf(ahead.x, ahead.z));
    angles[2] = -pose->lean.x;
}

#define GETTER(type, name)                                        \
    static inline type name(const void *method, void *node) {     \
        type result = {0};                                        \
        engine->object_method_bind_ptrcall(method, node, NULL, &result); \
        return result;                                            \
    }
GETTER(uint8_t, get_flag)
GETTER(int64_t, get_whole)
GETTER(double, get_number)
GETTER(Vec3f, get_vector)
GETTER(void *, get_object)
#undef GETTER

#endif
