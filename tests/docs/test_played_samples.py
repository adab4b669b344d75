"""Samples of the manual, played in the real engine, do what their text says."""

import re
from pathlib import Path

import pytest

from tests.docs import pages
from tests.docs.test_gdscript import as_script

SUITE = Path(__file__).with_name("played_samples.gd")
GATES = SUITE.with_name("played_gates.gd")
RUNNER = Path(__file__).parents[1] / "godot/project"


@pytest.fixture(scope="module")
def project(make_project):
    project = make_project()
    project.write("guard.gd", as_script(pages.samples(pages.ROOT / "docs/nodes.md")[0].text))
    for page in ("recipes.md", "navigation.md"):
        for sample in pages.samples(pages.ROOT / "docs" / page):
            if sample.file_name:
                project.write(sample.file_name, sample.text)
    for name in ("runner.gd", "suite.gd"):
        project.write(name, RUNNER / name)
    project.write("suites/samples.gd", SUITE)
    project.write("suites/gates.gd", GATES)
    return project


@pytest.fixture(scope="module")
def played(project):
    return project.run_script("res://runner.gd", "samples")


@pytest.mark.parametrize("sample", re.findall(r"func test_(\w+)", SUITE.read_text("utf-8")))
def test_a_sample_plays(played, sample):
    assert played.result["faults"][f"test_{sample}"] == []


def test_the_door_and_the_lift_play(project):
    faults = project.run_script("res://runner.gd", "gates").result["faults"]
    assert faults == {"test_door": [], "test_lift": []}


def test_the_first_example_prints_its_line_once(played):
    assert played.text.count("Caught you") == 1
