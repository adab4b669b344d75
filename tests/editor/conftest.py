"""The real editor is started three times: to play the cases, to reopen their scenes, to draw."""

from pathlib import Path

import pytest

HERE = Path(__file__).parent


@pytest.fixture(scope="session")
def editor_project(make_project):
    project = make_project()
    project.copy(HERE / "cases", "cases")
    return project


def play(project, *cases, options=(), display=None):
    output = project.run_in_editor(
        HERE / "driver.gd", *options, "--", *cases, timeout=300, display=display
    )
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
    # Software rendering is slow, so it draws only the frames that the case looks at.
    return play(project, "drawing", options=["--disable-render-loop"], display=display)["drawing"]
