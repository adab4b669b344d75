"""Finds what agents see: who is in a cone round the facing, with no wall in between.

A *figure* is an agent that looks or may be seen, and is known by its place in a list of ids. The
figures get a grid of their own. The tick's is out of date after the moves, has cells for a far
shorter range, and is one for each space.
"""

from typing import Any, Final

import cython
import numpy as np
from cython import bint, cast, declare, p_char, p_double, p_int, pointer, sizeof, void
from cython.cimports.libc.math import cos, sqrt
from cython.cimports.libc.string import memset
from cython.cimports.steering._math.machine import data_of, numbers_of
from cython.cimports.steering._math.vector import (
    Vec,
    dot,
    from_doubles,
    length2,
    rotated,
    rotation,
    to_doubles,
)
from cython.cimports.steering._simulation.engine import Engine
from cython.cimports.steering._spatial.edges import (
    OFF_MESH,
    Location,
    QueryFilter,
    Walls,
    select_all,
)
from cython.cimports.steering._spatial.grid import Grid, bucket_at, sort_by_bucket
from cython.cimports.steering._spatial.mesh_sight import crosses_border, crosses_floor
from cython.cimports.steering._spatial.neighbors import Spans, spans_round
from cython.cimports.steering._spatial.sight_lines import LineTest, SightLine
from cython.cimports.steering._spatial.surface import BORDER_GAP, nearest_location
from cython.cimports.steering._storage.agent import ID_SLOT, STEERED, AgentRef
from cython.cimports.steering._storage.footings import Footing

from steering._kernel import kernel, struct_dtype

EYE_LEVEL: Final[float] = 0.75  # of a walker's height: where it looks from, and is looked at
BESIDE: Final[float] = 2.0  # of both radii: a mesh ends this far before a wall, at most
CELLS: Final[float] = 2.0  # that the typical look is long
FULL_CIRCLE: Final[float] = 6.283185  # radians, a little under two pi
OWN_MAP = -2  # in place of a navigation map: each watcher's own

# One agent's sight, all in doubles, as an engine's packed array has them. `figure` is negative if
# it does not look now. `angle` is the whole width, and `turn` is from the facing.
Eye = cython.struct(
    figure=cython.double,
    distance=cython.double,
    angle=cython.double,
    turn=cython.double,
    mask=cython.double,
)
# `agent` is null for a bare point, or for an id that is not alive. One that `floats` has no floor.
Figure = cython.struct(
    position=Vec,
    feet=cython.double,
    head=cython.double,
    agent=AgentRef,
    layer=cython.int,
    floats=bint,
)
# What is remembered of a figure in sight. `label` is the caller's name for it.
Sighting = cython.struct(
    id=cython.longlong,
    label=cython.longlong,
    figure=cython.longlong,
    position=cython.double[2],
    elevation=cython.double,
    distance2=cython.double,
)
# One watcher, while it looks. `floor` is OFF_MESH unless borders hide things from it.
Gaze = cython.struct(
    own=pointer[Figure],
    ahead=Vec,
    climb=cython.double,
    cosine=cython.double,
    distance=cython.double,
    mask=cython.int,
    has_mesh=bint,
    floor=Location,
    mesh=QueryFilter[1],
    line=SightLine[1],
)
# The world as the kernels read it. `walls` is what `is_open` takes. `flyers` has a position and
# then, `facing_at` bytes on, a facing in each of its rows.
View = cython.struct(
    agents=AgentRef,
    slots=cython.longlong,
    flying=cython.p_uchar,
    flyers=p_char,
    flyer_size=cython.size_t,
    facing_at=cython.size_t,
    footings=pointer[Footing],
    ground=pointer[Walls],
    hiding_map=cython.int,
    walls=cython.p_void,
    is_open=LineTest,
    knows_floors=bint,
    ids=cython.p_longlong,
    labels=cython.p_longlong,
    count=cython.int,
    grid=Grid[1],
    listed=cython.p_uchar,
    layers=p_int,
    figures=pointer[Figure],
    marks=p_int,
    found=pointer[Sighting],
)
SIGHTING = struct_dtype(Sighting)


