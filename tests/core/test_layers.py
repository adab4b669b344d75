"""The core's parts import one way, and keep to their own concerns."""

import re
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

from steering.behaviors import registry

CORE = Path(__file__).parents[2] / "core" / "steering"
# From the top down. A part may import only from those after it.
PARTS = (
    *(
        "scene",
        "__init__",
        "_rendering",
        "_hosting",
        "_commanding",
        "_outlines",
        "_sighting",
        "world",
        "events",
        "gates",
        "navigation",
        "obstacles",
        "_handles",
    ),
    *("agents", "behaviors", "_simulation", "_locomotion", "_steering", "_navigation"),
    *("properties", "_storage", "_spatial"),
    *("settings", "fuzzy", "_checks", "errors", "limits", "_math", "_kernel"),
)
FILES = sorted([*CORE.rglob("*.py"), *CORE.rglob("*.pxd")])
IMPORT = re.compile(
    r"^\s*(?:from|import|cimport) (?:cython\.cimports\.)?steering\b(?:\._air)?(?:\.(\w+))?\S*"
    r"(?: c?import (\([^)]*\)|.*))?",
    re.MULTILINE,
)


def part_of(file):
    """A file in `_air` belongs to the part whose name follows."""
    return Path(next(part for part in file.relative_to(CORE).parts if part != "_air")).stem


def imported_parts(text):
    for part, names in IMPORT.findall(text):
        for name in [part] if part else re.findall(r"\w+", names) or ["__init__"]:
            yield name if part or name in PARTS else "__init__"


def code_of(file):
    return re.sub(r'""".*?"""|#[^\n]*', "", file.read_text("utf-8"), flags=re.DOTALL)


@pytest.mark.parametrize(
    ("line", "parts"),
    [
        ("from cython.cimports.steering._storage.agent import AgentRef", ["_storage"]),
        ("from steering._steering.state cimport (\n    Peer,\n)", ["_steering"]),
        ("    from steering.agents import Agents", ["agents"]),
        ("from steering import _checks, World", ["_checks", "__init__"]),
        ("import steering.scene", ["scene"]),
    ],
)
def test_every_way_to_import_is_seen(line, parts):
    assert list(imported_parts(line)) == parts


def test_parts_import_only_from_below():
    upward = [
        f"{file.relative_to(CORE)} imports {part}"
        for file in FILES
        for part in imported_parts(code_of(file))
        if PARTS.index(part) < PARTS.index(part_of(file))
    ]
    assert not upward
    assert not [file for file in FILES if re.search(r"^\s*from \.", code_of(file), re.MULTILINE)]


def test_the_modules_of_scenes_import_each_other_in_no_circle():
    graph = {
        file.stem: re.findall(r"\b_[a-z_]+", " ".join(re.findall(r"from steering\.scene.*", code)))
        for file, code in ((file, code_of(file)) for file in CORE.glob("scene/_*.py"))
    }
    order = list(TopologicalSorter(graph).static_order())
    assert order.index("_plot") < order.index("_run") < order.index("_scene")


def test_the_folder_of_behaviours_holds_nothing_else():
    files = {file.name for file in CORE.glob("behaviors/_*.py")} - {"__init__.py", "_base.py"}
    with_class = re.compile(r"^class \w+\(Behavior\b", re.MULTILINE)
    assert [
        name for name in files if not with_class.search(code_of(CORE / "behaviors" / name))
    ] == []


def test_only_the_vector_modules_know_how_a_vector_is_stored():
    knowing = [file.name for file in FILES if re.search(r"\.(real|imag)\b", code_of(file))]
    assert knowing == ["vector.pxd", "vectors.py"]


def test_nothing_below_the_behaviours_knows_one_by_name():
    built_in = {name: cls for name, cls in registry().items() if "steering." in cls.__module__}
    # A class that is called, as in an error's "such as Arrive()", is only an example.
    names = "|".join(rf'"{name}"|\b{cls.__name__}\b(?!\()' for name, cls in built_in.items())
    below = [file for file in FILES if PARTS.index(part_of(file)) > PARTS.index("behaviors")]
    found = {name for file in below for name in re.findall(names, code_of(file))}
    assert not found


def writers_of(fields):
    """Return the files in which one of some fields stands before an assignment's sign."""
    writing = re.compile(
        rf"^\s*(?:[\w.]+(?:, | = ))*(?:context\.)?{fields}\b[\w.\[\], ]* [|&+*-]?= ", re.M
    )
    return [file for file in FILES if writing.search(code_of(file))]


@pytest.mark.parametrize(
    ("fields", "owner"),
    [
        (r"agent\.(arrived|progress|rest|drift|goal_step)", "arrival"),
        (r"agent\.(jam|standing|held|cornered|breaking_out|delay|stalled|depth|opposed)", "jams"),
        (r"peer\.status", "indexing"),
    ],
)
def test_each_state_has_one_owner(fields, owner):
    assert {file.stem for file in writers_of(fields)} == {owner}


def test_behaviours_write_nothing_of_the_agent():
    parts = {part_of(file) for file in writers_of(r"agent\.\w+")}
    assert "_locomotion" in parts and "behaviors" not in parts
