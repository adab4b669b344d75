#include "body_sync.h"

#include <math.h>

#include "body_row.h"
#include "names.h"

enum { INHERITS = 0, DISABLED = 4, GROUNDED = 0 }; /* a node's process modes, and a motion mode */
enum { MOVED_2D = 35, MOVED_3D = 44 };             /* NOTIFICATION_LOCAL_TRANSFORM_CHANGED */
/* What take_stairs() returns is a sum of these. */
enum { CLIMBED = 1, ON_EDGE = 2 };

/* As in the core. `up` is 0 unless the agent flies. */
typedef struct {
    double x, y, up;
} Vec;

/* The instance ids of a handle's agent node, its physics body, and its physics_body.gd. */
typedef struct {
    uint64_t agent, body, helper;
} Ids;

/* One agent with its body. */
typedef struct {
    const Space *space;
    BodyRow *row;
    Pose *pose;
    void *agent, *body;
    uint64_t helper;
    long handle;
} Rider;

/* The arrays of body_sync.gd, by handle. */
typedef struct {
    const Space *space;
    Py_buffer ids, rows, poses;
    Py_ssize_t count;
} Table;

static Value cross_link, allowed_speed, take_stairs, keep_off; /* of physics_body.gd */

static Vec plus(Vec a, Vec b) { return (Vec){a.x + b.x, a.y + b.y, a.up + b.up}; }
static Vec minus(Vec a, Vec b) { return (Vec){a.x - b.x, a.y - b.y, a.up - b.up}; }
static Vec times(Vec v, double factor) { return (Vec){v.x * factor, v.y * factor, v.up * factor}; }
static double dot(Vec a, Vec b) { return a.x * b.x + a.y * b.y + a.up * b.up; }
static double length(Vec v) { return sqrt(dot(v, v)); }
static Vec capped(Vec v, double most) { return length(v) > most ? times(v, most / length(v)) : v; }
static int is_spatial(const Rider *rider) { return rider->space->axes == 3; }
static int can_fall(const Rider *rider) { return (is_spatial(rider) || rider->row->side_view) && !rider->row->flies; }
static Vec along_x(double x) { return (Vec){x, 0, 0}; }
static Vec of(const Rider *rider, Vec2f v, float up) { return (Vec){v.x, v.y, rider->row->flies ? up : 0}; }
static Vec position_of(const Rider *rider) { return of(rider, rider->pose->position, rider->pose->footing.x); }
static Vec velocity_of(const Rider *rider) { return of(rider, rider->pose->velocity, rider->pose->climb.x); }

/* The part of one of Godot's vectors that the core steers. */
static Vec steered(const Rider *rider, Vec3f v) {
    return of(rider, (Vec2f){v.x, is_spatial(rider) ? v.z : v.y}, v.y);
}

static Vec3f lifted(const Rider *rider, Vec v, double fall) {
    return is_spatial(rider) ? (Vec3f){v.x, v.up + fall, v.y} : (Vec3f){v.x, v.y + fall, 0};
}

#define PAIR(row, name) ((Vec){(row)->name##_x, (row)->name##_y, 0})
#define LOAD(row, name) ((Vec){(row)->name##_x, (row)->name##_y, (row)->name##_up})
#define STORE(row, name, value)                                                                 \
    do {                                                                                        \
        Vec stored = (value);                                                                   \
        (row)->name##_x = stored.x, (row)->name##_y = stored.y, (row)->name##_up = stored.up;   \
    } while (0)

/* Calls a method of physics_body.gd, which reads what it needs from the row. Returns its number. */
static double ask(const Rider *rider, const Value *method) {
    void *helper = object_with(rider->helper);
    if (!helper) return 0;
    Variant result = {{0}};
    int32_t error[3];
    engine->object_call_script_method(helper, method, NULL, 0, &result, error);
    int is_number = engine->variant_get_type(&result) == TYPE_FLOAT;
    double number = is_number ? *(double *)engine->variant_get_ptr_internal_getter(TYPE_FLOAT)(&result) : 0;
    engine->variant_destroy(&result);
    return number;
}

