"""Tests in a browser. `make test-web` runs them, and a missing program is a failure."""

from pathlib import Path

import pytest

from steering_cli import addon, command
from steering_cli.web.runtime import PLATFORM
from tests.export import games
from tests.web.browser import Site, add_launcher, chromium
from tools.godot import web_template


@pytest.fixture(scope="session")
def browser():
    with chromium() as started:
        yield started


@pytest.fixture(scope="session")
def export(godot, browser, tmp_path_factory):
    """Returns a function that exports a project with the stock Web preset and these options."""

    def run(project, options=None, folder=None, **settings):
        folder = folder or tmp_path_factory.mktemp("site")
        games.write_preset(project, "Web", web_template(godot), options, **settings)
        games.export(project, folder / "index.html", "debug")
        return Site(project.path, folder, browser)

    return run


@pytest.fixture(scope="session")
def gallery(make_project):
    """The gallery, after `steering install --platform web`."""
    project = make_project(own_runtime=True)
    games.add_gallery(project)
    assert command.main(["install", str(project.path), "--platform", "web"]) == 0
    return project


@pytest.fixture(scope="session")
def site(gallery, export):
    return export(gallery)


@pytest.fixture(scope="session")
def make_web_project(make_project, gallery):
    """Returns a function that makes a project from a folder, with the gallery's web runtime."""

    def make(source, runtime=None):
        project = make_project(own_runtime=True)
        runtime = runtime or gallery.runtime.with_name(PLATFORM)
        project.runtime.with_name(PLATFORM).symlink_to(runtime)
        project.copy(source)
        addon.enable(project.path / "project.godot")
        add_launcher(project)
        return project

    return make


@pytest.fixture(scope="session")
def game(make_web_project, export):
    """The node suites' project, exported."""
    project = make_web_project(Path(__file__).parents[1] / "godot/project")
    return export(project)
