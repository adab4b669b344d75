"""Checks of single values and tables. Each returns the value in the form that a scene stores."""

import re
import unicodedata
from collections.abc import Callable, Collection, Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from steering import _checks
from steering._checks import brief
from steering._math.vectors import xs, ys
from steering.errors import SteeringError, unknown
from steering.limits import MAX_COORDINATE, MIN_SIZE
from steering.scene._errors import Place
from steering.scene._limits import MAX_NAME

Check = Callable[[Any], Any]
Table = dict[str, Any]

# XML cannot hold these, so no scene may.
NOT_TEXT = re.compile("[\0-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


@lru_cache(maxsize=1024)
def plain(name: str) -> str:
    """Normalise a key or type name: lower case, no separators, American spelling."""
    name = re.sub(r"[\s_-]", "", name.lower())
    return name.replace("iour", "ior").replace("bour", "bor").replace("centre", "center")


def one_of(what: str, name: Any, known: Collection[str]) -> str:
    """Return the known name that `name` is a way of writing."""
    if isinstance(name, str):
        if name in known:
            return name
        for candidate in known:
            if plain(candidate) == plain(name):
                return candidate
    raise SteeringError("", unknown(what, brief(name), known))


def table(given: Any, checks: Mapping[str, Check], required: Collection[str] = ()) -> Table:
    """Check each entry of a table by the function for its key."""
    if not isinstance(given, Mapping):
        raise SteeringError("", f"must be a table of keys and values, got {brief(given)}")
    found: Table = {}
    for written, value in given.items():
        key = one_of("key", written, checks)
        if key in found:
            raise SteeringError(key, f'is given twice, the second time as "{brief(written)}"')
        with Place(key):
            found[key] = checks[key](value)
    for key in required:
        if key not in found:
            raise SteeringError(key, "is missing")
    return found


def each(given: Any, check: Check) -> list[Any]:
    """Check every item of a list. A lone item counts as a list of one."""
    if isinstance(given, Mapping | str):
        given = [given]
    if not isinstance(given, list | tuple):
        raise SteeringError("", f"must be a list, got {brief(given)}")
    found = []
    for index, item in enumerate(given):
        with Place(f"[{index}]"):
            found.append(check(item))
    return found


def exactly_one(found: Table, *keys: str) -> str:
    """Return which of several alternative keys a table has."""
    present = [key for key in keys if key in found]
    if len(present) != 1:
        problem = f"has both {present[0]} and {present[1]}; give" if present else "needs"
        raise SteeringError("", f"{problem} one of {', '.join(keys)}")
    return present[0]


def name(given: Any) -> str:
    """A name, with each accent joined to its letter however it was stored."""
    return unicodedata.normalize("NFC", text(given))


def text(given: Any) -> str:
    """Text on one line. A whole number counts as its digits."""
    if type(given) is int and abs(given) < 2**63:
        return str(given)
    if not isinstance(given, str) or not given.strip():
        raise SteeringError("", f"must be text that is not empty, got {brief(given) or 'none'}")
    if len(given) > MAX_NAME:
        raise SteeringError("", f"is longer than {MAX_NAME:,} characters")
    if NOT_TEXT.search(given):
        raise SteeringError("", "has a control character, such as a backslash in quotes makes")
    return str(given)


def flag(given: Any) -> bool:
    """True or false."""
    if not isinstance(given, bool | np.bool_):
        raise SteeringError("", f"must be true or false, got {brief(given)}")
    return bool(given)


def number(low: float = 0.0, high: float = MAX_COORDINATE) -> Check:
    """Return the check of one finite number in a range."""
    return lambda given: _checks.number("", numeric(given), low, high)


size = number(MIN_SIZE)


def whole(high: int) -> Check:
    """Return the check of one whole number from 0 to `high`."""

    def check(given: Any) -> int:
        if isinstance(given, np.integer) or (isinstance(given, float) and given.is_integer()):
            given = int(given)
        if type(numeric(given)) is not int or not 0 <= given <= high:
            raise SteeringError(
                "", f"must be a whole number from 0 to {high:,}, got {brief(given)}"
            )
        return given

    return check


def numeric(given: Any) -> Any:
    """Refuse text, and flags in lists: NumPy would accept them, or give an unclear error."""
    if isinstance(given, str):
        advice = "write numbers without quotes or units, with a decimal point, and pairs as [x, y]"
        raise SteeringError("", f'got the text "{brief(given)}"; {advice}')
    level = given if isinstance(given, list) else []
    for _ in range(3):
        if bool in map(type, level):
            raise SteeringError("", "must hold numbers, not true or false")
        level = [part for item in level if type(item) is list for part in item]
    return given


def pairs(given: Any) -> Any:
    """One (x, y) pair or a list of them."""
    try:
        return _checks.vectors("", numeric(given)).tolist()
    except SteeringError:
        # Among thousands of points, say which one is wrong.
        if isinstance(given, list) and given and isinstance(given[0], list):
            each(given, point)
        raise


def point(given: Any) -> list[float]:
    """Exactly one (x, y) pair."""
    found = _checks.point("", numeric(given))
    return [xs(found), ys(found)]


def points(given: Any) -> Any:
    """A list of (x, y) pairs. A lone pair counts as a list of one."""
    found = pairs(given)
    return [found] if found and isinstance(found[0], float) else found


def spot(given: Any) -> list[float]:
    """Exactly one point, which may have an elevation as a third number."""
    found, elevation = _checks.location("", numeric(given))
    return [xs(found), ys(found)] + ([] if elevation is None else [elevation])


def spots(given: Any) -> Any:
    """One such point or a list of them. All have an elevation, or none."""
    try:
        return _checks.spots("", numeric(given)).tolist()
    except SteeringError:
        if isinstance(given, list) and given and isinstance(given[0], list):
            sizes = [len(found) for found in each(given, spot)]
            if 2 in sizes and 3 in sizes:
                cause = "has no elevation; give one for every point of the list, or for none"
                raise SteeringError(f"[{sizes.index(2)}]", cause) from None
        raise


def spot_list(given: Any) -> Any:
    """A list of such points. A lone one counts as a list of one."""
    found = spots(given)
    return [found] if found and isinstance(found[0], float) else found


def circle(given: Any) -> Table:
    """A centre and a radius."""
    return table(given, {"center": point, "radius": size}, ("center", "radius"))
