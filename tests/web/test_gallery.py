"""The whole gallery, exported, and judged as on the desktop. Pictures go to build/web."""

import io
from pathlib import Path

import numpy as np
import pytest
from matplotlib.image import imread

from steering_cli import layout
from tests.gallery import test_gallery as on_desktop

ROOT = Path(__file__).parents[2]
# Those that take only `demos` judge one run of play.gd.
globals().update(
    (name, test)
    for name, test in vars(on_desktop).items()
    if name.startswith("test_") and test.__code__.co_varnames[0] == "demos"
)


@pytest.fixture(scope="module")
def exported(make_web_project, export):
    project = make_web_project(layout.gallery_source())
    project.write("play.gd", ROOT / "tests/gallery/play.gd")
    project.write("show_demo.gd", Path(__file__).with_name("show_demo.gd"))
    return export(project)


@pytest.fixture(scope="module")
def demos(exported):
    return on_desktop.read(exported.run_script("res://play.gd", timeout=1800))


def test_each_demo_is_drawn_and_moves(exported):
    folder = ROOT / "build/web"
    with exported.visit() as (tab, address):
        tab.open(address, ["--fixed-fps", 60, "--launch=res://show_demo.gd"])
        tab.wait_for("READY")
        for name in on_desktop.DEMOS:
            pictures = []
            for ticks in (10, 40):
                tab.page.evaluate("([name, ticks]) => showDemo(name, ticks)", [name, ticks])
                tab.wait_for(f"SHOWN {name} {ticks}")
                picture = tab.page.screenshot(path=folder / f"{name}.png")
                pictures.append(imread(io.BytesIO(picture)))
            # The menu is on the left, and the figures are at the top and the bottom.
            changed = np.abs(pictures[0] - pictures[1])[80:-80, 200:].max(axis=2) > 0.1
            assert changed.sum() > 100, name
        tab.judge()
