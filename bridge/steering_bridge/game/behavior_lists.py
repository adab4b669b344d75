"""Builds behaviours from the lists that internal/agents/behavior_list.gd describes."""

import warnings
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

import numpy as np

from steering import FlightWarning, FlowField, Path, SteeringError
from steering import settings as kinds
from steering.behaviors import Behavior, registry
from steering.errors import unknown
from steering.fuzzy import FuzzyController
from steering_bridge.game import scripts
from steering_bridge.game.agent_registry import AgentRegistry
from steering_bridge.game.decoding import malformed, parsed, upright, whole_numbers
from steering_bridge.messages import NOBODY, Asset, AssetKind

# GDScript gives these warnings, with the name of the node.
warnings.simplefilter("ignore", FlightWarning)

# The built-in behaviours, and the stand-in for those in GDScript.
_CLASSES = registry()
_ASSETS = (kinds.PathSetting, kinds.FieldSetting, kinds.ControllerSetting)
_COLUMNS = (kinds.Number, kinds.Integer, kinds.Flag, kinds.Choice, kinds.Vector)


class _Entry(NamedTuple):
    """One behaviour of one list. `own` may differ among agents that are set up in one call."""

    cls: type[Behavior]
    shared: dict[str, Any]
    own: dict[str, Any]
    targets: dict[str, int]

    def shape(self) -> Hashable:
        shared = [(k, repr(v) if isinstance(v, list) else id(v)) for k, v in self.shared.items()]
        return self.cls, *shared, tuple(self.own), tuple(self.targets)


# A behaviour that cannot be built keeps its place, so that the rest of the list still works.
_INERT = _Entry(scripts.Scripted, {}, {"enabled": False}, {})


class BehaviorLists:
    """Holds the paths and tables that behaviours refer to, and gives agents their behaviours."""

    def __init__(self, registry: AgentRegistry, report: Callable[[str], None]) -> None:
        self._registry = registry
        self._report = report
        self._assets: dict[str, Any] = {}

    def add_asset(self, key: int, asset: Asset) -> None:
        self.forget_asset(key)
        try:
            self._assets[str(key)] = _asset(asset.kind, parsed(asset.options, dict), asset.data)
        except SteeringError as error:
            self._report(f"{asset.label}: {error}")

    def forget_asset(self, key: int) -> None:
        self._assets.pop(str(key), None)

    def build(self, text: str) -> list[Behavior]:
        """Return the behaviours of one list."""
        return [self._behavior([self._entry(*item)], None) for item in parsed(text, list)]

    def assign(self, handles: Any, counts: Any, text: str) -> None:
        """Give each of several lists to its count of handles.

        Lists that differ only in their values go to the core together, as columns.
        """
        lists = [[self._entry(*item) for item in behaviors] for behaviors in parsed(text, list)]
        handles, counts = whole_numbers(handles, "handles"), whole_numbers(counts, "counts")
        if len(counts) != len(lists) or counts.sum() != len(handles) or (counts < 0).any():
            raise malformed("counts")
        users = np.split(handles, np.cumsum(counts)[:-1])
        groups: dict[Hashable, list[int]] = {}
        for index, entries in enumerate(lists):
            groups.setdefault(tuple(entry.shape() for entry in entries), []).append(index)
        for group in groups.values():
            agents, rows = self._registry.select(np.concatenate([users[index] for index in group]))
            if len(agents):
                which = np.repeat(np.arange(len(group)), counts[group])[rows]
                places = zip(*(lists[index] for index in group), strict=True)
                agents.set_behaviors([self._behavior(list(place), which) for place in places])

    def _entry(self, settings: dict[str, Any], references: dict[str, Any]) -> _Entry:
        values = {**settings, **references}
        name = values.pop("type")
        try:
            if name == "python":
                return self._split(*_python_behavior(values))
            if name not in _CLASSES:
                raise SteeringError("", unknown("behaviour", name, _CLASSES))
        except SteeringError as error:
            self._report(str(error))
            return _INERT
        return self._split(_CLASSES[name], values)

    def _split(self, cls: type[Behavior], values: dict[str, Any]) -> _Entry:
        """Sort values into an entry. It is switched off if it refers to something that is gone."""
        entry = _Entry(cls, {}, {}, {})
        missing = False
        for name, value in values.items():
            setting = cls.settings[name]
            if isinstance(setting, _COLUMNS):
                entry.own[name] = value
            elif isinstance(setting, kinds.Target) and isinstance(value, int):
                agent = (
                    self._registry.ids[value] if 0 <= value < len(self._registry.ids) else NOBODY
                )
                if agent == NOBODY:
                    missing = True
                else:
                    entry.targets[name] = int(agent)
            elif not isinstance(setting, _ASSETS):
                entry.shared[name] = value
            elif value in self._assets:
                entry.shared[name] = self._assets[value]
            else:
                missing = True
        if missing:
            entry.own["enabled"] = False
        return entry

    def _behavior(self, entries: list[_Entry], which: np.ndarray | None) -> Behavior:
        """Merge entries of one shape. `which` says for each agent whose entry it has."""

        def column(values: list[Any]) -> Any:
            return values[0] if values.count(values[0]) == len(values) else np.array(values)[which]

        first = entries[0]
        values = {name: column([entry.own[name] for entry in entries]) for name in first.own}
        for name in first.targets:
            ids = column([entry.targets[name] for entry in entries])
            values[name] = self._registry.world.agents(np.atleast_1d(ids))
        return first.cls(**first.shared, **values)


def _python_behavior(values: dict[str, Any]) -> tuple[type[Behavior], dict[str, Any]]:
    """Return a user's class with its settings, which GDScript could not check."""
    file = values.pop("file")
    cls = scripts.find_class(file, values.pop("source"), values.pop("class"))
    values = {**values.pop("settings"), **values}
    try:
        for name, value in values.items():
            if name not in cls.settings:
                raise SteeringError("", unknown("setting", name, cls.settings))
            setting = cls.settings[name]
            dimensions = np.ndim(setting.check(value))
            if isinstance(setting, _COLUMNS) and dimensions > isinstance(setting, kinds.Vector):
                raise SteeringError(name, "must be a single value, not a list")
    except SteeringError as error:
        raise SteeringError(file, str(error)) from None
    return cls, values


def _asset(kind: AssetKind, options: dict[str, Any], data: np.ndarray) -> Any:
    if kind == AssetKind.PATH:
        return Path(upright(data), **options)
    columns = options.pop("columns")
    if len(data) and (columns < 1 or len(data) % columns):
        raise SteeringError("", f"{len(data)} cells do not fill rows of {columns} columns")
    if kind == AssetKind.FIELD:
        return FlowField(data.reshape(-1, columns, 2), **options)
    surface = {"surface": data.reshape(-1, columns)} if len(data) else {}
    controller = FuzzyController.from_dict({**options["definition"], **surface})
    _ = controller.surface  # Baked here, so that a failure is reported with the resource's name.
    return controller
