"""Runs each GDScript suite in one start of the engine, and reports its tests one by one."""

import functools
import re
from pathlib import Path

import pytest

SUITES = {
    path.stem: re.findall(r"^func (test_\w+)", path.read_text(encoding="utf-8"), re.MULTILINE)
    for path in sorted(Path(__file__).with_name("project").glob("suites/*.gd"))
}


def run_suite(game, suite, **options):
    # The runner judges errors test by test, since some are what a test is about.
    provokes = "one_error(" in (game.path / f"suites/{suite}.gd").read_text(encoding="utf-8")
    return game.run_script("res://runner.gd", suite, expect="." if provokes else (), **options)


@pytest.fixture(scope="module")
def outcome(game):
    return functools.cache(functools.partial(run_suite, game))


@pytest.mark.parametrize(("suite", "test"), [(s, test) for s in SUITES for test in SUITES[s]])
def test_in_godot(outcome, suite, test):
    assert outcome(suite).result["faults"][test] == []


@pytest.mark.parametrize("suite", SUITES)
def test_nothing_leaks_or_fails_at_exit(outcome, suite):
    output = outcome(suite)
    assert len(output.complaints) == output.result["errors"], output.text[-2000:]


@pytest.mark.long
@pytest.mark.parametrize(
    "suite", ["bodies", "catching", "fellows", "flight", "life_cycle", "side_view", "transforms"]
)
def test_with_the_loops_in_gdscript(game, suite):
    faults = run_suite(game, suite, env={"SCRIPT_LOOPS": "1"}).result["faults"]
    assert faults == {test: [] for test in SUITES[suite]}
