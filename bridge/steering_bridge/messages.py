"""Every message between GDScript and Python. `python -m tools.generate` writes the GDScript side.

A message crosses the bridge as an Array of its fields, and a command has its kind in front.
A *handle* is the number under which both sides know an agent node, a crowd or a moving target.
"""

import re
from enum import IntEnum
from typing import Annotated, Any, NamedTuple

import numpy as np

# In place of a handle, an agent's id or an index in a crowd.
NOBODY = -1
# The kind of a cell that has no collision.
NO_TILE = -1

# The core's navigation maps: one that never has a mesh, and the one with the scene's regions.
# The baked surfaces of a 3D level have higher numbers.
NO_MAP = 0
REGIONS_MAP = 1

# The order of an agent's properties in a message. Snapshots hold such rows, so it may only grow.
ROW = (
    "radius",
    "max_speed",
    "max_force",
    "mass",
    "response",
    "solid",
    "layer",
    "mask",
    "priority",
    "control",
    "mind",
    "height",
)


class Column(NamedTuple):
    """A field of a batch: the type of one agent's value in GDScript, and its count of floats."""

    gdscript: str
    width: int


Numbers = Annotated[np.ndarray, Column("float", 1)]
Vectors = Annotated[np.ndarray, Column("Vector2", 2)]
Rows = Annotated[np.ndarray, Column("PackedFloat64Array", len(ROW))]

# Packed arrays, which Python sees without a copy.
Int32s = Annotated[np.ndarray, "PackedInt32Array"]
Int64s = Annotated[np.ndarray, "PackedInt64Array"]
Float32s = Annotated[np.ndarray, "PackedFloat32Array"]
Float64s = Annotated[np.ndarray, "PackedFloat64Array"]
Points = Annotated[np.ndarray, "PackedVector2Array"]
Spots = Annotated[np.ndarray, "PackedVector3Array"]


class ShapeRole(IntEnum):
    """Only agents that jump meet a platform."""

    WALL = 0
    PLATFORM = 1
    ONE_WAY_PLATFORM = 2


class AssetKind(IntEnum):
    """What an asset becomes in the core."""

    PATH = 0
    FIELD = 1
    CONTROLLER = 2


class Pose(NamedTuple):
    """The array of poses holds these vectors for each handle. The core writes them.

    `footing` is the agent's elevation, and 1 while a link moves it or else 0. `climb` has the
    upward parts of its velocity and its facing. `lean` is its bank, and 1 for a flyer or else 0.
    """

    position: Points
    velocity: Points
    facing: Points
    footing: Points
    climb: Points
    lean: Points


class Asset(NamedTuple):
    """A path or a table that behaviours refer to. `options` is JSON; `label` names it in errors."""

    kind: AssetKind
    label: str
    options: str
    data: Any


# Commands that are sent whole.


class Configure(NamedTuple):
    """Sets what a SteeringWorld chooses."""

    random_seed: int
    threads: int


class PutAsset(NamedTuple):
    """Adds or replaces an Asset."""

    key: int
    description: list[Any]


class ForgetAsset(NamedTuple):
    """Drops an asset that no behaviour uses any more."""

    key: int


class PutObstacle(NamedTuple):
    """Replaces the shapes of a shape proxy. They are a JSON list; an empty one removes them.

    Flyers pass through the walls of a 3D level's parts, since they meet the parts' solids.
    """

    key: int
    label: str
    layer: int
    shapes: str
    stops_flyers: bool


class PutSolid(NamedTuple):
    """Replaces what flyers meet of a shape proxy. With nothing in it, it removes that.

    `open` and `closed` have three corners for each triangle, clockwise from outside. `capsules` has
    two ends for each of the `radii`. `frame` is where one column, one row and one unit of `heights`
    lead, and their first point.
    """

    key: int
    label: str
    layer: int
    open: Spots
    closed: Spots
    capsules: Spots
    radii: Float32s
    heights: Float32s
    columns: int
    frame: Spots


class PutTiles(NamedTuple):
    """Replaces the shapes of a shape proxy with an empty layer of tiles.

    `frame` is the layer's two axes and its origin.
    """

    key: int
    layer: int
    frame: Points
    tile_size: float