/* A script that is notified of a move may free any node, or take it out of the tree. The ids do not
 * show that while the loop runs, but an agent lets go of its helper as it leaves. */
static int is_present(const Rider *rider) { return object_with(rider->helper) != NULL; }

static int find_rider(const Table *table, Py_ssize_t handle, Rider *rider) {
    const Ids *ids = (const Ids *)table->ids.buf + handle;
    if (!ids->agent) return 0;
    *rider = (Rider){
        table->space, (BodyRow *)table->rows.buf + handle, (Pose *)table->poses.buf + handle,
        object_with(ids->agent), object_with(ids->body), ids->helper, (long)handle,
    };
    return rider->agent && rider->body && is_present(rider);
}

static void open_table(Table *table, int spatial) {
    table->space = spaces + spatial;
    table->count = Py_MIN(count_of(&table->ids, sizeof(Ids)), count_of(&table->poses, sizeof(Pose)));
    table->count = Py_MIN(table->count, count_of(&table->rows, sizeof(BodyRow)));
}

static void close_table(Table *table) {
    PyBuffer_Release(&table->ids);
    PyBuffer_Release(&table->rows);
    PyBuffer_Release(&table->poses);
}

/* The agent's own top speed, or more while it has an impulse. */
static double top_speed(const Rider *rider) {
    return fmax(rider->row->max_speed, length(velocity_of(rider)));
}

/* The part of a rigid body's velocity that the agent answers for. A walker's fall is not in it. */
static Vec steered_velocity(const Rider *rider) {
    Vec velocity = steered(rider, get_vector(rider->space->get_linear_velocity, rider->body));
    return rider->row->side_view && !is_spatial(rider) ? along_x(velocity.x) : velocity;
}

/* Only walls take speed away. If slopes did, the loss would compound on every tick of a climb. */
static Vec after_collisions(const Rider *rider) {
    const Space *space = rider->space;
    Vec velocity = velocity_of(rider);
    int64_t count = rider->row->driven ? get_whole(space->get_slide_collision_count, rider->body) : 0;
    int has_floor = count && can_fall(rider);
    double flattest = has_floor ? cos(get_number(space->get_floor_max_angle, rider->body)) : 2;
    rider->row->driven = 0;
    for (int64_t index = 0, first = 0; index < count; index++) {
        void *collision = NULL;
        Vec3f normal = {0};
        engine->object_method_bind_ptrcall(space->get_slide_collision, rider->body,
                                           &(const void *){&index}, &collision);
        if (!collision) continue;
        engine->object_method_bind_ptrcall(space->get_normal, collision, &(const void *){&first},
                                           &normal);
        get_flag(space->unreference, collision); /* The body keeps a reference of its own. */
        Vec wall = rider->row->side_view ? along_x(normal.x) : steered(rider, normal);
        if (fabs(normal.y) >= flattest || !dot(wall, wall)) continue;
        velocity = minus(velocity, times(wall, fmin(dot(velocity, wall), 0) / dot(wall, wall)));
    }
    return velocity;
}

static Vec after_forces(const Rider *rider) {
    BodyRow *row = rider->row;
    STORE(row, last_push, LOAD(row, push));
    STORE(row, told, capped(minus(steered_velocity(rider), LOAD(row, push)), top_speed(rider)));
    return LOAD(row, told);
}

static void append(PyObject *lists, int which, PyObject *item) {
    if (item) PyList_Append(PyList_GET_ITEM(lists, which), item);
    Py_XDECREF(item);
}

static void report(PyObject *lists, int which, const Rider *rider, int count, const double *values) {
    append(lists, which, PyLong_FromLong(rider->handle));
    for (int i = 0; i < count; i++) append(lists, which + 1, PyFloat_FromDouble(values[i]));
}

