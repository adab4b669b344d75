#include "body_sync.h"

#include "body_row.h"
#include "names.h"

enum { INHERITS = 0, DISABLED = 4, GROUNDED = 0 }; /* a node's process modes, and a motion mode */
enum { MOST_HITS = sizeof((BodyRow *)0)->normals / (3 * sizeof(double)) };

/* The instance ids of a handle's agent node, its physics body, and its physics_body.gd. Then the
 * collision layers that the body has at the next swap. */
typedef struct {
    uint64_t agent, body, helper;
    int64_t layers;
} Ids;

/* One agent with its body. */
typedef struct {
    const Space *space;
    Ids *ids;
    BodyRow *row;
    const Pose *pose;
    void *agent, *body;
    double scale;
} Rider;

/* Does something for one rider. Returns whether to list it in the loop's result. */
typedef int (*Visit)(const Rider *);

static void store(double *field, Vec3f v) { field[0] = v.x, field[1] = v.y, field[2] = v.z; }
static void write_vector(const void *method, void *node, const double *field) {
    set(method, node, &(Vec3f){field[0], field[1], field[2]});
}

/* A script that is notified of a turn may free any node, or take it out of the tree. The ids do not
 * show that while the loop runs, but an agent lets go of its helper as it leaves. */
static int is_present(const Ids *ids) { return object_with(ids->helper) != NULL; }

/* A disabled body is outside the physics space, though its agent may have a mode of its own. */
static int is_disabled(const Space *space, void *node) {
    if (get_flag(space->can_process, node)) return 0;
    while (node && get_whole(space->get_process_mode, node) == INHERITS) {
        node = get_object(space->get_parent, node);
    }
    return node && get_whole(space->get_process_mode, node) == DISABLED;
}

static void read_hits(const Rider *rider) {
    const Space *space = rider->space;
    BodyRow *row = rider->row;
    int64_t count = get_whole(space->get_slide_collision_count, rider->body);
    row->hit_count = count = Py_MIN(count, MOST_HITS);
    if (count) row->floor_angle = get_number(space->get_floor_max_angle, rider->body);
    for (int64_t index = 0, first = 0; index < count; index++) {
        void *collision = NULL;
        Vec3f normal = {0};
        engine->object_method_bind_ptrcall(space->get_slide_collision, rider->body,
                                           &(const void *){&index}, &collision);
        if (collision) {
            engine->object_method_bind_ptrcall(space->get_normal, collision,
                                               &(const void *){&first}, &normal);
            if (row->order == ORDER_SET_VELOCITY) {
                uint64_t id = 0;
                engine->object_method_bind_ptrcall(space->get_collider_id, collision,
                                                   &(const void *){&first}, &id);
                row->colliders[index] = (uint32_t)id;
            }
            get_flag(space->unreference, collision); /* The body keeps a reference of its own. */
        }
        store(row->normals + 3 * index, normal);
    }
}

static int read_place(const Rider *rider) {
    const Space *space = rider->space;
    BodyRow *row = rider->row;
    store(row->own_position, get_vector(space->get_position, rider->agent));
    store(row->position, get_vector(space->get_global_position, rider->agent));
    if (row->kind == BODY_RIGID) {
        store(row->velocity, get_vector(space->get_linear_velocity, rider->body));
    } else if (row->kind == BODY_CHARACTER && (space->axes == 3 || row->side_view)) {
        store(row->carried, get_vector(space->get_platform_velocity, rider->body));
    }
    if (row->order == ORDER_SET_VELOCITY) read_hits(rider);
    return 0;
}

static int read_motion(const Rider *rider) {
    const Space *space = rider->space;
    BodyRow *row = rider->row;
    void *body = rider->body;
    store(row->position, get_vector(space->get_global_position, rider->agent));
    if (row->kind == BODY_RIGID) {
        store(row->velocity, get_vector(space->get_linear_velocity, body));
        row->mass = get_number(space->get_mass, body);
        row->disabled = get_flag(space->is_freeze_enabled, body);
        if (row->flies) store(row->gravity, get_vector(space->get_gravity, body));
    } else if (row->kind == BODY_CHARACTER) {
        store(row->velocity, get_vector(space->get_velocity, body));
        row->disabled = is_disabled(space, body);
        row->listens = get_flag(space->is_local_transform_notification_enabled, body);
        row->grounded = get_whole(space->get_motion_mode, body) == GROUNDED;
        row->on_floor = row->grounded && get_flag(space->is_on_floor, body);
        if (row->grounded && !row->on_floor && !row->disabled && (space->axes == 3 || row->side_view)) {
            store(row->gravity, get_vector(space->get_gravity, body));
        }
    }
    return 0;
}

/* The first swap leaves a body on no layer, and the second gives it its own again. */
static int swap_layers(const Rider *rider) {
    int64_t layers = get_whole(rider->space->get_collision_layer, rider->body);
    set(rider->space->set_collision_layer, rider->body, &rider->ids->layers);
    rider->ids->layers = layers;
    return 0;
}

