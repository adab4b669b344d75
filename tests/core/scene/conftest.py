import argparse

import pytest

from steering.scene import Scene, command


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def load(tmp_path):
    """Save text or bytes as a file, and load it as a scene."""

    def load(content, name="room.toml"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return Scene.load(name)

    return load


@pytest.fixture
def steering_run():
    def steering_run(*arguments):
        parser = argparse.ArgumentParser()
        command.add_arguments(parser)
        return command.run(parser.parse_args(arguments))

    return steering_run