/* Tells the core where the body really is, and what physics has done to its velocity. */
static void observe(const Rider *rider, PyObject *lists, double farthest) {
    BodyRow *row = rider->row;
    Pose *pose = rider->pose;
    Vec3f own = get_vector(rider->space->get_position, rider->agent);
    Vec3f global = get_vector(rider->space->get_global_position, rider->agent);
    Vec spot = steered(rider, global), miss = minus(spot, position_of(rider));
    int is_sane = fabs(global.x) + fabs(global.y) + fabs(global.z) <= farthest;
    if (own.x != row->offset_x || own.y != row->offset_y || own.z != row->offset_z || !is_sane) {
        report(lists, STRAYED, rider, 0, NULL);
        return;
    }
    if (row->crossing && length(miss) < row->radius) return;
    /* A walker's fall is not the core's doing, however fast it is. */
    double stray = row->side_view ? fabs(miss.x) : length(miss);
    if (row->reach > 0 && stray > row->reach + 2 * row->radius) {
        report(lists, JUMPED, rider, 0, NULL);
        return;
    }
    int is_moved = length(miss) > 1e-6 * length(spot) + 1e-4 * row->radius;
    if (row->flies ? is_moved : is_spatial(rider) && global.y - row->feet != row->elevation) {
        pose->footing.x = row->elevation = global.y - row->feet;
        report(lists, LIFTED, rider, 1, &row->elevation);
    }
    if (is_moved) pose->position = (Vec2f){spot.x, spot.y};
    Vec known = velocity_of(rider), velocity = known;
    if (!row->held && row->kind == BODY_CHARACTER) velocity = after_collisions(rider);
    if (!row->held && row->kind == BODY_RIGID) velocity = after_forces(rider);
    Vec2f learnt = {velocity.x, velocity.y};
    float climb = velocity.up;
    int is_slowed = learnt.x != known.x || learnt.y != known.y || climb != known.up;
    is_slowed = is_slowed && isfinite(length(velocity));
    /* The core carries riders too. Placing undoes that, as move_and_slide() is about to do it. */
    if (is_spatial(rider) && row->kind == BODY_CHARACTER && !row->crossing) {
        Vec3f carried = get_vector(rider->space->get_platform_velocity, rider->body);
        is_moved |= carried.x || carried.y || carried.z;
    }
    double motion[] = {pose->position.x, pose->position.y, learnt.x, learnt.y, climb};
    if (is_slowed && !row->has_own_velocity) {
        pose->velocity = learnt, pose->climb.x = climb;
        report(lists, SLOWED, rider, 5, motion);
    } else if (is_moved) {
        report(lists, PLACED, rider, 2, motion);
    }
}

static int is_near_its_target(const Table *table, const Rider *rider) {
    const BodyRow *row = rider->row;
    if (row->kind == BODY_STILL || !(row->chased >= 0 && row->chased < table->count)) {
        return row->kind != BODY_STILL && row->chased == SEVERAL;
    }
    const BodyRow *target = (const BodyRow *)table->rows.buf + (Py_ssize_t)row->chased;
    double distance = length(minus(of(rider, rider->pose->position, 0), PAIR(target, offset)));
    return target->extent > 0 && distance <= NEAR_TARGET * (target->extent + row->extent);
}

static PyObject *observe_bodies(PyObject *Py_UNUSED(self), PyObject *arguments) {
    Table table;
    int spatial;
    double farthest;
    if (!PyArg_ParseTuple(arguments, "py*w*w*d", &spatial, &table.ids, &table.rows, &table.poses,
                          &farthest)) {
        return NULL;
    }
    open_table(&table, spatial);
    PyObject *lists = PyList_New(0);
    for (int which = 0; lists && which < LISTS; which++) {
        PyObject *list = PyList_New(0);
        if (!list || PyList_Append(lists, list)) Py_CLEAR(lists);
        Py_XDECREF(list);
    }
    Rider rider;
    for (Py_ssize_t handle = 0; lists && handle < table.count; handle++) {
        if (!find_rider(&table, handle, &rider)) continue;
        observe(&rider, lists, farthest);
        if (is_near_its_target(&table, &rider)) report(lists, CHASING, &rider, 0, NULL);
        if (PyErr_Occurred()) Py_CLEAR(lists);
    }
    close_table(&table);
    return lists;
}

/* The velocity that takes the body to the core's new position. Unlike the core's velocity, this
 * includes the pushes that part agents and keep them out of walls. */
