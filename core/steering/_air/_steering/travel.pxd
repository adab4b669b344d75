from steering._math.vector cimport Vec
from steering._navigation.route cimport (
    DIRECT, RouteRef, Trip, forget_route, is_on_last_leg, route_at,
)
from steering._steering.context cimport Context
from steering._steering.perception cimport TargetState

cdef void keep_route(Context context, TargetState target) noexcept nogil
cdef Vec with_detours(Context context, Vec desired) noexcept nogil
cdef bint hovers(Context context) noexcept nogil
cdef Vec fly_route(Context context, TargetState goal, Vec after, double beyond) noexcept nogil
cdef Vec travel(Context context, TargetState target, double time, double tolerance) noexcept nogil


cdef inline RouteRef own_route(Context context) noexcept nogil:
    """The route of the running behaviour, whose side table must be ROUTES."""
    return route_at(context.state.tables, context.agent, context.place)

cdef inline Trip own_trip(Context context) noexcept nogil:
    cdef Trip trip
    trip.agent, trip.walls, trip.route = context.agent, context.filter, own_route(context)
    return trip

cdef inline double berth_of(Context context) noexcept nogil:
    """The radius that its routes keep free. A plane must be able to turn anywhere on them."""
    return context.agent.radius + (context.handling.turning_radius if context.handling else 0.0)

cdef inline bint goes_straight(Context context) noexcept nogil:
    """Whether no corner is left on its way."""
    return is_on_last_leg(own_route(context)) and context.agent.detour.memory <= 0

cdef inline bint never_went_round(Context context) noexcept nogil:
    return own_route(context).mode == DIRECT and context.agent.detour.memory <= 0

cdef inline void end_travel(Context context) noexcept nogil:
    forget_route(own_route(context))
    context.agent.detour.memory = 0
