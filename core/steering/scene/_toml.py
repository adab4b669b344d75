"""The TOML spelling of a scene."""

import json
import re
import tomllib
from collections.abc import Iterator
from typing import Any

from steering.errors import SteeringError
from steering.scene._limits import MAX_NESTING

WIDTH = 100
TOO_DEEP = f"is nested more than {MAX_NESTING} levels deep"
# tomllib's time and memory grow with the square of the number of parts in a dotted key.
LONG_KEY = re.compile(
    r"""(?:^|[{,\[])[ \t]*+(?:(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+\.[ \t]*+)"""
    f"{{{MAX_NESTING}}}",
    re.MULTILINE,
)
# What a line with a syntax error most likely got wrong.
HINTS = {
    "```": "remove the ``` lines",
    "[“”‘’„]": 'use straight quotes (")',
    "[\u00a0\u200b\u202f\u3000\ufeff]": "it has an invisible character or a no-break space",
    "[−–]": "write the minus sign as -",
    r"\\": "write paths with /",
    r"=\s*-?\d+,\d+\s*(#|$)": "write a decimal point, not a comma, and put a pair in [ ]",
    r"[=\[,]\s*-?\.\d|\d\.\s*($|[,\]}])": "a decimal point needs a digit on each side",
    r"=\s*(True|False|TRUE|FALSE)\b": "write true and false in lower case",
    r"=\s*(?!true|false|nan|inf)[A-Za-z]": "put text in quotes",
}


def parse(text: str) -> dict[str, Any]:
    """Return the document as plain data."""
    if LONG_KEY.search(text):
        raise SteeringError("", TOO_DEEP)
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise SteeringError("", TOO_DEEP) from None
    except tomllib.TOMLDecodeError as error:
        raise SteeringError("", f"is not valid TOML: {error}{_hint(text, str(error))}") from None
    except ValueError:  # Python refuses to read very long integers
        raise SteeringError("", "holds a number with too many digits") from None


def _hint(text: str, message: str) -> str:
    place = re.search(r"at line (\d+), column (\d+)\)$", message)
    if not place:
        return ""
    column = int(place[2])
    nearby = text.split("\n")[int(place[1]) - 1][max(0, column - 30) : column + 30]
    return next((f"; {hint}" for sign, hint in HINTS.items() if re.search(sign, nearby)), "")


def dump(scene: dict[str, Any]) -> str:
    """Write a checked scene as a person would: a section for each table, points in rows."""
    lines = []
    for section, content in scene.items():
        if isinstance(content, dict):
            lines += ["", f"[{section}]", *_pairs(content)]
        elif isinstance(content, list):
            for table in content:
                lines += ["", f"[[{section}]]", *_pairs(table)]
        else:
            lines += _pairs({section: content})
    return "\n".join(lines) + "\n"


def _pairs(table: dict[str, Any]) -> Iterator[str]:
    for key, value in table.items():
        line = _pair(key, value)
        if len(line) <= WIDTH or not isinstance(value, list):
            yield line
            continue
        yield _pair(key, [])[:-1]
        row = ""
        for item in value:
            text = f" {_inline(item)},"
            if row and (len(row + text) > WIDTH - 3 or isinstance(item, dict | str)):
                yield f"   {row}"
                row = ""
            row += text
        yield f"   {row}"
        yield "]"


def _pair(key: str, value: Any) -> str:
    return f"{key if key.isascii() else _inline(key)} = {_inline(value)}"


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{ {', '.join(_pair(*pair) for pair in value.items())} }}" if value else "{}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return f"[{', '.join(map(_inline, value))}]"
    # JSON spells finite numbers, flags, text and lists of them as TOML does.
    return json.dumps(value, ensure_ascii=False)