class SetCells(NamedTuple):
    """Gives some cells of such a layer, named by their centres, a kind or NO_TILE.

    Kinds are numbered as they come. `new_kinds` is a JSON list with the polygons of each.
    """

    key: int
    label: str
    new_kinds: str
    centers: Points
    kinds: Int32s


class MoveObstacles(NamedTuple):
    """Moves shape proxies from where their shapes were described.

    Each has four `motions`: a shift along x, y and up, after a turn round the origin.
    """

    keys: Int64s
    motions: Float64s


class SetBaked(NamedTuple):
    """Says whether the meshes go round a shape proxy, so that agents on them need no walls."""

    key: int
    baked: bool


class SetRole(NamedTuple):
    """Says what a shape proxy's shapes are to be, before they are sent. It is a ShapeRole."""

    key: int
    role: int


class PutCostArea(NamedTuple):
    """Replaces the shapes of a cost area. They are a JSON list; an empty one removes them."""

    key: int
    label: str
    shapes: str


class PutOutline(NamedTuple):
    """Gives a marker at (x, y) the shapes of its building. They are a JSON list."""

    handle: int
    label: str
    shapes: str
    x: float
    y: float


class PutRegion(NamedTuple):
    """Replaces a navigation mesh. Each polygon takes the next of `counts` of the `indices`.

    With no polygons, it removes the mesh. `options` is JSON. `parts` is empty, or has a number
    for each polygon.
    """

    key: int
    label: str
    options: str
    vertices: Spots
    counts: Int32s
    indices: Int32s
    parts: Int32s


class StageRegion(NamedTuple):
    """Like PutRegion, but the mesh is disabled. Enabling it then has little left to do."""

    key: int
    label: str
    options: str
    vertices: Spots
    counts: Int32s
    indices: Int32s
    parts: Int32s


class EnableRegions(NamedTuple):
    """Begins to use the meshes that were staged."""

    keys: Int64s


class MoveRegions(NamedTuple):
    """Moves navigation meshes from where they were described, as MoveObstacles does."""

    keys: Int64s
    motions: Float64s


class SetRegion(NamedTuple):
    """Sets what a NavigationRegion chooses."""

    key: int
    enabled: bool
    navigation_layers: int
    cost: float
    enter_cost: float


class PutLink(NamedTuple):
    """Replaces a link, which gets a copy on each of `maps`. With no maps, it removes the link.

    `reaches` says for each map how far from its meshes an end may be.
    """

    key: int
    label: str
    maps: Int32s
    reaches: Float64s
    ends: Spots
    both_ways: bool
    cost: float
    enter_cost: float
    navigation_layers: int


class PutGate(NamedTuple):
    """Adds or changes a gate. `settings` is JSON; an empty text removes the gate.

    `leaves` has the keys of its door's shape proxies, or `link` that of its link.
    """

    key: int
    label: str
    settings: str
    leaves: Int64s
    link: int


class SetGate(NamedTuple):
    """Says how a gate stands. A door that `is_in_place` fills its doorway, if it has walls.

    `platform` has one point, or none.
    """

    key: int
    is_open: bool
    is_in_place: bool
    platform: Spots


class HoldCrowd(NamedTuple):
    """Puts a crowd's velocities aside for a pause, or gives them back."""

    handle: int
    held: bool


class SetTargetPoints(NamedTuple):
    """Makes points the targets. They are packed 2D or 3D vectors."""

    handles: Int32s
    points: Any


class SetTargetAgents(NamedTuple):
    """Makes the agents with other handles the targets. NOBODY takes the target away."""

    handles: Int32s
    targets: Int32s


class SetBehaviors(NamedTuple):
    """Gives each behaviour list in the JSON `lists` to the next `counts` of the handles."""

    handles: Int32s
    counts: Int32s
    lists: str


# Batches: commands that GDScript fills one agent at a time. Their columns cross as one array of
# floats, with a row for each handle. `up` is the upward part of the vector before it, for flyers.


