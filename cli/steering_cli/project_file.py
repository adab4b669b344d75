"""Enables the plugin in project.godot, and leaves every other byte as it was."""

import re
from pathlib import Path

from steering_cli.layout import PLUGIN, InstallError

_GODOT_4_FORMAT = 5
_STRING_OR_COMMENT = re.compile(r'"(?:[^"\\]|\\.)*"|;[^\r\n]*', re.DOTALL)
_SECTION = re.compile(r"^(?:\ufeff)?[ \t]*\[(\w+)\][ \t]*(?=\r?$)", re.MULTILINE)
_ENABLED = re.compile(
    r"^[ \t]*enabled[ \t]*=\s*(PackedStringArray\s*\([^)]*(?=\))|\[[^]]*(?=]))?", re.M
)


def find(project: Path) -> Path:
    """Return the project.godot of a Godot 4 project, given that file or its folder."""
    path = project if project.name == "project.godot" else project / "project.godot"
    if not path.is_file():
        raise InstallError(
            f"{project}: there is no project.godot here; name the folder of a Godot project"
        )
    found = re.search(r"config_version\s*=\s*(\d+)", _blanked(read(path)))
    if found and int(found[1]) < _GODOT_4_FORMAT:
        raise InstallError(f"{path}: config_version: this is a Godot 3 project; convert it first")
    return path


def read(path: Path) -> str:
    """Read the file so that `encode` gives the same bytes back."""
    return path.read_bytes().decode("utf-8", "surrogateescape")


def encode(text: str) -> bytes:
    """Return the bytes of text that came from `read`."""
    return text.encode("utf-8", "surrogateescape")


def with_plugin(text: str) -> str:
    """Return the settings with the plugin enabled. Raises ValueError if they cannot be read."""
    newline = "\r\n" if "\r\n" in text else "\n"
    setting = f'{newline}{newline}enabled=PackedStringArray("{PLUGIN}")'
    code = _blanked(text)
    headers = list(_SECTION.finditer(code))
    ends = [header.start() for header in headers[1:]] + [len(code)]
    sections = [
        (header.end(), end)
        for header, end in zip(headers, ends, strict=False)
        if header[1] == "editor_plugins"
    ]
    if not sections:
        gap = newline if text.endswith("\n") else newline * 2
        return f"{text}{gap}[editor_plugins]{setting}{newline}"
    lists = [found for start, end in sections for found in _ENABLED.finditer(code, start, end)]
    if not lists:
        at = sections[-1][0] + len(re.split(r"\r?\n", text[sections[-1][0] :], maxsplit=1)[0])
        return text[:at] + setting + text[at:]
    # Of repeated settings Godot uses the last.
    items = lists[-1][1]
    if items is None or not re.fullmatch(r'[^([]*[([][\s,"_]*', items):
        raise ValueError("editor_plugins/enabled: this is not a list of paths")
    start = lists[-1].start(1)
    if f'"{PLUGIN}"' in _STRING_OR_COMMENT.findall(text[start : start + len(items)]):
        return text
    items = items.rstrip()
    separator = {'"': ", ", ",": " "}.get(items[-1], "")
    at = start + len(items)
    return f'{text[:at]}{separator}"{PLUGIN}"{text[at:]}'


def _blanked(text: str) -> str:
    """Blank out strings and comments, so that nothing in them is taken for a setting."""

    def blank(found: re.Match[str]) -> str:
        size = len(found[0])
        return " " * size if found[0][0] == ";" else f'"{"_" * (size - 2)}"'

    return _STRING_OR_COMMENT.sub(blank, text)
