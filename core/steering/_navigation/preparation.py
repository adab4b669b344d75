"""Spreads the first work on a large graph over ticks: its nodes' looks, and then its landmarks.

Agents wait for some of that work, and landmarks can change a route. So how far it has got is part
of a world's state, its `readiness`, and is never read from the graph. After a restore, the graph
catches up at once.
"""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated, has-type"

from typing import Any, Final

import cython
from cython import bint
from cython.cimports.steering._navigation.corner_graph import CornerGraph, Effort
from cython.cimports.steering._navigation.landmarks import LANDMARKS

LOOKS: Final[int] = 400  # in one tick
LOOK_WORK: Final[int] = 55  # what one is charged, in expansions of a node
# Looks that agents wait for. On a larger graph they would mostly wait for parts that nobody needs.
AWAITED: Final[int] = 6000
USUAL_SEARCH: Final[int] = 150  # looks; for fewer agents, a whole graph is not worth preparing
LONGEST_SEARCH: Final[int] = 550  # looks, on a graph that is not yet prepared
# Expansions are dear over costs, or while looks are missing. On a graph of more nodes than this, a
# search then hurries after so many of them: for one agent, and for a group.
SMALL_GRAPH: Final[int] = 1000
PATIENCE: Final[int] = 80
GROUP_PATIENCE: Final[int] = 2000
MANY_GOALS: Final[int] = 64  # that wait at one time, from which landmarks pay
HUGE_GRAPH: Final[int] = 40_000  # nodes; one landmark would stall a tick, so searches hurry instead
BEGINNING: Final[int] = 3  # what the first landmark costs beyond any other, in landmarks
FEW_RECORDS: Final[int] = 64  # are kept even if there are fewer agents
# The places in a graph's record: the looks and landmarks so far, and the walls of those landmarks.
LOOKED, MARKED, VERSION = range(3)


def is_sound(readiness: dict[str, Any]) -> bool:
    """Return whether a snapshot's readiness is safe to run with."""
    return all(
        [type(value) for value in record] == [int] * 3
        and 0 <= min(record) <= max(record) < 2**31
        and record[MARKED] <= LANDMARKS
        for record in readiness.values()
    )


@cython.cfunc
def work_of_look(graph: CornerGraph) -> cython.int:
    """Cost areas make for more cones, and for more nodes in sight."""
    return LOOK_WORK * (3 if graph.walls.walls.ground.areas.branch_count else 1)


class Preparation:
    """One tick's share of the work."""

    def __init__(self, readiness: dict, version: cython.int, agents: cython.int) -> None:
        self.readiness, self.version, self.records = readiness, version, {}
        # An agent waits for one graph. With less room, graphs could push out each other for ever.
        self.room = max(FEW_RECORDS, agents)

    def begin(self, key: tuple) -> list:
        """Return a graph's record. From now on it is prepared whenever somebody needs it."""
        record = self.readiness.setdefault(repr(key), [0, 0, self.version ^ 1])
        if len(self.readiness) > self.room:
            del self.readiness[next(iter(self.readiness))]
        return record

    def advance(
        self,
        graph: CornerGraph,
        key: tuple,
        goals: cython.int,
        agents: cython.int,
        budget: cython.longlong,
    ) -> cython.longlong:
        """Go on with a graph, once in a tick. Returns the work to take from `budget`."""
        size: cython.int = graph.all.count
        if key in self.records:
            return 0
        if size <= LOOKS or key[3]:  # One with passing obstacles lasts only for this tick.
            self.records[key] = [size, 0, 0]
            return 0
        if agents * USUAL_SEARCH < min(size, AWAITED) and repr(key) not in self.readiness:
            self.records[key] = [0, 0, 0]
            return 0
        record = self.begin(key)
        if record[VERSION] != self.version:
            record[MARKED], record[VERSION] = 0, self.version
            if not self.is_urgent:  # Making or repairing its nodes was this tick's share.
                self.records[key] = None
                return 0
        first: cython.int = min(record[LOOKED], size)
        each: cython.int = work_of_look(graph)
        end: cython.int = min(first + LOOKS * LOOK_WORK // each, size)
        graph.look_ahead(first, end, self.run, self.threads)
        record[LOOKED] = end
        self.records[key] = record if end >= min(size, AWAITED) else None
        work: cython.longlong = min((end - first) * each, budget)
        if end < size:
            return work if end < AWAITED or size > HUGE_GRAPH else work // 2
        pays: bint = goals >= MANY_GOALS and size <= HUGE_GRAPH and not graph.all.exact
        if pays and not self.is_fleeting and work < budget:
            more = min(LANDMARKS - record[MARKED], 1 + (budget - work) // 2 // size)
            begun = 0 if record[MARKED] else BEGINNING
            record[MARKED] += more
            graph.add_landmarks(record[MARKED], self.run, self.threads)
            work += min((more + begun) * size, 3 * (budget - work) // 4)
        return work

    def effort_for(self, graph: CornerGraph, key: tuple, agents: cython.int) -> Effort:
        """A search pays for the looks that may be missing. If they are too many, it waits."""
        size: cython.int = graph.all.count
        missing: cython.longlong = max(size - self.records[key][LOOKED], 0)
        is_dear: bint = missing > 0 or graph.walls.walls.ground.priced
        hurries: bint = size > (SMALL_GRAPH if is_dear else HUGE_GRAPH)
        patience: cython.int = PATIENCE if agents == 1 else GROUP_PATIENCE * graph.all.exact
        look_work: cython.int = work_of_look(graph) * missing // max(size, 1)
        limit: cython.longlong = LONGEST_SEARCH * work_of_look(graph) * (missing > 0)
        return Effort(patience * hurries, look_work, limit)

    def is_ready(self, key: tuple) -> bint:
        return self.records[key] is not None

    def guides_for(self, graph: CornerGraph, key: tuple) -> cython.int:
        """Return how many landmarks a search may use, and see that the graph has them."""
        count: cython.int = 0 if graph.all.exact else self.records[key][MARKED]
        if count:
            graph.add_landmarks(count, self.run, self.threads)
        return count