class Spawn(NamedTuple):
    """Adds an agent."""

    handles: Int32s
    position: Vectors
    velocity: Vectors
    facing: Vectors
    elevation: Numbers
    properties: Rows


class AddCrowd(NamedTuple):
    """Adds a crowd that has no agents yet."""

    handles: Int32s


class Remove(NamedTuple):
    """Removes an agent or a whole crowd."""

    handles: Int32s


class SetProperty(NamedTuple):
    """Sets one of the core's agent properties. Each name has a batch of its own."""

    name: str
    handles: Int32s
    value: Numbers


class SetMap(NamedTuple):
    """Chooses the meshes that an agent walks on."""

    handles: Int32s
    navigation_map: Numbers
    navigation_layers: Numbers


class SetPhysique(NamedTuple):
    """Describes the body of an agent that may jump or drop; see `Physique` in the core."""

    handles: Int32s
    width: Numbers
    tall: Numbers
    feet: Numbers
    slope: Numbers
    gravity: Numbers
    platforms: Numbers
    navigation_layers: Numbers
    mover: Numbers
    traits: Numbers  # 1 for `upright`, plus 2 for `meets_target`


class Teleport(NamedTuple):
    """Puts an agent somewhere else in one jump."""

    handles: Int32s
    position: Vectors


class Place(NamedTuple):
    """Says where an agent has been moved to, without a jump."""

    handles: Int32s
    position: Vectors


class PlaceMoving(NamedTuple):
    """Says where an agent is and how fast it goes, after physics has moved it."""

    handles: Int32s
    position: Vectors
    velocity: Vectors
    up: Numbers


class SetVelocity(NamedTuple):
    """Sets an agent's velocity."""

    handles: Int32s
    velocity: Vectors
    up: Numbers


class SetFacing(NamedTuple):
    """Turns an agent."""

    handles: Int32s
    facing: Vectors
    up: Numbers


class BarWay(NamedTuple):
    """Says on which side, along X, a walker's body has felt a wall or a ledge."""

    handles: Int32s
    side: Numbers


class GiveOrder(NamedTuple):
    """Makes an agent's target its order. Agents with the same number move together."""

    handles: Int32s
    number: Numbers


class AmendOrder(NamedTuple):
    """Says where the next order leads from the point of this one, and whether it is paused."""

    handles: Int32s
    onward: Vectors
    held: Numbers


class ApplyForce(NamedTuple):
    """Adds a force for the next tick."""

    handles: Int32s
    force: Vectors
    up: Numbers


class ApplyImpulse(NamedTuple):
    """Gives an agent a blow."""

    handles: Int32s
    impulse: Vectors
    up: Numbers


class SetScriptForce(NamedTuple):
    """Gives the force of the GDScript behaviour at this place in the agent's list."""

    handles: Int32s
    place: Numbers
    force: Vectors
    up: Numbers


# Replies.


class Events(NamedTuple):
    """One kind of event of one tick, for the agents of one crowd or else for all agent nodes.

    `who` has their indices in the crowd or, where `crowd` is NOBODY, their handles. `details` has
    the point of the path, or the key of the link, that each has reached. For links, `ends` has
    where each enters and where it leaves.
    """

    name: str
    crowd: int
    who: Int32s
    details: Int64s
    ends: Spots


class Ended(NamedTuple):
    """The numbers of the orders that have ended. A lost one has no agent or no target any more."""

    fulfilled: Int32s
    failed: Int32s
    lost: Int32s


class Tick(NamedTuple):
    """The reply to `game.exchange`: the handles whose nodes must move, and what has happened."""

    moved: Int32s
    errors: list[str]
    events: list[Events]
    warnings: list[str]
    ended: Ended | None


class Floors(NamedTuple):
    """The reply to `game.floors`: for each point, the nearest point of the mesh.

    `rises` is how far that is above the point, and `gaps` how far to the side, which is infinite if
    there is none. `level` is 1 where it does not slope.
    """

    rises: Float64s
    gaps: Float64s
    level: Int32s


class Eye(NamedTuple):
    """A row of numbers for each sight node. `handle` is its agent's, or NOBODY while it rests.

    `angle` is the width of the cone, and `turn` how far that is turned from the agent's facing.
    """

    handle: float
    distance: float
    angle: float
    turn: float
    mask: float


