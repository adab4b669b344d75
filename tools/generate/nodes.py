"""The 2D and 3D nodes, each pair from one template.

In a template, `#2d` or `#3d` to `#end` is for that node alone. Agents and crowds share
agent_or_crowd.gd.in, which follows their own opening. In that opening, `#: name` starts a section
that fills `$name` in the shared part.
"""

import re
from pathlib import Path
from string import Template

from steering.properties import ALL_LAYERS, PROPERTIES
from steering.settings import Choice
from steering_bridge.messages import ROW
from tools.generate import exports

TEMPLATES = Path(__file__).with_name("templates")
SCALES = {"2d": exports.PIXELS, "3d": exports.METRES}
DEFAULTS = {
    "2d": {"radius": 16.0, "max_speed": 200.0, "max_force": 800.0},
    "3d": {"radius": 0.5, "max_speed": 5.0, "max_force": 20.0},
}
WORDS = {
    "2d": {
        "Vector": "Vector2",
        "ahead": "+X",
        "along": "",
        "area": "1000.0",
        "default_mesh": "[member MultiMeshInstance2D.texture], or an arrowhead without a texture",
        "gravity": "",
        "obstacle_more": "",
        "obstacle_radius": "32.0",
        "obstacle_side": "64.0",
        "plane": "",
        "sight_distance": "320.0",
        "sight_top": "1280.0",
        "tiles": " or a [TileMapLayer]",
        "where": "",
    },
    "3d": {
        "Vector": "Vector3",
        "ahead": "-Z",
        "along": ", and for a walker leaves its Y as it is",
        "area": "30.0",
        "default_mesh": "an arrowhead",
        "gravity": " and applies gravity",
        "obstacle_more": ", height, step_height, max_slope",
        "obstacle_radius": "1.0",
        "obstacle_side": "2.0",
        "plane": ". A point's y means the Z axis",
        "sight_distance": "10.0",
        "sight_top": "40.0",
        "tiles": "",
        "where": " on the ground or, with a [SteeringFlight], in the air",
    },
}
TURNED = {"agent": "this node and its children (but not a parent body)", "crowd": "each agent"}


def scripts() -> dict[str, str]:
    return {
        f"nodes/{noun}_{space}.gd": _script(noun, space)
        for noun in ("agent", "cost_area", "crowd", "obstacle", "path", "routes", "sight")
        for space in SCALES
    }


def _script(noun: str, space: str) -> str:
    text = _template(noun, space)
    words = {**WORDS[space], **vars(SCALES[space]), "d": space, "D": space.upper(), "noun": noun}
    words["all_layers"] = f"0x{ALL_LAYERS:X}"
    words["spatial"] = str(space == "3d").lower()
    words["default_mask"] = str(PROPERTIES["mask"].default)
    words["default_height"] = str(float(PROPERTIES["height"].default))
    if noun in TURNED:
        words |= _properties(space) | {"turned": TURNED[noun]}
        text, *sections = re.split(r"(?m)^#: (\w+)\n", text)
        for name, section in zip(sections[::2], sections[1::2], strict=True):
            words[name] = Template(section).substitute(words)
        text += _template("agent_or_crowd", space)
    return _rewrap(Template(text).substitute(words))


def _template(name: str, space: str) -> str:
    text = (TEMPLATES / f"{name}.gd.in").read_text(encoding="utf-8")
    return re.sub(r"(?s)#(\dd)\n(.*?)#end\n", lambda part: part[2] * (part[1] == space), text)


def _properties(space: str) -> dict[str, str]:
    words = {}
    for name in ROW:
        then = ["_steering_proxy.mark(_steering_proxy.PROPERTIES)"]
        if name == "control":
            then = [
                "_steering_proxy.mark(_steering_proxy.PROPERTIES | _steering_proxy.ATTACHMENT)",
                "notify_property_list_changed()",
            ]
        words[name] = exports.export(
            PROPERTIES[name], SCALES[space], then, DEFAULTS[space].get(name)
        )
    row = list(ROW)
    if space == "2d":
        words["height"] = ""
        row[row.index("height")] = repr(PROPERTIES["height"].default)
    enums = [exports.enum(s) for s in PROPERTIES.values() if isinstance(s, Choice)]
    return words | {"row": f"[{', '.join(row)}]", "enums": "\n\n".join(enums)}


def _rewrap(text: str) -> str:
    """Fill the documentation comments again, since substitution has changed their lengths."""

    def fill(block: re.Match[str]) -> str:
        return exports.comment(re.sub(r"(?m)^## ?", "", block[0])) + "\n"

    return re.sub(r"(?m)(?:^##.*\n)+", fill, text)
