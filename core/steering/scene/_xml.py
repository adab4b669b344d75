"""The XML spelling of a scene: a table is an element, and any other value an attribute."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any
from xml.parsers import expat

from steering._checks import brief
from steering.errors import SteeringError
from steering.scene import _toml
from steering.scene._limits import MAX_NESTING
from steering.scene._values import plain

# The lists of tables, with the element that stands for one item.
SCENE_LISTS = {
    "obstacles": "obstacle",
    "meshes": "mesh",
    "links": "link",
    "gates": "gate",
    "cost_areas": "cost_area",
    "paths": "path",
    "fields": "field",
    "controllers": "controller",
    "agents": "agents",
}
SECTION_LISTS = {"behaviors": "behavior"}
IRREGULAR = {
    **dict.fromkeys(("mesh", "meshes"), "meshes"),
    **dict.fromkeys(("costarea", "costareas"), "cost_areas"),
}
# In a section these are text even when they look like numbers.
TEXT_KEYS = ("name", "map")
DECLARATION = re.compile(r"\A\s*+<\?xml\s[^>]*+>", re.IGNORECASE)
ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})


@dataclass(slots=True)
class _Element:
    tag: str
    line: int
    attributes: dict[str, str]
    children: list["_Element"] = field(default_factory=list)
    text: list[str] = field(default_factory=list)

    def refuse(self, cause: str) -> SteeringError:
        return SteeringError("", f"line {self.line}: <{brief(self.tag)}> {cause}")


def parse(text: str) -> dict[str, Any]:
    """Return the document as the plain data that its TOML spelling gives."""
    # The text is decoded already, and the declaration may name an encoding that it was not in.
    root = _tree(DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text))
    if plain(root.tag) != "scene":
        raise root.refuse("is not a scene; the outermost element must be <scene>")
    return _table(root, 0)


def _tree(text: str) -> _Element:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    open_elements = [_Element("", 0, {})]

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(open_elements) > MAX_NESTING:
            raise SteeringError("", _toml.TOO_DEEP)
        element = _Element(tag.rpartition(":")[2], parser.CurrentLineNumber, attributes)
        open_elements[-1].children.append(element)
        open_elements.append(element)

    def refuse_dtd(*_: object) -> None:
        # Entities can only be declared in a DTD, so this stops them before any is expanded.
        cause = "a DTD or entities are not allowed; remove the <!DOCTYPE>"
        raise SteeringError("", f"line {parser.CurrentLineNumber}: {cause}")

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: open_elements.pop()
    parser.CharacterDataHandler = lambda part: open_elements[-1].text.append(part)
    parser.StartDoctypeDeclHandler = refuse_dtd
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        raise SteeringError("", f"is not valid XML: {error}") from None
    return open_elements[0].children[0]


def _lists(depth: int) -> dict[str, str]:
    return SCENE_LISTS if depth == 0 else SECTION_LISTS if depth == 1 else {}


def _plural(tag: str) -> str:
    """Return the key of the list that an element would be, or be an item of."""
    name = plain(tag)
    return IRREGULAR.get(name) or name.removesuffix("s") + "s"


def _table(element: _Element, depth: int) -> dict[str, Any]:
    if stray := "".join(element.text).strip():
        raise element.refuse(f'holds stray text "{brief(stray)}"')
    table = {
        key: _value(key, text, depth)
        for key, text in element.attributes.items()
        if depth > 0 or not key.startswith(("xmlns", "xsi:"))
    }
    lists: dict[str, list[Any]] = {}
    for child in element.children:
        key = _plural(child.tag)
        text = "".join(child.text).strip()
        if key in _lists(depth):
            lists.setdefault(key, []).extend(_table(item, depth + 1) for item in _items(child))
        elif child.tag in table:
            raise child.refuse("is given twice")
        elif text and not child.attributes and not child.children:
            table[child.tag] = _value(child.tag, text, depth)
        else:
            table[child.tag] = _table(child, depth + 1)
    for key in lists.keys() & table.keys():
        raise element.refuse(f"has {key} both as an attribute and as elements")
    return table | lists


def _items(element: _Element) -> list[_Element]:
    """Unwrap <obstacles><obstacle/></obstacles>; any other element is itself the item."""
    wrapper = not element.attributes and not "".join(element.text).strip()
    items = (plain(child.tag) for child in element.children)
    if wrapper and all(plain(element.tag) in (item + "s", item + "es") for item in items):
        return element.children if plain(element.tag).endswith("s") else [element]
    return [element]


def _value(key: str, text: str, depth: int) -> Any:
    """Read a number, flag, list or quoted text as TOML spells it. All else is text."""
    if depth == 1 and plain(key) in TEXT_KEYS:
        return text
    text = text.strip()
    if text.lower() in ("true", "false"):
        return text.lower() == "true"
    if text.startswith(("[", '"')):
        with suppress(ValueError, RecursionError):
            return json.loads(text)  # many times faster than tomllib on long lists
        with suppress(ValueError):
            (value,) = _toml.parse(f"value = {text}").values()
            return value
    for kind in (int, float):
        with suppress(ValueError):
            return kind(text)
    return text


def dump(scene: dict[str, Any]) -> str:
    """Write a checked scene."""
    return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', *_lines("scene", scene, 0), ""])


def _lines(tag: str, table: dict[str, Any], depth: int) -> Iterator[str]:
    indent, attributes, children = "  " * depth, [], []
    for key, value in table.items():
        if isinstance(value, dict):
            children.append((key, value))
        elif key in _lists(depth):
            children += [(_lists(depth)[key], item) for item in value]
        else:
            attributes.append(_attribute(key, value, depth))
    fits = len(indent + tag) + sum(map(len, attributes)) + len(attributes) < _toml.WIDTH - 2
    opening = (" " if fits else f"\n{indent}    ").join([f"{indent}<{tag}", *attributes])
    yield opening + (">" if children else "/>")
    for child in children:
        yield from _lines(*child, depth + 1)
    if children:
        yield f"{indent}</{tag}>"


def _attribute(key: str, value: Any, depth: int) -> str:
    bare = isinstance(value, str) and _value(key, value, depth) == value
    text = (value if bare else json.dumps(value, ensure_ascii=False)).translate(ESCAPES)
    if '"' in text and "'" not in text:
        return f"{key}='{text}'"
    return '{}="{}"'.format(key, text.replace('"', "&quot;"))