static Vec velocity_to_reach(const Rider *rider, double delta) {
    BodyRow *row = rider->row;
    Vec3f start = get_vector(rider->space->get_global_position, rider->agent);
    row->start_x = start.x, row->start_y = start.y, row->start_z = start.z;
    row->reach = 2 * top_speed(rider) * delta;
    Vec wanted = times(minus(position_of(rider), steered(rider, start)), 1 / delta);
    Vec barred = PAIR(row, barred);
    wanted = minus(wanted, times(barred, fmax(0, dot(wanted, barred) - row->room / delta)));
    STORE(row, wanted, wanted);
    return row->side_view ? along_x(ask(rider, &allowed_speed)) : wanted;
}

/* A disabled body is outside the physics space, though its agent may have a mode of its own. */
static int is_disabled(const Space *space, void *node) {
    if (get_flag(space->can_process, node)) return 0;
    while (node && get_whole(space->get_process_mode, node) == INHERITS) {
        node = get_object(space->get_parent, node);
    }
    return node && get_whole(space->get_process_mode, node) == DISABLED;
}

/* Stairs cost a call of GDScript, so that is made only where a body may have met one. */
static void slide(const Rider *rider, int may_climb, int is_standing) {
    const Space *space = rider->space;
    BodyRow *row = rider->row;
    if (!(may_climb && row->on_edge)) {
        get_flag(space->move_and_slide, rider->body);
        if (!may_climb || !is_standing) return;
        int is_free = !get_whole(space->get_slide_collision_count, rider->body);
        if (is_free && get_flag(space->is_on_floor, rider->body)) return;
    }
    int outcome = (int)ask(rider, &take_stairs);
    /* The step that stopped the body must not take its speed away. */
    row->driven = !(outcome & CLIMBED);
    row->on_edge = (outcome & ON_EDGE) != 0;
}

static void tell_of_move(const Rider *rider) {
    set(rider->space->set_notify_local_transform, rider->body, &(uint8_t){1});
    const void *arguments[] = {&(int64_t){is_spatial(rider) ? MOVED_3D : MOVED_2D}, &(uint8_t){0}};
    engine->object_method_bind_ptrcall(rider->space->notification, rider->body, arguments, NULL);
}

/* move_and_slide() takes the engine's own time step, `frame`, which a manual step need not share. */
static void drive_character(Rider *rider, double delta, double frame) {
    const Space *space = rider->space;
    BodyRow *row = rider->row;
    Vec wanted = velocity_to_reach(rider, delta);
    int falls = can_fall(rider);
    double fall = falls ? get_vector(space->get_velocity, rider->body).y : 0;
    row->driven = 1;
    if (!row->moves_body) {
        Vec3f velocity = lifted(rider, wanted, fall);
        set(space->set_velocity, rider->body, &velocity);
        return;
    }
    if (frame <= 0) return;
    int is_grounded = falls && get_whole(space->get_motion_mode, rider->body) == GROUNDED;
    int is_on_floor = is_grounded && get_flag(space->is_on_floor, rider->body);
    if (is_grounded && !is_on_floor) fall += get_vector(space->get_gravity, rider->body).y * delta;
    Vec3f velocity = lifted(rider, times(wanted, delta / frame), fall * delta / frame);
    set(space->set_velocity, rider->body, &velocity);
    /* A script that hears of the move may remove the body, which move_and_slide() does not expect.
     * So it is told once, when the move is over. */
    uint8_t is_listening = get_flag(space->is_local_transform_notification_enabled, rider->body);
    if (is_listening) set(space->set_notify_local_transform, rider->body, &(uint8_t){0});
    slide(rider, is_spatial(rider) && is_grounded && row->climbs, is_on_floor && fall <= 0);
    if (delta != frame) {
        velocity = get_vector(space->get_velocity, rider->body);
        float back = frame / delta;
        set(space->set_velocity, rider->body,
            &(Vec3f){velocity.x * back, velocity.y * back, velocity.z * back});
    }
    if ((row->barred_x || row->barred_y) && !row->side_view) ask(rider, &keep_off);
    if (is_listening) tell_of_move(rider);
}

