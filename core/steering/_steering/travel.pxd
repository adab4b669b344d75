from steering._math.vector cimport Vec
from steering._navigation.route cimport (
    DIRECT, RouteRef, Trip, forget_route, is_on_last_leg, route_at, trip_at,
)
from steering._steering.context cimport Context
from steering._steering.perception cimport TargetState

cdef void keep_route(Context context, TargetState target) noexcept nogil
cdef Vec walk_route(Context context, TargetState goal, Vec after, double beyond) noexcept nogil
cdef Vec travel(Context context, TargetState target, double time, double tolerance) noexcept nogil
cdef bint is_at_range(Context context, TargetState target) noexcept nogil


cdef inline RouteRef own_route(Context context) noexcept nogil:
    """The route of the running behaviour, whose side table must be ROUTES."""
    return route_at(context.state.tables, context.agent, context.place)

cdef inline Trip own_trip(Context context) noexcept nogil:
    return trip_at(context.state.tables, context.agent, context.place, context.filter)

cdef inline bint goes_straight(Context context) noexcept nogil:
    """Whether no corner is left on its way."""
    return is_on_last_leg(own_route(context))

cdef inline bint never_went_round(Context context) noexcept nogil:
    return own_route(context).mode == DIRECT

cdef inline void end_travel(Context context) noexcept nogil:
    forget_route(own_route(context))
