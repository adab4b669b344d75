"""Values and errors crossing between GDScript and Pyodide, with the desktop binding's probes."""

import json
import shutil
from dataclasses import replace

import pytest

from steering_cli.web import runtime
from tests.bridge import test_binding as on_desktop

# These are about the desktop's interpreter, and not about values.
RESULTS = {
    expression: shown
    for expression, shown in on_desktop.RESULTS.items()
    if not any(word in expression for word in ("sys.flags", "skfuzzy"))
}
# An array's size has 32 bits here.
FAILURES = {**on_desktop.FAILURES, "np.broadcast_to(0.0, 2**50)": "ValueError"}
# As in a minified template, where the engine's file system has another name.
HIDE_FILES = """
    Object.defineProperty(window, "SteeringWeb", {
        set(bridge) { this.hidden = bridge; },
        get() { return Object.assign(this.hidden, { useFiles: () => "", callByFile: null }); },
    });
"""
CRASH = """
    extends SceneTree
    const Bridge := preload("res://addons/steering/bridge/bridge.gd")
    func _init():
        for _repeat in 3:
            Bridge.invoke("probe.evaluate", ["os.abort()"])
        print("RESULT ", JSON.stringify(Bridge.invoke("probe.echo", [1])))
        quit()
"""


@pytest.fixture(scope="module")
def probe(make_web_project, export, tmp_path_factory):
    folder, parts = tmp_path_factory.mktemp("probe"), runtime.gather()
    ours = shutil.copytree(parts.steering, folder / "ours")
    shutil.copytree(on_desktop.HERE, ours / "steering_bridge/probe")
    runtime.build(folder / "runtime", replace(parts, steering=ours))
    project = make_web_project(on_desktop.HERE, folder / "runtime")
    project.write("expressions.json", json.dumps([*RESULTS, *FAILURES]))
    project.write("crash.gd", CRASH)
    return export(project)


@pytest.fixture(scope="module")
def calls(probe):
    # Godot itself refuses to encode an array that contains itself.
    return probe.run_script(
        "res://calls.gd", expect=["ZeroDivisionError", "(?i)recursion|encode|err"]
    )


@pytest.mark.parametrize("expression", RESULTS)
def test_a_result_arrives_as_the_fitting_variant(calls, expression):
    assert calls.result[expression] == RESULTS[expression]


@pytest.mark.parametrize("expression", FAILURES)
def test_an_exception_arrives_as_a_message(calls, expression):
    assert calls.result[expression].startswith(f"failure: {FAILURES[expression]}")


def test_calls_behave_as_on_the_desktop(calls):
    on_desktop.test_only_listed_functions_can_be_called(calls)
    on_desktop.test_an_array_that_contains_itself_is_refused(calls)
    on_desktop.test_text_arrives_whole(calls)
    on_desktop.test_python_writes_into_the_callers_array_and_no_copy_of_it(calls)
    on_desktop.test_a_view_outlives_the_array_that_it_came_from(calls)
    on_desktop.test_a_repeated_error_is_shown_once(calls)


@pytest.mark.parametrize("script", ["", HIDE_FILES], ids=["by file", "by text"])
def test_random_values_come_back_bit_for_bit(probe, script):
    report = probe.run_script("res://fuzz.gd", 1, 4000, script=script).result
    assert report["wrong"] == []
    assert min(report["echoed"], report["refused"]) > 200


def test_a_crash_of_python_is_one_error_and_the_game_runs_on(probe):
    output = probe.run_script("res://crash.gd", expect="Python has crashed")
    assert output.result is None
    assert len(output.complaints) == 1
