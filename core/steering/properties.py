"""The settings that every agent has."""

from steering._storage.layout import CONTROLS, MINDS
from steering.limits import MAX_COORDINATE, MAX_FORCE, MIN_SIZE
from steering.settings import Choice, Flag, Integer, Number, Setting

ALL_LAYERS = 2**32 - 1

PROPERTIES: dict[str, Setting] = {
    "radius": Number(0.5, low=MIN_SIZE, unit="length", help="Radius of the agent's body."),
    "max_speed": Number(2, unit="speed", help="Top speed. Only an impulse exceeds it."),
    "max_force": Number(
        10, high=MAX_FORCE, unit="force", help="Strongest steering force. More turns sharper."
    ),
    "mass": Number(
        1, low=MIN_SIZE, help="Divides the force. Heavier agents also give way less in a contact."
    ),
    "response": Number(
        0.07, unit="s", help="Time in which the agent tries to reach the velocity it wants."
    ),
    "solid": Flag(True, help="Keep this agent from overlapping others. Walls always stop it."),
    "layer": Integer(1, high=ALL_LAYERS, help="The layers that this agent is on, as bits."),
    "mask": Integer(
        1, high=ALL_LAYERS, help="The layers whose agents and obstacles it notices, as bits."
    ),
    "priority": Integer(
        0, low=-(2**31), help="Where two agents meet, the one of lower priority gives way."
    ),
    "control": Choice(
        CONTROLS,
        help="What moves the agent: its behaviours, nothing, or game code. "
        "Steered agents give way to the other two kinds.",
    ),
    "mind": Choice(
        MINDS,
        help="How forces combine. Simple adds them by weight. Priority lets each behaviour, "
        "in list order, spend weight × max_force until max_force is used up.",
    ),
    "elevation": Number(
        0, low=-MAX_COORDINATE, unit="length", help="Level of the agent's feet, for floors in 3D."
    ),
    "height": Number(
        2,
        low=MIN_SIZE,
        unit="length",
        help="The agent ignores others whose elevation differs by more than this.",
    ),
}

# These are kept with an agent's place on the mesh.
_NAVIGATION: dict[str, Setting] = {
    "navigation_map": Integer(0, low=-1, help="The map whose meshes it walks on, or -1 for none."),
    "navigation_layers": Integer(
        1, high=ALL_LAYERS, help="The layers whose regions and links it may use, as bits."
    ),
}

for _name, _setting in (PROPERTIES | _NAVIGATION).items():
    _setting.name = _name
