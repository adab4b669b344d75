from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def game(make_project):
    """A project with the addon and with the contents of project/."""
    project = make_project()
    project.copy(Path(__file__).with_name("project"))
    return project