/* Lists a body that may take a step, unless it has met nothing but a floor. */
static int slide(const Rider *rider) {
    const Space *space = rider->space;
    void *body = rider->body;
    write_vector(space->set_velocity, body, rider->row->drive);
    get_flag(space->move_and_slide, body);
    read_hits(rider);
    return rider->row->may_step && (get_flag(space->is_on_wall, body) ||
                                    get_flag(space->is_on_ceiling, body) ||
                                    !get_flag(space->is_on_floor, body));
}

/* Makes a move and takes it back, which leaves its collisions for the game to read. */
static int probe(const Rider *rider) {
    const Space *space = rider->space;
    Vec3f position = get_vector(space->get_position, rider->body);
    Vec3f velocity = get_vector(space->get_velocity, rider->body);
    write_vector(space->set_velocity, rider->body, rider->row->probe);
    get_flag(space->move_and_slide, rider->body);
    set(space->set_position, rider->body, &position);
    set(space->set_velocity, rider->body, &velocity);
    return 0;
}

static void turn(const Rider *rider) {
    Vec2f facing = rider->pose->facing;
    if (rider->space->axes == 2) {
        set(rider->space->set_global_rotation, rider->agent, &(double){atan2f(facing.y, facing.x)});
        return;
    }
    Vec3f angles = get_vector(rider->space->get_global_rotation, rider->agent);
    aim(&angles.x, (Vec3f){facing.x, rider->pose->climb.y, facing.y}, rider->pose);
    set(rider->space->set_global_rotation, rider->agent, &angles);
}

/* Carries out the orders that move nothing yet, scales the velocity of a slide, and turns. */
static int finish(const Rider *rider) {
    const Space *space = rider->space;
    const BodyRow *row = rider->row;
    if (row->order == ORDER_SET_VELOCITY) {
        write_vector(space->set_velocity, rider->body, row->drive);
    } else if (row->order == ORDER_APPLY_FORCE) {
        write_vector(space->apply_central_force, rider->body, row->drive);
    } else if (row->order == ORDER_SLIDE && rider->scale != 1) {
        Vec3f v = get_vector(space->get_velocity, rider->body);
        float scale = rider->scale;
        set(space->set_velocity, rider->body, &(Vec3f){v.x * scale, v.y * scale, v.z * scale});
    }
    if (row->turns && !row->held) turn(rider);
    return 0;
}

/* Takes whether it is 3D and the arrays of body_sync.gd, then the handles or else null for all, and
 * then the scale. */
static PyObject *loop(PyObject *arguments, Visit visit) {
    Py_buffer ids, rows, poses, handles;
    int spatial;
    double scale = 1;
    if (!PyArg_ParseTuple(arguments, "pw*w*y*z*|d", &spatial, &ids, &rows, &poses, &handles, &scale)) {
        return NULL;
    }
    Py_ssize_t size = Py_MIN(count_of(&ids, sizeof(Ids)), count_of(&rows, sizeof(BodyRow)));
    size = Py_MIN(size, count_of(&poses, sizeof(Pose)));
    Py_ssize_t count = handles.obj ? count_of(&handles, sizeof(int32_t)) : size;
    PyObject *listed = PyList_New(0);
    for (Py_ssize_t index = 0; listed && index < count; index++) {
        Py_ssize_t handle = handles.obj ? ((const int32_t *)handles.buf)[index] : index;
        Ids *own = handle >= 0 && handle < size ? (Ids *)ids.buf + handle : NULL;
        if (!own || !own->agent) continue;
        Rider rider = {
            spaces + spatial, own, (BodyRow *)rows.buf + handle, (const Pose *)poses.buf + handle,
            object_with(own->agent), object_with(own->body), scale,
        };
        if (!rider.agent || !rider.body || !is_present(own) || !visit(&rider)) continue;
        PyObject *item = PyLong_FromSsize_t(handle);
        if (!item || PyList_Append(listed, item)) Py_CLEAR(listed);
        Py_XDECREF(item);
    }
    Py_buffer *lent[] = {&ids, &rows, &poses, &handles};
    for (size_t index = 0; index < sizeof lent / sizeof *lent; index++) PyBuffer_Release(lent[index]);
    return listed;
}

#define LOOPS(X)                       \
    X(NAME_READ_PLACES, read_place)    \
    X(NAME_READ_MOTIONS, read_motion)  \
    X(NAME_SWAP_LAYERS, swap_layers)   \
    X(NAME_SLIDE_BODIES, slide)        \
    X(NAME_PROBE_BODIES, probe)        \
    X(NAME_FINISH_BODIES, finish)

#define DEFINE(name, visit) \
    static PyObject *visit##_all(PyObject *Py_UNUSED(self), PyObject *arguments) { return loop(arguments, visit); }
LOOPS(DEFINE)

int body_sync_prepare(PyObject *functions) {
#define ENTRY(name, visit) {name, visit##_all, METH_VARARGS, NULL},
    static PyMethodDef loops[] = {LOOPS(ENTRY){0}};
    return engine_offer(functions, loops);
}
