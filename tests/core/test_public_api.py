"""Code that was written for a release keeps working: its names may be added to, but not changed."""

import json
from pathlib import Path

import pytest

from tests.core.public_api import arguments, describe

RELEASES = sorted(Path(__file__).with_name("fixtures").glob("public_api_*.json"))
POSITIONAL = ("positional_only", "positional_or_keyword")


def breaks(released, current):
    """Return a line for each released fact that no longer holds."""
    found = [f"{name} is gone" for name in released if name not in current]
    for name in released.keys() & current.keys():
        for key, old in released[name].items():
            new = current[name].get(key)
            if new is None and old is not None:
                found.append(f"{name}: {key} is gone")
            elif not still_holds(key, old, new):
                found.append(f"{name}: {key} was {old}, and is now {new}")
    return sorted(found)


def still_holds(key, old, new):
    if key == "arguments":
        return takes_the_same_calls(old, new)
    if key == "choices":
        # Godot scenes and snapshots store a choice by its index, so new ones go at the end.
        return new[: len(old)] == old
    if key == "bases":
        return set(old) <= set(new)
    return new == old


def takes_the_same_calls(old, new):
    by_position = [argument for argument in old if argument[1] in POSITIONAL]
    added = [argument for argument in new if argument not in old]
    return (
        new[: len(by_position)] == by_position
        and all(argument in new for argument in old)
        and all(default or kind.startswith("var_") for _, kind, *default in added)
    )


def test_every_released_name_argument_and_default_is_kept():
    assert RELEASES
    current = describe()
    for path in RELEASES:
        found = breaks(json.loads(path.read_text(encoding="utf-8")), current)
        assert not found, "\n".join([f"Since {path.name}:", *found])


@pytest.mark.parametrize(
    ("function", "allowed"),
    [
        (lambda a, b=1, *, c=2: 0, True),
        (lambda a, b=1, d=3, *, e=4, c=2, **more: 0, True),
        (lambda a, b=1: 0, False),
        (lambda a, b=5, *, c=2: 0, False),
        (lambda a, b, *, c=2: 0, False),
        (lambda x, b=1, *, c=2: 0, False),
        (lambda a, d=3, b=1, *, c=2: 0, False),
        (lambda a, *, b=1, c=2: 0, False),
        (lambda a, b=1, *, c=2, d: 0, False),
    ],
)
def test_only_optional_arguments_may_be_added(function, allowed):
    released = {"f": {"arguments": arguments(lambda a, b=1, *, c=2: 0)}}
    assert (not breaks(released, {"f": {"arguments": arguments(function)}})) == allowed


@pytest.mark.parametrize(
    ("current", "allowed"),
    [
        ({"mode": {"default": "a", "choices": ["a", "b", "c"]}, "other": {}}, True),
        ({"mode": {"default": "a", "choices": ["b", "a"]}}, False),
        ({"mode": {"default": "b", "choices": ["a", "b"]}}, False),
        ({"mode": {"default": "a"}}, False),
        ({"kind": {"default": "a", "choices": ["a", "b"]}}, False),
    ],
)
def test_settings_and_choices_may_only_be_added(current, allowed):
    assert (not breaks({"mode": {"default": "a", "choices": ["a", "b"]}}, current)) == allowed