@kernel
def read_figure(view: pointer[View], index: cython.int) -> pointer[Figure]:
    figure, number = view.figures + index, view.ids[index]
    slot = number & ID_SLOT
    figure.agent = cython.NULL
    if number < 0 or slot >= view.slots or view.agents[slot].generation != number >> 32:
        return figure
    agent = view.agents + slot
    figure.agent, figure.layer = agent, agent.layer
    figure.position, figure.feet = agent.position, agent.elevation
    figure.head, figure.floats = agent.elevation + agent.height, False
    if view.flying and view.flying[slot]:
        spot = cast(p_double, view.flyers + slot * view.flyer_size)
        figure.position, figure.floats = from_doubles(spot, 1), True
        figure.feet = figure.head = spot[2]
    return figure


@kernel
def sort_figures(view: pointer[View], layers: cython.int, distance: float) -> void:
    """Put the figures on some layers into the grid."""
    grid: pointer[Grid] = view.grid
    grid.cell = distance / CELLS
    grid.per_cell, grid.count = 1 / grid.cell, 0
    for index in range(view.count):
        figure = read_figure(view, index)
        view.listed[index] = False
        if figure.agent and figure.layer & layers and view.labels[index]:
            view.listed[index], grid.buckets[index] = True, bucket_at(grid, figure.position)
            grid.count += 1
    sort_by_bucket(grid, view.listed, view.count)
    for rank in range(grid.count):
        figure = view.figures + grid.slots[rank]
        grid.positions[rank], view.layers[rank] = figure.position, figure.layer


@kernel
def floor_under(
    view: pointer[View], gaze: pointer[Gaze], figure: pointer[Figure], limit: float
) -> Location:
    """Return the nearest place on the watcher's mesh. It is OFF_MESH for a figure high above."""
    watcher = gaze.own.agent
    if figure.agent and not figure.floats:
        footing = view.footings + (figure.agent - view.agents)
        known: bint = footing.region and footing.version == view.ground.ground.version
        known = known and footing.navigation_map == gaze.mesh.navigation_map
        if known and footing.at.point == figure.position and footing.at.height == figure.feet:
            return footing.at
    gap = 2 * BORDER_GAP * watcher.radius
    floor = nearest_location(gaze.mesh, figure.position, figure.feet, 1e300, gap)
    if length2(floor.point - figure.position) > limit * limit:
        floor.polygon = OFF_MESH
    return floor


@kernel
def open_eye(view: pointer[View], eye: pointer[Eye], gaze: pointer[Gaze]) -> bint:
    """Make a gaze ready. Returns false if there is nobody to look."""
    if not 0 <= eye.figure < view.count:
        return False
    own = gaze.own = read_figure(view, cast(cython.int, eye.figure))
    if not own.agent:
        return False
    agent, slot = own.agent, own.agent - view.agents
    gaze.ahead, gaze.climb = agent.facing, 0
    if own.floats:
        facing = cast(p_double, view.flyers + slot * view.flyer_size + view.facing_at)
        gaze.ahead, gaze.climb = from_doubles(facing, 1), facing[2]
    if eye.turn:
        gaze.ahead = rotated(gaze.ahead, rotation(eye.turn))
    gaze.cosine = cos(eye.angle / 2) if eye.angle < FULL_CIRCLE else -2.0
    gaze.distance, gaze.mask = eye.distance, cast(cython.int, cast(cython.longlong, eye.mask))
    to_doubles(gaze.line.eye, 1, own.position)
    gaze.line.eye[2], gaze.line.mask = own.feet + EYE_LEVEL * (own.head - own.feet), agent.mask
    gaze.has_mesh, gaze.floor.polygon = False, OFF_MESH
    if view.footings:
        navigation_map = view.footings[slot].navigation_map
        if view.hiding_map >= 0:
            uses: bint = own.floats or navigation_map == view.hiding_map
            navigation_map = view.hiding_map if uses else -1
        gaze.has_mesh = navigation_map >= 0
        select_all(gaze.mesh, view.ground, 0)
        gaze.mesh.navigation_map, gaze.mesh.navigation_layers = navigation_map, -1
        gaze.mesh.feet, gaze.mesh.head = own.feet, own.feet + agent.height
    if gaze.has_mesh:
        gaze.floor = floor_under(view, gaze, own, gaze.distance)
        if abs(own.feet - gaze.floor.height) > agent.height:
            gaze.floor.polygon = OFF_MESH
    return True


