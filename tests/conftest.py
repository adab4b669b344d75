"""Fixtures for tests in the real engine. The core's tests use none, and need no Godot."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.harness import scheduling

collect_ignore = ["windows", "web"]  # `make test-windows` and `make test-web` run these


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: scheduling.rank(item.nodeid))


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_make_scheduler(config, log):
    return scheduling.Scheduler(config, log)


@pytest.fixture(scope="session")
def require():
    """Returns a function that skips a test for want of a program, or in CI fails it."""

    def check(found, what):
        if not found:
            stop = pytest.fail if os.environ.get("CI") else pytest.skip
            stop(f"{what} was not found; `make test` sets it up")
        return found

    return check


@pytest.fixture(scope="session")
def godot(require):
    """The engine's path."""
    from tools.godot import find

    return require(find(), "Godot 4")


@pytest.fixture(scope="session")
def make_project(godot, tmp_path_factory):
    """Returns a function that makes a Project with the addon installed and imported.

    Given a folder with a project of its own, it copies that in and imports it.
    """
    from steering_cli import addon
    from tests.harness import template
    from tests.harness.project import Project

    prepared = template.prepare(godot)

    def make(source=None, *, own_runtime=False):
        folder = tmp_path_factory.mktemp("godot")
        template.clone(prepared, folder / "project", own_runtime=own_runtime)
        project = Project(folder / "project", godot, folder)
        if source:
            project.copy(source)
            addon.enable(project.path / "project.godot")
            project.import_files()
        return project

    return make


@pytest.fixture
def project(make_project):
    """An empty Project with the addon."""
    return make_project()


@pytest.fixture(scope="session")
def display(require):
    """A virtual screen, as environment variables: pass it as `display=` to draw for real."""
    if sys.platform != "linux":
        pytest.skip("drawing is tested under Xvfb, which is for Linux")
    xvfb = require(shutil.which("Xvfb"), "Xvfb")
    command = [xvfb, "-displayfd", "1", "-screen", "0", "1600x900x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            number = server.stdout.readline().decode().strip()
            assert number, "Xvfb did not start"
            # Mesa would spend longer on optimising its shaders than a test does on running them.
            yield {"DISPLAY": f":{number}", "WAYLAND_DISPLAY": "", "GALLIVM_PERF": "nopt"}
        finally:
            server.terminate()
