"""A game may use any name that does not start with Steering, as a class or as an autoload."""

import re
from pathlib import Path

import pytest

from steering_cli import layout
from tests.editor.conftest import play
from tests.long import long

HERE = Path(__file__).parent
ENGINE_NAMES = """
extends SceneTree
func _init():
    var names := Array(ClassDB.get_class_list()) + Array(Engine.get_singleton_list())
    print("RESULT ", JSON.stringify(names + range(TYPE_MAX).map(type_string) + ["Variant"]))
    quit()
"""
LOAD_ALL = """
@tool
extends "case.gd"
func play():
    var folders := ["res://addons/steering"]
    for folder in folders:
        for child in DirAccess.get_directories_at(folder):
            if child != "python":
                folders.append(folder.path_join(child))
        for file in DirAccess.get_files_at(folder):
            if file.ends_with(".gd"):
                seen[folder.path_join(file)] = load(folder.path_join(file)).get_instance_base_type()
"""


def declared_in(text):
    code = re.sub(r'"(?:\\.|[^"\\\n])*"|#.*', "", text)
    yield from re.findall(r"\b(?:const|var|func|class|enum|signal|for) (\w+)", code)
    for members in re.findall(r"\benum [^{]*{([^}]*)}", code):
        yield from re.findall(r"\b[A-Z]\w*", members)
    for arguments in re.findall(r"\b(?:func|signal)(?: \w+)?\(([^)]*)", code):
        yield from re.findall(r"(\w+) ?:", arguments)


@pytest.fixture(scope="module")
def names(game):
    scripts = layout.addon_source().rglob("*.gd")
    found = {name for path in scripts for name in declared_in(path.read_text(encoding="utf-8"))}
    found -= set(game.run_script(ENGINE_NAMES).result)
    # Games often have these, and the addon has them with its prefix.
    found |= {"Platform", "Body", "Marker", "Stairs", "Navigation", "Settings", "Tiles", "Solid"}
    return sorted(name for name in found if not name.startswith("Steering"))


@pytest.fixture(scope="module", params=["classes", long("autoloads")])
def crowded(request, make_project, names):
    """A game that has all the names as classes, or those of the constants as autoloads."""
    project = make_project()
    project.copy(HERE / "project")
    project.copy(HERE.parent / "editor/cases", "cases")
    project.write("cases/load_all.gd", LOAD_ALL)
    if request.param == "classes":
        for number, name in enumerate(names):
            project.write(f"own/{number}.gd", f"class_name {name}\nextends Node\n")
    else:
        path = project.write("own.gd", "extends Node\n")
        with (project.path / "project.godot").open("a", encoding="utf-8") as settings:
            settings.write("\n[autoload]\n")
            settings.writelines(f'{name}="*{path}"\n' for name in names if not name.islower())
    project.run("--import", "--quiet", timeout=300)  # Its progress would name a class WARNINGS.
    return project


def test_every_kind_of_declaration_is_found(names):
    kinds = {"Ground", "_Checks", "Shape", "REPROJECTION", "max_speed", "arrived", "has_arrived"}
    assert kinds | {"delta", "keep_alive", "corner"} <= set(names)


@pytest.mark.parametrize("suite", ["mixer", "subclasses"])
def test_the_game_plays(crowded, suite):
    output = crowded.run_script("res://runner.gd", suite, expect="." if suite == "mixer" else ())
    assert output.result["faults"]
    assert not any(output.result["faults"].values())
    assert len(output.complaints) == output.result["errors"], output.text[-2000:]


def test_the_editor_loads_every_script_and_edits(crowded):
    seen = play(crowded, "load_all", "presets")
    assert len(seen["load_all"]) == len(list(layout.addon_source().rglob("*.gd")))
    assert all(seen["load_all"].values())
    assert seen["presets"]["targets"] == [[False, True], [True, False]]
