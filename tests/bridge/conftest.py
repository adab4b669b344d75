from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def probe(make_project):
    """A project whose runtime also has the functions of probe/api.py."""
    project = make_project(own_runtime=True)
    api = Path(__file__).parent / "probe/api.py"
    project.write(project.runtime / "editor/packages/steering_bridge/probe/api.py", api)
    return project
