"""Behaviours that a game brings along, in GDScript or in Python."""

import codecs
import functools
import sys
import traceback
from collections.abc import Callable
from types import ModuleType
from typing import Any

import numpy as np

from steering import Agents, SteeringError
from steering.behaviors import CustomBehavior
from steering.errors import unknown
from steering.limits import MAX_FORCE
from steering.settings import Number, Vector
from steering_bridge.game.decoding import raised

# What went wrong in a user's `steer`, until the simulation that ran it takes the messages.
failures: list[str] = []


class Scripted(CustomBehavior):
    """Holds the place of a GDScript behaviour, whose force is sent before each tick."""

    type = "gdscript"
    force = Vector()
    upward = Number(0, low=-MAX_FORCE, high=MAX_FORCE)

    def steer(self, agents: Agents, dt: float) -> Any:
        return raised(agents, self.force, self.upward)


def find_class(file: str, source: str | None, name: str) -> type[CustomBehavior]:
    """Return the behaviour called `name` in a file, or its only one if that is empty.

    `source` is the file's bytes in hexadecimal, or None if there is no such file.
    """
    if source is None:
        raise SteeringError(file, "there is no such Python file" if file else "choose a .py file")
    classes = _load(file, bytes.fromhex(source))
    if isinstance(classes, str):
        raise SteeringError("", classes)
    if not classes:
        raise SteeringError(file, "defines no subclass of steering.behaviors.CustomBehavior")
    if not name and len(classes) > 1:
        raise SteeringError(file, f"set python_class to one of {', '.join(classes)}")
    if name and name not in classes:
        raise SteeringError(file, unknown("class", name, classes))
    return classes[name or next(iter(classes))]


@functools.cache
def _load(file: str, source: bytes) -> dict[str, type[CustomBehavior]] | str:
    """Run a file once. Returns its behaviours by name, or what went wrong."""
    module = sys.modules[file] = ModuleType(file)
    module.__file__ = file
    try:
        # Windows tools write UTF-16, which Python itself does not read.
        is_wide = source.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        exec(compile(source.decode("utf-16") if is_wide else source, file, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        return _describe(error, file, 1)
    classes = {
        name: value
        for name, value in vars(module).items()
        if isinstance(value, type) and issubclass(value, CustomBehavior)
        if value.__module__ == file and value.steer is not CustomBehavior.steer
    }
    for cls, steer in [(cls, cls.steer) for cls in set(classes.values())]:
        cls.steer = _guarded(steer, file)  # type: ignore[method-assign]
    return classes


def _guarded(steer: Callable[..., Any], file: str) -> Callable[..., Any]:
    """Wrap a user's `steer` so that its first error switches it off, and the game goes on."""
    failed = False

    def guarded(self: CustomBehavior, agents: Agents, dt: float) -> Any:
        nonlocal failed
        if not failed:
            try:
                return _checked_forces(steer(self, agents, dt), len(agents))
            except (Exception, SystemExit) as error:
                failed = True
                line = getattr(getattr(steer, "__code__", None), "co_firstlineno", 1)
                failures.append(_describe(error, file, line))
        return np.zeros((len(agents), 2))

    return guarded


def _checked_forces(result: Any, count: int) -> np.ndarray:
    forces = np.asarray(result, np.float64)
    if forces.shape not in ((2,), (count, 2), (3,), (count, 3)):
        raise ValueError(f"steer() must return shape ({count}, 2), not {forces.shape}")
    if not (np.abs(forces) <= MAX_FORCE).all():
        raise ValueError(f"steer() must return finite forces of at most {MAX_FORCE:g}")
    return np.broadcast_to(forces, (count, forces.shape[-1]))


def _describe(error: BaseException, file: str, line: int) -> str:
    """Name the last line of `file` that the error passed through, or else `line`."""
    for frame, number in traceback.walk_tb(error.__traceback__):
        if frame.f_code.co_filename == file:
            line = number
    cause = str(error)
    if isinstance(error, SyntaxError) and error.filename == file:
        line, cause = error.lineno or line, error.msg
    return f"{file}:{line}: {type(error).__name__}: {cause}"
