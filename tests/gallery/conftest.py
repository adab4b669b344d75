import pytest

from steering_cli import layout


@pytest.fixture(scope="session")
def gallery(make_project):
    return make_project(layout.gallery_source())
