"""Games that were written for version 1 keep working: its classes' names all stay as they were.

version_1_names.txt is what public_names.gd printed for that release. It is never made again.
"""

from pathlib import Path

import pytest

FIXTURE = Path(__file__).with_name("project") / "fixtures/version_1_names.txt"
RELEASED = set(FIXTURE.read_text(encoding="utf-8").splitlines())


def is_private(line):
    return line.split()[1] == "private"


@pytest.fixture(scope="module")
def names(game):
    return set(game.run_script("res://public_names.gd").result)


def test_every_released_name_stays_with_its_arguments_and_defaults(names):
    public = {line for line in RELEASED if not is_private(line)}
    assert len(public) > 400
    assert sorted(public - names) == []


def test_a_new_private_name_on_a_released_node_has_the_prefix(names):
    """A game's subclass does not compile if it declares a name that its base class has."""
    nodes = {line.split()[0] for line in RELEASED if "res://addons/steering/nodes/" in line}
    assert len(nodes) == 9
    new = [line for line in names - RELEASED if is_private(line) and line.split()[0] in nodes]
    assert [line for line in new if " _steering_" not in line] == []