class Sightings(NamedTuple):
    """The reply to `game.look`.

    `counts` has three numbers for each sight with news: its index, and how many nodes it has lost
    and spotted. The other two list those nodes' instance ids and feet, in the same order.
    """

    counts: Int32s
    nodes: Int64s
    spots: Spots


class GateNews(NamedTuple):
    """The reply to `game.gate_news`. Gates are given by their keys, and agents by their handles.

    Each of `asked` has had a request by one of `askers`. Each of `lifts` has a new wanted end.
    """

    asked: Int64s
    askers: Int32s
    lifts: Int64s
    wanted_ends: Int32s


class Refinement(NamedTuple):
    """The reply to `game.refine`, for one square of a level.

    `plans` has ways to divide it, from the finest, and `costs` how many cells each adds. A plan has
    five numbers for each part: X, Z and side, as shares of the square's side, then the cells along
    that side, and those that are taken off at a wall. `plugs` has two opposite corners of each
    wall that shuts a gap which is too narrow.
    """

    costs: Float64s
    plans: list[Float64s]
    plugs: Spots


class Scattered(NamedTuple):
    """The reply to `game.crowd_scatter`: packed 2D vectors, or for flyers 3D ones."""

    positions: Any
    velocities: Any


class Drawn(NamedTuple):
    """The reply to `game.crowd_draw`. `bounds` is the lowest corner and the highest.

    A third vector has the lowest height and the highest.
    """

    instances: int
    bounds: Points


class Baked(NamedTuple):
    """The reply to `editor.bake`: a fuzzy controller's surface, row after row."""

    surface: Float32s
    columns: int


class Mark(NamedTuple):
    """A line through the points or, if `radius` is above 0, a circle round the first."""

    points: Points
    radius: float


class BehaviorMarks(NamedTuple):
    """What one behaviour looks at. `editor.marks` replies with one for each."""

    type: str
    marks: list[Mark]


class Doing(NamedTuple):
    """An agent's Activity, and whom it waits for. `game.activities` replies with one for each.

    `other` is a handle or NOBODY, and `crowd_index` is NOBODY unless that handle is a crowd's.
    """

    activity: int
    other: int
    crowd_index: int
    other_position: Points


COMMANDS: tuple[type[Any], ...] = (
    Configure,
    PutAsset,
    ForgetAsset,
    PutObstacle,
    PutSolid,
    PutTiles,
    SetCells,
    MoveObstacles,
    SetBaked,
    SetRole,
    PutCostArea,
    PutOutline,
    PutRegion,
    StageRegion,
    EnableRegions,
    MoveRegions,
    SetRegion,
    PutLink,
    PutGate,
    SetGate,
    HoldCrowd,
    SetTargetPoints,
    SetTargetAgents,
    SetBehaviors,
)
BATCHES: tuple[type[Any], ...] = (
    Spawn,
    AddCrowd,
    Remove,
    SetProperty,
    SetMap,
    SetPhysique,
    Teleport,
    Place,
    PlaceMoving,
    SetVelocity,
    SetFacing,
    ApplyForce,
    ApplyImpulse,
    SetScriptForce,
    BarWay,
    GiveOrder,
    AmendOrder,
)
# GDScript reads these, and gets an enum of the fields of each.
RECORDS: tuple[type[Any], ...] = (
    Pose,
    Asset,
    Events,
    Ended,
    Tick,
    Floors,
    Eye,
    Sightings,
    GateNews,
    Refinement,
    Scattered,
    Drawn,
    Baked,
    Mark,
    BehaviorMarks,
    Doing,
)


def kind_of(message: type[Any]) -> str:
    """Return a message's name in snake case, which is a command's kind."""
    return re.sub(r"\B([A-Z])", r"_\1", message.__name__).lower()


def columns_of(batch: type[Any]) -> dict[str, Column]:
    """Return the fields of a batch that follow `handles`."""
    names = batch._fields[batch._fields.index("handles") + 1 :]
    return {name: batch.__annotations__[name].__metadata__[0] for name in names}
