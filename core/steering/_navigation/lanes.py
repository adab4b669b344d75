"""Plans for agents that each have a goal of their own, side by side on several threads.

Each thread searches its own copy of the graph, its lane. A search starts from nothing, so neither
its route nor its work depends on the lane.
"""

from typing import Final

import cython
from cython import cast, declare, longlong, pointer, void
from cython.cimports.steering._math.machine import atomic_add
from cython.cimports.steering._navigation.corner_graph import CornerGraph
from cython.cimports.steering._navigation.requests import Requests, requested
from cython.cimports.steering._navigation.search import GroupSearch
from cython.cimports.steering._spatial.edges import QueryFilter

from steering._kernel import kernel

MAX_LANES: Final[int] = 4
MAX_WAVE = 32  # agents; the planner serves more in several waves

Wave = cython.struct(
    requests=pointer[Requests],
    searches=cython.p_void[4],  # MAX_LANES
    slots=cython.int[32],  # MAX_WAVE, as is the next
    works=longlong[32],
    count=cython.int,
    taken=longlong,
    guides=cython.int,
)


@kernel
def run_lanes(subject: cython.p_void, first: cython.int, end: cython.int) -> void:
    wave, walls = cast(pointer[Wave], subject), declare(QueryFilter[1])
    requests = wave.requests
    search = wave.searches[first // requests.chunk]
    index = atomic_add(wave.taken, 1)
    while index < wave.count:
        trip = requested(requests, wave.slots[index], walls)
        if cast(GroupSearch, search).plan_alone(trip, wave.guides):
            requests.places[wave.slots[index]] = 0
        wave.works[index] = cast(GroupSearch, search).work()
        index = atomic_add(wave.taken, 1)


@cython.cfunc
def serve_in_lanes(
    requests: pointer[Requests],
    graph: CornerGraph,
    guides: cython.int,
    slots: list,
    most: pointer[longlong],
) -> longlong:
    """Serve those whose goal can be reached. Returns the work, and raises `most` to any one's."""
    wave, searches = declare(Wave[1]), []
    wave.requests, wave.count, wave.taken, wave.guides = requests, len(slots), 0, guides
    for index in range(wave.count):
        wave.slots[index] = slots[index]
    lanes: cython.int = min(requests.threads, wave.count, MAX_LANES)
    for lane in range(lanes):
        search: GroupSearch = GroupSearch()
        search.graph = search.plain = graph.lane(lane)
        searches.append(search)
        wave.searches[lane] = cast(cython.p_void, search)
    requests.run(run_lanes, wave, lanes * requests.chunk, lanes)
    total: longlong = 0
    for index in range(wave.count):
        total += wave.works[index]
        most[0] = max(most[0], wave.works[index])
    return total
