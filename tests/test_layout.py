"""What lies where in the repository, and which way imports point. Needs no engine."""

import ast
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
# Each part may import only those after it, except that tests and benchmarks share code.
PARTS = {
    "tests": "tests",
    "benchmarks": "benchmarks",
    "tools": "tools",
    "steering_cli": "cli",
    "steering_bridge": "bridge",
    "steering": "core",
}
FOR_GODOT = {".gd", ".uid", ".svg", ".import", ".cfg"}


def imported_modules(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_the_addon_holds_only_what_godot_uses():
    files = [path for path in (ROOT / "addons").rglob("*") if path.is_file()]
    assert len(files) > 100
    assert [path for path in files if path.suffix not in FOR_GODOT] == []
    sidecars = [path for path in files if path.suffix in (".uid", ".import")]
    assert [path for path in sidecars if not path.with_suffix("").is_file()] == []


@pytest.mark.parametrize("package", list(PARTS)[2:])
def test_imports_point_one_way(package):
    above = list(PARTS)[: list(PARTS).index(package)]
    files = list((ROOT / PARTS[package]).rglob("*.py"))
    assert files
    upward = [
        (path.name, module)
        for path in files
        for module in imported_modules(path)
        if module.split(".")[0] in above
    ]
    assert upward == []


def test_what_a_game_ships_loads_no_editor_script():
    addon = ROOT / "addons/steering"
    shipped = ("behaviors", "bridge", "internal", "nodes")
    loaded = {
        (path.parent / target).resolve().relative_to(addon.resolve()).parts[0]
        for folder in shipped
        for path in (addon / folder).rglob("*.gd")
        for target in re.findall(r'(?:preload\(|extends )"(.+?)"', path.read_text("utf-8"))
    }
    assert "internal" in loaded
    assert loaded <= set(shipped)
