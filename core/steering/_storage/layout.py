"""The structs and constants of agent.pxd and rows.pxd, for Python code."""

import cython
import numpy as np
from cython.cimports.steering._math.scalar import ANY_FLOOR
from cython.cimports.steering._storage.agent import (
    CROSSING,
    ID_SLOT,
    IMMOVABLE,
    JUST_KNOCKED,
    NO_TARGET,
    PLACED,
    PLACED_WITH_VELOCITY,
    POINT_TARGET,
    PRIORITY_MIND,
    SCRIPTED,
    SIMPLE_MIND,
    STEERED,
    Agent,
    Guest,
)
from cython.cimports.steering._storage.rows import MAX_KINDS, ROW_BITS, Asset, RowHeader
from cython.cimports.steering._storage.status import (
    AT_GOAL,
    BREAKING_FREE,
    DELAYED,
    DISPLACED,
    ESCAPING,
    GOAL_MOVES,
    HAS_GOAL,
    HEAPED,
    HELD_UP,
    HIDDEN,
    INSISTING,
    JOSTLED,
    NO_JAM,
    RETURNING,
    STOPPED,
    STOPPED_SHORT,
    UNSTOPPABLE,
)

from steering._kernel import struct_dtype

AGENT = struct_dtype(Agent)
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
PROGRESS = {  # bits of Agent.progress
    "stopped": STOPPED,
    "has_goal": HAS_GOAL,
    "goal_moves": GOAL_MOVES,
    "hidden": HIDDEN,
    "jostled": JOSTLED,
    "held_up": HELD_UP,
    "heaped": HEAPED,
}
PLACED_ONLY, PLACED_AND_MOVING = PLACED, PLACED_WITH_VELOCITY  # Agent.placed
IS_STEERED, IS_SCRIPTED, IS_CROSSING = STEERED, SCRIPTED, CROSSING  # Agent.control
NO_ELEVATION = ANY_FLOOR
FRESH_KNOCK = JUST_KNOCKED  # Agent.knocked


def _by_value(**names: int) -> tuple[str, ...]:
    return tuple(sorted(names, key=names.__getitem__))


CONTROLS = _by_value(steered=STEERED, immovable=IMMOVABLE, scripted=SCRIPTED)
MINDS = _by_value(simple=SIMPLE_MIND, priority=PRIORITY_MIND)


JAMS = _by_value(
    none=NO_JAM,
    delayed=DELAYED,
    insisting=INSISTING,
    breaking_free=BREAKING_FREE,
    escaping=ESCAPING,
    unstoppable=UNSTOPPABLE,
)
