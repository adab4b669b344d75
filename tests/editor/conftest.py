"""The real editor is started three times: to play the cases, to reopen their scenes, to draw."""

from pathlib import Path

import pytest

HERE = Path(__file__).parent


@pytest.fixture(scope="session")
def editor_project(make_project):
    project = make_project()
    project.copy(HERE / "cases", "cases")
    project.import_files()
    return project


def play(project, *cases, **options):
    output = project.run_in_editor(HERE / "driver.gd", "--", *cases, timeout=300, **options)
    return dict(output.results)


@pytest.fixture(scope="session")
def seen(editor_project):
    """What each case saw, by the name of its script."""
    cases = ("presets", "gizmos_2d", "gizmos_3d", "fuzzy", "scene_files", "every_setting")
    return play(editor_project, *cases, "behavior_list", "settings", "agent_handles", "fit")


@pytest.fixture(scope="session")
def reopened(editor_project, seen):
    return play(editor_project, "reopen")["reopen"]


@pytest.fixture(scope="session")
def drawn(make_project, display):
    project = make_project()
    project.copy(HERE / "cases", "cases")
    return play(project, "drawing", display=display)["drawing"]
