"""The GDScript side of the bridge's messages and functions."""

import inspect
from collections.abc import Mapping
from types import ModuleType
from typing import Any, get_origin

from steering import _hosting
from steering._simulation import host_reports
from steering._storage import leapers
from steering_bridge import messages
from steering_bridge.editor import api as editor_api
from steering_bridge.game import api as game_api
from tools.generate.exports import comment

_TYPES = {
    bool: "bool",
    int: "int",
    float: "float",
    str: "String",
    list: "Array",
    messages.AssetKind: "int",
}
_BATCHES = """\
extends RefCounted
## Gathers commands for single agents into batches, so that each kind crosses the bridge once.

{kinds}

class Steering_Batch:
\tvar handles := PackedInt32Array()
\tvar values := PackedFloat64Array()
\t## The whole command. It shares the two arrays above.
\tvar command: Array

## By kind or, for a property, by its name; in the order in which they were begun.
var _batches: Dictionary[String, Steering_Batch] = {{}}

{methods}

func _begin(key: String, head: Array) -> void:
\tvar batch := Steering_Batch.new()
\tbatch.command = head + [batch.handles, batch.values]
\t_batches[key] = batch
"""

_CONSTANTS = ("NOBODY", "NO_TILE", "NO_MAP", "REGIONS_MAP")


def scripts() -> dict[str, str]:
    kinds = [messages.kind_of(batch) for batch in messages.BATCHES]
    return {
        "bridge/messages.gd": _messages(),
        "bridge/batches.gd": _BATCHES.format(
            kinds="\n".join(f'const {kind.upper()} := "{kind}"' for kind in kinds),
            methods="\n".join(map(_batch_method, messages.BATCHES)),
        ),
        "bridge/game_api.gd": _api("game", game_api, "bridge.gd"),
        "editor/editor_api.gd": _api("editor", editor_api, "../bridge/bridge.gd"),
    }


def _messages() -> str:
    records: list[Any] = [*messages.RECORDS, _hosting.Observed, _hosting.Moves, _hosting.Round]
    enums = {record: list(record._fields) for record in records}
    enums |= {
        each: [kind.name for kind in each] for each in (messages.AssetKind, messages.ShapeRole)
    }
    row = host_reports.HOST_BODY
    fields = {name: field[1] // 8 for name, field in (row.fields or {}).items()}
    parts = [
        "@tool",
        "extends RefCounted",
        "## Builds the messages for Python, and names the fields of its replies.",
        "",
        *(
            f"{_help(cls)}\nenum {cls.__name__} {{ {', '.join(members).upper()} }}"
            for cls, members in enums.items()
        ),
        "## Where each field of a physics body's row begins. See the core's host_body.pxd.",
        _numbered("BodyRow", fields),
        _numbered("BodyKind", host_reports.KINDS),
        _numbered("Mover", leapers.MOVERS),
        _numbered("BodyOrder", host_reports.ORDERS),
        "",
        *(f"const {n} := {getattr(messages, n)}" for n in _CONSTANTS),
        f"const POSE_SIZE := {len(messages.Pose._fields)}",
        f"const MOST_HITS := {row['colliders'].shape[0]}",
        f"const BODY_ROW_SIZE := {row.itemsize // 8}",
        *(f"const {n} := {getattr(host_reports, n)}" for n in ("SEVERAL", "NEAR_TARGET")),
        "",
        _builder(messages.Asset, []),
        *(_builder(each, [f'"{messages.kind_of(each)}"']) for each in messages.COMMANDS),
    ]
    return "\n".join(parts)


def _builder(message: type[Any], head: list[str]) -> str:
    name, parameters = messages.kind_of(message), _parameters(message.__annotations__)
    return (
        f"{_help(message)}\n"
        f"static func {name}({parameters}) -> Array:\n"
        f"\treturn [{', '.join([*head, *message._fields])}]\n"
    )


def _batch_method(batch: type[Any]) -> str:
    """These run for each agent that has changed, so they call no other method of the script."""
    kind, columns = messages.kind_of(batch), messages.columns_of(batch)
    head = batch._fields[: batch._fields.index("handles")]
    key = head[0] if head else kind.upper()
    fields = {name: batch.__annotations__[name] for name in head} | {"handle": int} | columns
    lines = [
        f"if {key} not in _batches:",
        f"\t_begin({key}, [{', '.join([kind.upper(), *head])}])",
        f"var batch := _batches[{key}]",
        "batch.handles.append(handle)",
    ]
    for name, column in columns.items():
        if column.gdscript == "PackedFloat64Array":
            lines.append(f"batch.values.append_array({name})")
        else:
            parts = [name] if column.width == 1 else [f"{name}.{x}" for x in "xyz"[: column.width]]
            lines += [f"batch.values.append({part})" for part in parts]
    body = "".join(f"\t{line}\n" for line in lines)
    return f"{_help(batch)}\nfunc {kind}({_parameters(fields)}) -> void:\n{body}"


def _api(prefix: str, api: ModuleType, bridge: str) -> str:
    parts = [
        "@tool",
        "extends RefCounted",
        f"## Calls the functions of {api.__name__}. Each may return a Steering_Failure.",
        "",
        f'const Bridge := preload("{bridge}")',
        "",
    ]
    for name in api.__all__:
        function = getattr(api, name)
        fields = {key: each for key, each in function.__annotations__.items() if key != "return"}
        parts.append(
            f"{_help(function)}\nstatic func {name}({_parameters(fields)}) -> Variant:\n"
            f'\treturn Bridge.attempt("{prefix}.{name}", [{", ".join(fields)}])\n'
        )
    return "\n".join(parts)


def _numbered(name: str, members: Mapping[str, int]) -> str:
    return f"enum {name} {{ {', '.join(f'{key.upper()} = {n}' for key, n in members.items())} }}"


def _help(declared: object) -> str:
    return comment(inspect.getdoc(declared) or "")


def _parameters(fields: Mapping[str, Any]) -> str:
    return ", ".join(f"{name}: {_type(annotation)}" for name, annotation in fields.items())


def _type(annotation: Any) -> str:
    if isinstance(annotation, messages.Column):
        return annotation.gdscript
    if hasattr(annotation, "__metadata__"):
        return str(annotation.__metadata__[0])
    return _TYPES.get(get_origin(annotation) or annotation, "Variant")
