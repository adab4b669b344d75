"""docs/behaviors.md says what the definitions say."""

import shutil

import pytest
from matplotlib.image import imread

from steering.scene import Scene
from tools.reference import page, picture


def test_page_is_up_to_date():
    assert page.PAGE.read_text("utf-8") == page.text(), "run `python -m tools.reference`"


@pytest.mark.parametrize("name", page.built_in())
def test_behaviour_is_explained_and_shown(name):
    cls = page.built_in()[name]
    assert cls.__doc__
    assert all(setting.help for setting in cls.settings.values())
    example = page.EXAMPLES / f"{name}.toml"
    assert example.with_suffix(".png").exists(), f"write {example}; run `python -m tools.reference`"
    data = Scene.load(example).to_dict()
    shown = Scene(data).run()
    for group in data["agents"]:
        for behavior in group.get("behaviors", []):
            behavior["enabled"] = behavior["type"] != name
    without = Scene(data).run()
    moved = abs(shown.positions - without.positions).max()
    turned = abs(shown.world.agents().facing - without.world.agents().facing).max()
    assert max(moved, turned) > 0.3, "the example looks the same without its behaviour"


def test_picture_can_be_drawn_again(tmp_path):
    shutil.copy(page.EXAMPLES / "seek.toml", tmp_path)
    picture.draw(tmp_path / "seek.toml")
    assert abs(imread("seek.png") - imread(page.EXAMPLES / "seek.png")).mean() < 0.002