@kernel
def distance2_in_cone(gaze: pointer[Gaze], figure: pointer[Figure]) -> float:
    """Return a negative number for a figure outside the cone.

    Only the height between the two bodies counts, so on level ground the cone is a sector.
    """
    own = gaze.own
    rise: float = max(0.0, figure.feet - own.head) - max(0.0, own.feet - figure.head)
    offset = figure.position - own.position
    distance2 = length2(offset) + rise * rise
    along = dot(offset, gaze.ahead) + rise * gaze.climb
    if distance2 > gaze.distance * gaze.distance or along < gaze.cosine * sqrt(distance2):
        return -1
    return distance2


@kernel
def is_behind_mesh(view: pointer[View], gaze: pointer[Gaze], figure: pointer[Figure]) -> bint:
    """A border hides as a wall does, since a mesh does not say what lies beyond it."""
    own, line = gaze.own, gaze.line
    if gaze.floor.polygon != OFF_MESH:
        floor = floor_under(view, gaze, figure, 1e300)
        if abs(figure.feet - floor.height) <= own.agent.height:
            beside = BESIDE * (own.agent.radius + (figure.agent.radius if figure.agent else 0.0))
            if length2(floor.point - figure.position) > beside * beside:
                return True
            if crosses_border(gaze.mesh, gaze.floor, floor, own.agent.height):
                return True
    return crosses_floor(gaze.mesh, own.position, line.eye[2], figure.position, line.point[2])


@kernel
def is_in_view(view: pointer[View], gaze: pointer[Gaze], figure: pointer[Figure]) -> bint:
    """Return whether nothing is in the way."""
    own, line = gaze.own, gaze.line
    to_doubles(line.point, 1, figure.position)
    line.point[2] = figure.feet + EYE_LEVEL * (figure.head - figure.feet)
    # Where no floors are known, walkers on two levels are taken to be on two storeys.
    is_known: bint = view.knows_floors or gaze.floor.polygon != OFF_MESH
    is_apart: bint = abs(figure.feet - own.feet) > own.agent.height
    if is_apart and not (is_known or own.floats or figure.floats):
        return False
    both_walk: bint = own.agent.control == STEERED and figure.agent != cython.NULL
    line.may_be_housed = not (both_walk and figure.agent.control == STEERED)
    if not view.is_open(view.walls, line):
        return False
    return not (gaze.has_mesh and is_behind_mesh(view, gaze, figure))


@kernel
def note(
    view: pointer[View],
    gaze: pointer[Gaze],
    index: cython.int,
    count: cython.int,
    only_nearest: bint,
) -> cython.int:
    """Add a figure to `view.found` if it is seen, and return the count. The nearest is first."""
    figure, found = view.figures + index, view.found
    distance2 = distance2_in_cone(gaze, figure)
    if distance2 < 0 or figure == gaze.own:
        return count
    is_nearest: bint = not count or distance2 < found.distance2
    if count and distance2 == found.distance2:
        is_nearest = view.ids[index] < found.id
    if (only_nearest and not is_nearest) or not is_in_view(view, gaze, figure):
        return count
    count = 0 if only_nearest else count
    if is_nearest and count:
        found[count] = found[0]
    found += 0 if is_nearest else count
    found.id, found.label, found.figure = view.ids[index], view.labels[index], index
    to_doubles(found.position, 1, figure.position)
    found.elevation, found.distance2 = figure.feet, distance2
    return count + 1


@kernel
def look_round(view: pointer[View], gaze: pointer[Gaze], only_nearest: bint) -> cython.int:
    """List the figures in sight that are on the gaze's layers, and return their count."""
    grid: pointer[Grid] = view.grid
    spans = declare(Spans[1])
    center, limit = gaze.own.position, gaze.distance * gaze.distance
    spans_round(grid, center, gaze.distance * (1 + 1e-9), spans)
    count: cython.int = 0
    for span in range(spans.count):
        for rank in range(spans.first[span], spans.end[span]):
            offset = grid.positions[rank] - center
            may_be_ahead: bint = (gaze.cosine < 0) | (gaze.climb != 0)
            may_be_ahead |= dot(offset, gaze.ahead) >= 0
            if (view.layers[rank] & gaze.mask != 0) & (length2(offset) <= limit) & may_be_ahead:
                count = note(view, gaze, grid.slots[rank], count, only_nearest)
    return count


