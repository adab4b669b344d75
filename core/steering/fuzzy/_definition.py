"""The controller's sets and rules as plain data: the defaults, and what makes an edit valid."""

from collections.abc import Mapping
from numbers import Real
from typing import Any

from steering._checks import brief
from steering.errors import SteeringError

Points = tuple[float, ...]
Sets = dict[str, Points]
Rules = dict[str, dict[str, str]]

MAX_SETS = 15
RANGES = {"distance": (0.0, 1.0), "angle": (-90.0, 90.0), "turn": (-90.0, 90.0)}
# A set narrower than this share of its range would fall between the samples of a baked surface.
MIN_WIDTH = 0.01

DEFAULT_SETS: dict[str, Sets] = {
    "distance": {"PS": (0, 0, 0.5), "PM": (0, 0.5, 1), "PB": (0.5, 1, 1)},
    "angle": {
        "NM": (-90, -90, -54, -27),
        "NS": (-54, -27, 0),
        "ZE": (-27, 0, 27),
        "PS": (0, 27, 54),
        "PM": (27, 54, 90, 90),
    },
    "turn": {
        "NM": (-90, -90, -45),
        "NS": (-90, -45, 0),
        "ZE": (-45, 0, 45),
        "PS": (0, 45, 90),
        "PM": (45, 90, 90),
    },
}
# Both signs of the angle turn the same way. Opposite turns would cancel at some small angle and
# drive the agent into the wall, so the behaviour picks the side and the rules only the size.
DEFAULT_RULES: Rules = {
    "PS": {"NM": "PS", "NS": "PM", "ZE": "PM", "PS": "PM", "PM": "PS"},
    "PM": {"NM": "PS", "NS": "PS", "ZE": "PM", "PS": "PS", "PM": "PS"},
    "PB": {"NM": "ZE", "NS": "PS", "ZE": "PS", "PS": "PS", "PM": "ZE"},
}


def corners(points: Points) -> Points:
    """Return a set's left foot, two shoulders and right foot; a triangle's shoulders coincide."""
    return points if len(points) == 4 else (points[0], points[1], points[1], points[2])


def checked_sets(variable: str, sets: Any) -> Sets:
    """Return a variable's sets from left to right, or refuse them."""
    if sets is None:
        sets = DEFAULT_SETS[variable]
    if not isinstance(sets, Mapping) or not 1 <= len(sets) <= MAX_SETS:
        raise SteeringError(variable, f"must be a table of 1 to {MAX_SETS} named sets")
    found = {}
    for name, points in sets.items():
        if not isinstance(name, str) or not (name.isascii() and name.isidentifier()):
            cause = f"set name '{brief(name)}' must be a letter followed by letters, digits or _"
            raise SteeringError(variable, cause)
        found[name] = _checked_points(points, *RANGES[variable], f"{variable}.{name}")
    found = dict(sorted(found.items(), key=lambda item: (corners(item[1]), item[0])))
    if variable != "turn":
        _require_cover(variable, found)
    return found


def _checked_points(given: Any, low: float, high: float, key: str) -> Points:
    if hasattr(given, "tolist"):
        given = given.tolist()
    if (
        not isinstance(given, list | tuple)
        or len(given) not in (3, 4)
        or any(isinstance(point, bool) or not isinstance(point, Real) for point in given)
    ):
        raise SteeringError(key, "must be 3 numbers (a triangle) or 4 (a trapezium)")
    if not all(low <= point <= high for point in given):
        raise SteeringError(key, f"every point must lie between {low:g} and {high:g}")
    points = tuple(float(point) for point in given)
    if sorted(points) != list(points):
        raise SteeringError(key, "the points must go from left to right")
    left, rise, fall, right = corners(points)
    if right - left < MIN_WIDTH * (high - low):
        raise SteeringError(key, f"must be at least {MIN_WIDTH * (high - low):g} wide")
    if low < left == rise or fall == right < high:
        raise SteeringError(key, "a side may be upright only at the end of the range")
    return points


def _require_cover(variable: str, sets: Sets) -> None:
    """Refuse an input that belongs to no set: no rule would fire there."""
    shapes = [corners(points) for points in sets.values()]
    # If there is a gap, it includes an end of the range or the foot of a set.
    suspects = {*RANGES[variable], *(foot for shape in shapes for foot in (shape[0], shape[3]))}
    for x in sorted(suspects):
        if not any(left < x < right or rise <= x <= fall for left, rise, fall, right in shapes):
            raise SteeringError(variable, f"no set covers {x:g}; widen a set so that it does")


def checked_rules(rules: Any, sets: Mapping[str, Sets]) -> Rules:
    """Return the whole rule table. A cell that is left out keeps its default rule."""
    given = _checked_table({} if rules is None else rules, "distance", sets, "rules")
    table: Rules = {}
    for distance in sets["distance"]:
        row = _checked_table(given.get(distance, {}), "angle", sets, f"rules.{distance}")
        row = {**DEFAULT_RULES.get(distance, {}), **row}
        table[distance] = {}
        for angle in sets["angle"]:
            key = f"rules.{distance}.{angle}"
            if angle not in row:
                raise SteeringError(key, "this rule is missing; name a turn set for it")
            _require_set(row[angle], "turn", sets, key)
            table[distance][angle] = row[angle]
    return table


def _checked_table(
    table: Any, variable: str, sets: Mapping[str, Sets], key: str
) -> Mapping[str, Any]:
    if not isinstance(table, Mapping):
        raise SteeringError(key, f"must be a table with the names of {variable} sets as keys")
    for name in table:
        _require_set(name, variable, sets, key)
    return table


def _require_set(name: Any, variable: str, sets: Mapping[str, Sets], key: str) -> None:
    if not isinstance(name, str) or name not in sets[variable]:
        known = ", ".join(sets[variable])
        raise SteeringError(key, f'unknown {variable} set "{brief(name)}"; the sets are {known}')
