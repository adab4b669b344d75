from steering._math.vector cimport Vec
from steering._navigation.octree cimport Octree
from steering._navigation.pool cimport Polyline
from steering._navigation.quests cimport Quest
from steering._navigation.route cimport RouteRef, Trip
from steering._spatial.edges cimport Walls
from steering._storage.rows cimport Tables

cdef class Planner:
    cdef Walls* walls
    cdef object surfaces
    cdef dict octrees  # by radius and mask
    cdef dict quests  # by job
    cdef object last_question  # the job that game code has last asked about, and its quest
    cdef Quest last_quest
    # While it plans:
    cdef Tables* tables
    cdef unsigned char* places  # by slot: 1 + the place of the behaviour that wants a route, or 0
    cdef object plans

    cdef void attach(self, Walls* walls, surfaces)
    cdef Octree octree_for(self, job, paid)
    cdef Quest quest_for(self, job)
    cdef RouteRef waiting_route(self, int request) noexcept
    cdef long long enlist(self, int request) except? -1
    cdef void split_off(self, job, Quest quest, Vec stand_in)
    cdef void serve(self, job, Quest quest, int request)
    cdef long long work_on(self, job, long long budget) except? -1
    cdef void plan(self, Tables* tables, unsigned char* places, plans)
    cdef Polyline find_way(self, Trip trip, Vec start, Vec goal)
    cdef object find_route(self, Trip trip, Vec goal, Vec spot, double within)
    cdef void plan_one(self, Trip trip)
    cdef list all_corners(self, Trip trip)