@cython.cclass
class Lookout:
    """Holds on to the arrays that its view points into. Nothing here outlives a question."""

    view = declare(View[1])
    arrays = declare(dict)
    room = declare(cython.int)

    def __init__(self) -> None:
        self.arrays, self.room = {}, -1

    @cython.cfunc
    def point_at(self, key: str, array: Any) -> cython.p_void:
        known = self.arrays.get(key)
        if known is None or known[0] is not array:
            known = self.arrays[key] = array, cast(cython.size_t, data_of(array))
        return cast(cython.p_void, cast(cython.size_t, known[1]))

    @cython.cfunc
    def make_room(self, count: cython.int) -> cython.int:
        view: pointer[View] = self.view
        grid: pointer[Grid] = view.grid
        self.room = 64
        while self.room < count:
            self.room *= 2
        room = self.room
        grid.bucket_count = 4 * room
        grid.starts = cast(p_int, self.point_at("starts", np.zeros(4 * room + 2, np.intc)))
        grid.buckets = cast(p_int, self.point_at("buckets", np.zeros(room, np.intc)))
        grid.ranks = cast(p_int, self.point_at("ranks", np.zeros(room, np.intc)))
        grid.slots = cast(p_int, self.point_at("slots", np.zeros(room, np.intc)))
        grid.reaches = cast(cython.p_float, self.point_at("reaches", np.zeros(room, np.float32)))
        grid.positions = cast(pointer[Vec], self.point_at("positions", np.zeros((room, 2))))
        view.listed = cast(cython.p_uchar, self.point_at("listed", np.zeros(room, np.uint8)))
        view.layers = cast(p_int, self.point_at("layers", np.zeros(room, np.intc)))
        view.marks = cast(p_int, self.point_at("marks", np.zeros(room, np.intc)))
        figures = np.zeros(room, (np.void, sizeof(Figure)))
        view.figures = cast(pointer[Figure], self.point_at("figures", figures))
        view.found = cast(pointer[Sighting], self.point_at("found", np.zeros(room, SIGHTING)))
        return room

    def attach_world(
        self, store: Any, walls: cython.size_t, is_open: cython.size_t, knows_floors: bint
    ) -> None:
        """`walls` is the address of either space's Walls, and `is_open` that of its LineTest."""
        view: pointer[View] = self.view
        view.agents = cast(AgentRef, self.point_at("agents", store.agents))
        view.slots = len(store.agents)
        view.walls = cast(cython.p_void, walls)
        view.is_open = cast(LineTest, cast(cython.p_void, is_open))
        view.ground, view.knows_floors = cast(Engine, store.engine).state.walls, knows_floors
        view.footings = cython.NULL
        view.flying = cython.NULL
        if store.regions.version:
            view.footings = cast(pointer[Footing], self.point_at("footings", store.footings))
        if store.air:
            flyers = store.air.agents
            view.flying = cast(cython.p_uchar, self.point_at("flying", store.air.flying))
            view.flyers = cast(p_char, self.point_at("flyers", flyers))
            view.flyer_size, view.facing_at = flyers.itemsize, flyers.dtype.fields["facing"][1]

    def attach_figures(self, ids: np.ndarray, labels: np.ndarray, hiding_map: cython.int) -> None:
        """A figure whose label is 0 cannot be seen. Only the meshes of `hiding_map` hide things."""
        view: pointer[View] = self.view
        self.arrays["ids and labels"] = ids, labels
        view.count, view.hiding_map = min(len(ids), len(labels)), hiding_map
        view.ids = cast(cython.p_longlong, numbers_of(ids, "int64"))
        view.labels = cast(cython.p_longlong, numbers_of(labels, "int64"))
        if view.count > self.room:
            self.make_room(view.count)

    @cython.cfunc
    def sort_for(self, eyes: pointer[Eye], count: cython.int) -> void:
        layers: cython.int = 0
        total, looking = 0.0, 0
        for index in range(count):
            if eyes[index].figure >= 0:
                layers |= cast(cython.int, cast(cython.longlong, eyes[index].mask))
                total, looking = total + eyes[index].distance, looking + 1
        sort_figures(self.view, layers, total / looking if total > 0 else 1.0)

    @cython.cfunc
    def look(self, eye: pointer[Eye], others: Any, only_nearest: bint) -> cython.int:
        """`others` has figures that count on any layer."""
        view: pointer[View] = self.view
        gaze = declare(Gaze[1])
        if not open_eye(view, eye, gaze):
            return 0
        count = look_round(view, gaze, only_nearest)
        index: cython.int
        for index in others:
            is_there: bint = 0 <= index < view.count and view.labels[index] != 0
            if is_there and view.figures[index].agent and not view.figures[index].layer & gaze.mask:
                count = note(view, gaze, index, count, only_nearest)
        return count

    def nearest(self, eyes: np.ndarray, others: Any = ()) -> np.ndarray:
        """Return the label of the nearest figure that each eye sees, or 0."""
        count: cython.int = eyes.size * sizeof(cython.double) // sizeof(Eye)
        first = cast(pointer[Eye], numbers_of(eyes, "float64"))
        answer = np.zeros(count, np.int64)
        labels = cast(cython.p_longlong, data_of(answer))
        self.sort_for(first, count)
        for index in range(count):
            if self.look(first + index, others, True):
                labels[index] = self.view.found.label
        return answer

    def sees(self, eye: np.ndarray, index: cython.int, bounds: Any) -> bool:
        """Return whether an eye sees a figure or, without one, (x, y, feet, head)."""
        view: pointer[View] = self.view
        gaze, point = declare(Gaze[1]), declare(Figure[1])
        spot = declare(cython.double[2])
        figure: pointer[Figure] = point
        if 0 <= index < view.count:
            figure = read_figure(view, index)
            if not figure.agent:
                return False
        else:
            spot[0], spot[1], point.feet, point.head = bounds
            point.position, point.floats = from_doubles(spot, 1), point.feet == point.head
            point.agent = cython.NULL
        if not open_eye(view, cast(pointer[Eye], numbers_of(eye, "float64")), gaze):
            return False
        if figure == gaze.own or distance2_in_cone(gaze, figure) < 0:
            return False
        return is_in_view(view, gaze, figure)

    def watch(
        self,
        eyes: np.ndarray,
        memories: list,
        others: dict,
        turn: cython.longlong,
        period: cython.int,
        nearest: np.ndarray,
    ) -> tuple[list[int], bytes]:
        """Let each eye look whose turn it is, or whose memory is None, and bring that up to date.

        A memory is the bytes of some Sightings. Returns, for each eye with news, its index and how
        many it has lost and spotted; and those Sightings.
        """
        view: pointer[View] = self.view
        count: cython.int = len(memories)
        if eyes.nbytes != count * sizeof(Eye) or len(nearest) != count:
            raise ValueError("each memory needs an eye, and a place for its nearest")
        first = cast(pointer[Eye], numbers_of(eyes, "float64"))
        labels = cast(cython.p_longlong, numbers_of(nearest, "int64"))
        counts: list = []
        news: list = []
        self.sort_for(first, count)
        memset(view.marks, 0, view.count * sizeof(cython.int))
        for index in range(count):
            if not 0 <= first[index].figure < view.count:
                continue
            slot = view.ids[cast(cython.int, first[index].figure)] & ID_SLOT
            if (turn + slot) % period and memories[index] is not None:
                continue
            seen = self.look(first + index, others.get(index, ()) if others else (), False)
            labels[index] = view.found.label if seen else 0
            before = len(news)
            lost = self.compare(memories[index] or b"", seen, news)
            memories[index] = cast(p_char, view.found)[: seen * sizeof(Sighting)]
            if len(news) > before:
                counts += index, lost, len(news) - before - lost
        return counts, b"".join(news)

    @cython.cfunc
    def compare(self, memory: bytes, seen: cython.int, news: list) -> cython.int:
        """Add to `news` those that are lost, and then those that are spotted. Returns the first."""
        view: pointer[View] = self.view
        marks, found = view.marks, view.found
        old = cast(pointer[Sighting], cast(p_char, memory))
        lost: cython.int = 0
        known: cython.int = len(memory) // sizeof(Sighting)
        for place in range(seen):
            marks[found[place].figure] = 1
        for place in range(known):
            figure = old[place].figure
            if 0 <= figure < view.count and marks[figure] and view.ids[figure] == old[place].id:
                marks[figure] = 0
            else:
                news.append(cast(p_char, old + place)[: sizeof(Sighting)])
                lost += 1
        for place in range(seen):
            if marks[found[place].figure]:
                marks[found[place].figure] = 0
                news.append(cast(p_char, found + place)[: sizeof(Sighting)])
        return lost
