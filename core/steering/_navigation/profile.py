"""Where a box can stand and fly in side view. Any other shape of body fits within its box."""

from typing import Final

from cython import bint, declare, pointer
from cython.cimports.steering._math.scalar import clamp
from cython.cimports.steering._math.vector import ZERO, Vec, cross, vec, x_of, y_of
from cython.cimports.steering._navigation.ballistics import Ability
from cython.cimports.steering._navigation.profile import NO_REST, SEAM, Rest
from cython.cimports.steering._spatial.edges import EdgeRef, EdgeSearch, Filter
from cython.cimports.steering._spatial.tree import begin_search, next_edge
from cython.cimports.steering._spatial.walls import sweep

from steering._kernel import kernel
from steering.limits import MAX_COORDINATE

DEEPEST: Final[float] = 2 * MAX_COORDINATE
# Half widths above its feet within which a one-way platform may catch a body that comes down.
CATCHES: Final[float] = 0.2


@kernel
def is_floor(ability: pointer[Ability], direction: Vec) -> bint:
    return abs(y_of(direction)) <= ability.steepest * x_of(direction)


@kernel
def height_on(edge: EdgeRef, x: float) -> float:
    along = clamp(x, x_of(edge.a), x_of(edge.b)) - x_of(edge.a)
    return y_of(edge.a) + along * y_of(edge.direction) / x_of(edge.direction)


@kernel
def lie_apart(edge: EdgeRef, center: Vec, half: Vec, move: Vec, axis: Vec) -> bint:
    """Return whether an edge and a moving box can be parted by a line along `axis`."""
    a, b, moved = cross(axis, edge.a - center), cross(axis, edge.b - center), cross(axis, move)
    reach = abs(y_of(axis)) * x_of(half) + abs(x_of(axis)) * y_of(half)
    return min(a, b) >= max(moved, 0.0) + reach or max(a, b) <= min(moved, 0.0) - reach


@kernel
def meets_box(edge: EdgeRef, center: Vec, half: Vec, move: Vec) -> bint:
    return not (
        lie_apart(edge, center, half, move, vec(1, 0))
        or lie_apart(edge, center, half, move, vec(0, 1))
        or lie_apart(edge, center, half, move, edge.direction)
        or (move != ZERO and lie_apart(edge, center, half, move, move))
    )


@kernel
def box_passes(
    edges: Filter, ability: pointer[Ability], start: Vec, end: Vec, margin: float
) -> bint:
    """Return whether a body's feet can go straight from one point to another.

    It keeps a `margin` from all but the floors, and with it from ceilings if it rises.
    """
    width, seam, move = ability.width, SEAM * ability.width, end - start
    top = ability.tall - seam + (margin if y_of(move) > 0 else 0.0)
    center, half = start + vec(0, 0.5 * (top + seam)), vec(width - seam, 0.5 * (top - seam))
    sole = vec(width + margin, 0.5 * CATCHES * width)
    search = declare(EdgeSearch[1])
    begin_search(search, edges, center, move, max(width + margin, y_of(half)))
    while next_edge(search):
        edge = search.edge
        if edge.index:
            feet = start + vec(0, seam + y_of(sole))
            is_level: bint = y_of(edge.direction) == 0
            sole = vec(width + margin if is_level else width - seam, y_of(sole))
            if y_of(move) < 0 and meets_box(edge, feet, sole, move):
                return False
        elif is_floor(ability, edge.direction):
            if meets_box(edge, center, half, move):
                return False
        elif meets_box(edge, center, half + vec(margin, 0), move):
            return False
    return True


@kernel
def rest_at(edges: Filter, ability: pointer[Ability], x: float, low: float, high: float) -> Rest:
    """Return the highest way in which a body can stand between two heights.

    There must be floor under its middle, or a round body would slip off.
    """
    width, seam = ability.width * (1 - SEAM), SEAM * ability.width
    sink = ability.steepest * width + seam
    best, under = Rest(NO_REST, 0, False), NO_REST
    search = declare(EdgeSearch[1])
    for stage in range(2):
        begin_search(search, edges, vec(x, low - sink), vec(0, high - low + sink), width)
        while next_edge(search):
            edge = search.edge
            left, right = x_of(edge.a), x_of(edge.b)
            if not is_floor(ability, edge.direction) or right <= x - width or left >= x + width:
                continue
            height = max(height_on(edge, x - width), height_on(edge, x + width))
            if stage == 0:
                is_better: bint = low <= height <= high and height > best.height
                if is_better and box_passes(edges, ability, vec(x, height), vec(x, height), 0):
                    best = Rest(height, 0, edge.index)
            elif best.height - 2 * sink <= height <= best.height + seam:
                best.slope = max(best.slope, abs(y_of(edge.direction)) / x_of(edge.direction))
                if left - seam <= x <= right + seam:
                    under = max(under, height_on(edge, x))
    return best if under >= best.height - sink else Rest(NO_REST, 0, False)


@kernel
def ground_below(edges: Filter, x: float, height: float) -> float:
    """Return the height of the first edge under a point, or NO_REST."""
    hit = sweep(edges, vec(x, height), vec(0, -DEEPEST), 0)
    return height - hit.share * DEEPEST if hit.edge else NO_REST
