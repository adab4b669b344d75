"""The structs and constants of agent.pxd and rows.pxd, for Python code."""

import cython
import numpy as np
from cython.cimports.steering._math.scalar import ANY_FLOOR
from cython.cimports.steering._storage.agent import (
    AT_GOAL,
    CROSSING,
    DISPLACED,
    GIVES_WAY,
    HAS_GOAL,
    HEAPED,
    HELD_UP,
    ID_SLOT,
    IMMOVABLE,
    INSISTS,
    JUST_KNOCKED,
    NO_TARGET,
    PLACED,
    PLACED_WITH_VELOCITY,
    POINT_TARGET,
    PRIORITY_MIND,
    RETURNING,
    SCRIPTED,
    SIMPLE_MIND,
    SLOWED,
    STEERED,
    STOPPED,
    STOPPED_SHORT,
    Agent,
    Footing,
    Guest,
)
from cython.cimports.steering._storage.rows import MAX_KINDS, ROW_BITS, Asset, RowHeader

from steering._kernel import struct_dtype

AGENT = struct_dtype(Agent)
FOOTING = struct_dtype(Footing)  # ground only
GUEST = struct_dtype(Guest)
ROW_HEADER = struct_dtype(RowHeader)
TARGET_REF = AGENT["target"]
ASSET = np.dtype([("data", np.uintp), ("rows", "i8"), ("columns", "i8")], align=True)
assert ASSET.itemsize == cython.sizeof(Asset)

SLOT_MASK = ID_SLOT
KIND_LIMIT = MAX_KINDS
KIND_SHIFT = ROW_BITS
ROW_MASK = (1 << ROW_BITS) - 1
UNSET, A_POINT = NO_TARGET, POINT_TARGET  # TargetRef.generation
HAS_ARRIVED = AT_GOAL & RETURNING  # a bit of Agent.arrived
IS_AT_GOAL, HAS_STOPPED_SHORT, ON_WAY_BACK = AT_GOAL, STOPPED_SHORT, (RETURNING, DISPLACED)
STATUS = {  # bits of Agent.status
    "stopped": STOPPED,
    "has_goal": HAS_GOAL,
    "goal_taken": HELD_UP | HEAPED,
    "insists": INSISTS,
    "gives_way": GIVES_WAY,
    "slowed": SLOWED,
}
PLACED_ONLY, PLACED_AND_MOVING = PLACED, PLACED_WITH_VELOCITY  # Agent.placed
IS_STEERED, IS_SCRIPTED, IS_CROSSING = STEERED, SCRIPTED, CROSSING  # Agent.control
NO_ELEVATION = ANY_FLOOR
FRESH_KNOCK = JUST_KNOCKED  # Agent.knocked


def _by_value(**names: int) -> tuple[str, ...]:
    return tuple(sorted(names, key=names.__getitem__))


CONTROLS = _by_value(steered=STEERED, immovable=IMMOVABLE, scripted=SCRIPTED)
MINDS = _by_value(simple=SIMPLE_MIND, priority=PRIORITY_MIND)