static void drive_rigid(const Rider *rider, double delta) {
    const Space *space = rider->space;
    BodyRow *row = rider->row;
    Vec actual = steered_velocity(rider), wanted = velocity_to_reach(rider, delta);
    int is_halted = row->side_view && !wanted.x && row->wanted_x;
    row->reach = fmax(row->reach, 2 * length(actual) * delta);
    STORE(row, push, is_halted ? wanted : minus(wanted, velocity_of(rider)));
    double most = row->max_acceleration * delta;
    Vec carried = plus(LOAD(row, told), LOAD(row, last_push)), own = minus(wanted, carried);
    /* Speed beyond the agent's own, from a blow, is braked no harder than the agent can. What
     * friction and damping took from the last force is added to this one. */
    Vec loss = row->expects ? minus(LOAD(row, expected), actual) : along_x(0);
    Vec change = plus(own, capped(minus(loss, minus(actual, carried)), most));
    change = capped(change, fmax(most, length(own)));
    STORE(row, expected, plus(actual, change));
    row->expects = isfinite(row->expected_x + row->expected_y) != 0;
    if (row->side_view && !is_spatial(rider)) change.y = 0;
    /* A flyer carries its own weight. */
    if (row->flies) change = minus(change, times(steered(rider, get_vector(space->get_gravity, rider->body)), delta));
    if (length(change) > 1e-4 * most && !get_flag(space->is_freeze_enabled, rider->body)) {
        double mass = get_number(space->get_mass, rider->body);
        Vec3f force = lifted(rider, times(change, mass / delta), 0);
        set(space->apply_central_force, rider->body, &force);
    }
}

static void turn(const Rider *rider) {
    Vec2f facing = rider->pose->facing;
    if (!is_spatial(rider)) {
        set(rider->space->set_global_rotation, rider->agent, &(double){atan2f(facing.y, facing.x)});
        return;
    }
    Vec3f angles = get_vector(rider->space->get_global_rotation, rider->agent);
    aim(&angles.x, (Vec3f){facing.x, rider->pose->climb.y, facing.y}, rider->pose);
    set(rider->space->set_global_rotation, rider->agent, &angles);
}

/* Moves each body as the core wants. */
static PyObject *drive_bodies(PyObject *Py_UNUSED(self), PyObject *arguments) {
    Table table;
    int spatial;
    double delta, frame;
    if (!PyArg_ParseTuple(arguments, "py*w*y*dd", &spatial, &table.ids, &table.rows, &table.poses,
                          &delta, &frame)) {
        return NULL;
    }
    open_table(&table, spatial);
    Rider rider;
    for (Py_ssize_t handle = 0; handle < table.count; handle++) {
        if (!find_rider(&table, handle, &rider)) continue;
        BodyRow *row = rider.row;
        if (row->held || row->kind == BODY_STILL) continue;
        int is_on_link = rider.pose->footing.y > 0;
        if (row->kind == BODY_CHARACTER && is_disabled(rider.space, rider.body)) {
            /* It only turns. */
        } else if (is_on_link || row->crossing) {
            row->crossing = is_on_link;
            row->expects = row->push_x = row->push_y = row->push_up = 0;
            ask(&rider, &cross_link);
        } else if (row->kind == BODY_CHARACTER) {
            drive_character(&rider, delta, frame);
        } else {
            drive_rigid(&rider, delta);
        }
        row->barred_x = row->barred_y = 0;
        if (row->turns && is_present(&rider)) turn(&rider);
    }
    close_table(&table);
    Py_RETURN_NONE;
}

int body_sync_prepare(PyObject *functions) {
    static PyMethodDef loops[] = {
        {NAME_OBSERVE_BODIES, observe_bodies, METH_VARARGS, NULL},
        {NAME_DRIVE_BODIES, drive_bodies, METH_VARARGS, NULL},
        {0},
    };
    engine->string_name_new_with_utf8_chars(&cross_link, "cross_link");
    engine->string_name_new_with_utf8_chars(&allowed_speed, "allowed_speed");
    engine->string_name_new_with_utf8_chars(&take_stairs, "take_stairs");
    engine->string_name_new_with_utf8_chars(&keep_off, "keep_off");
    return engine_offer(functions, loops);
}
