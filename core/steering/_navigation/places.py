"""The ground round a group's point, as seen by one who looks for places to stand on."""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated, has-type"

from typing import Any

from cython import bint, declare, pointer
from cython.cimports.steering._math.vector import from_python, to_python
from cython.cimports.steering._navigation.footing import find_footing, select_for
from cython.cimports.steering._navigation.route import stands_for
from cython.cimports.steering._spatial.edges import (
    POST,
    Location,
    QueryFilter,
    Walls,
    is_on_mesh,
    leave_out_borders,
)
from cython.cimports.steering._spatial.passage import moved_to, passes
from cython.cimports.steering._spatial.surface import BORDER_GAP, copy_at, nearest_location
from cython.cimports.steering._spatial.walls import SNUG, is_inside, push_out
from cython.cimports.steering._storage.agent import AgentRef
from cython.cimports.steering._storage.footings import Footing


class Site:
    """A spot is a point, its height and its polygon. A site holds only until the walls change."""

    def survey(
        self, walls: pointer[Walls], agent: AgentRef, footing: pointer[Footing], point: Location
    ) -> bint:
        """Begin at a point, with copies of an agent's records. Returns whether it is free."""
        shapes = declare(QueryFilter[1])
        if footing:
            find_footing(walls, agent, footing)
        select_for(self.walls, walls, agent, footing)
        self.center = point
        if is_on_mesh(self.walls):
            gap = 2 * BORDER_GAP * agent.radius
            self.center = nearest_location(self.walls, point.point, point.height, 1e300, gap)
            if not stands_for(self.center, point.point, point.height, agent):
                return False
        copy_at(shapes, self.walls, self.center, agent.radius)
        leave_out_borders(shapes, shapes)
        if is_inside(shapes, self.center.point):
            return False
        free = self.center.point + push_out(shapes, self.center.point, agent.radius)
        self.center = moved_to(self.walls, self.center, free)
        self.walls.last_kind, self.walls.spared = POST, self.center.point
        return True

    def first(self) -> tuple:
        return to_python(self.center.point), self.center.height, self.center.polygon

    def walk(self, start: tuple, point: Any, radius: float) -> tuple | None:
        """Return the spot at a point, if a body gets there in a straight line from another."""
        walls = declare(QueryFilter[1])
        at = Location(from_python(start[0]), start[1], start[2])
        copy_at(walls, self.walls, at, radius)
        end = moved_to(walls, at, from_python(point))
        if end.point != from_python(point) or not passes(walls, at, end, SNUG * radius, 0):
            return None
        return point, end.height, end.polygon
