"""Values and errors crossing between GDScript and Python, in the real engine."""

import json
import os
from pathlib import Path

import pytest

HERE = Path(__file__).parent / "probe"
RESULTS = {
    "np.float32(0.5), np.int8(-3), np.True_, np.array(4), np.uint8(9)": "[0.5, -3, true, 4, 9]",
    "np.arange(4, dtype='f4').reshape(2, 2)": "PackedVector2Array(0, 1, 2, 3)",
    "np.arange(4, dtype='f4').reshape(1, 4)": "PackedFloat32Array(0, 1, 2, 3)",
    "np.arange(4.0).reshape(2, 2).T": "PackedFloat64Array(0, 2, 1, 3)",
    "np.arange(6, dtype='i4')[::-2]": "PackedInt32Array(5, 3, 1)",
    "np.broadcast_to(np.int64(2), 3)": "PackedInt64Array(2, 2, 2)",
    "np.array([1, 258], dtype='>i4')": "PackedInt64Array(1, 258)",
    "np.array([2**32 - 1], dtype='u4')": "PackedInt64Array(4294967295)",
    "np.array([1.5], dtype='f2')": "PackedFloat64Array(1.5)",
    "np.zeros((0, 2), 'f4')": "PackedVector2Array()",
    "np.array([True, False])": "PackedByteArray(1, 0)",
    "b'ab'": "PackedByteArray(97, 98)",
    "'a\\ud800'": '"a?"',
    "signal.getsignal(signal.SIGINT) is signal.default_int_handler": "false",
    "sys.flags.isolated, sys.getfilesystemencoding()": '[1, "utf-8"]',
    "__import__('skfuzzy.control').__name__": '"skfuzzy"',
}
FAILURES = {
    "throw(SteeringError('radius', 'must be positive'))": "radius: must be positive",
    "\n\nthrow(KeyError(3))": "KeyError: 3 (res://expression.py, line 3)",
    "sys.exit(1)": "SystemExit",
    "throw(Unprintable())": "Python raised an error that has no message",
    "2**63": "OverflowError",
    "'a\\0b'": "ValueError: embedded null",
    "[1, {}]": "TypeError: a value of type dict cannot be passed to Godot",
    "np.array([2**63], dtype='u8')": "TypeError",
    "np.array([1j])": "TypeError: an array of complex128",
    "np.array([None])": "TypeError: an array of object",
    "np.broadcast_to(0.0, 2**50)": "MemoryError",
    "(a := [], a.append(a))": "ValueError: arrays are nested",
}


@pytest.fixture(scope="module")
def probe(make_project):
    project = make_project(own_runtime=True)
    project.write(project.runtime / "editor/packages/steering_bridge/probe/api.py", HERE / "api.py")
    return project


@pytest.fixture(scope="module")
def calls(probe):
    probe.write("expressions.json", json.dumps([*RESULTS, *FAILURES]))
    # Godot itself complains when it is asked for more memory than there is.
    return probe.run_script(HERE / "calls.gd", expect=["ZeroDivisionError", '"mem.*" is null'])


@pytest.mark.parametrize("expression", RESULTS)
def test_a_result_arrives_as_the_fitting_variant(calls, expression):
    assert calls.result[expression] == RESULTS[expression]


@pytest.mark.parametrize("expression", FAILURES)
def test_an_exception_arrives_as_a_message(calls, expression):
    assert calls.result[expression].startswith(f"failure: {FAILURES[expression]}")


def test_only_listed_functions_can_be_called(calls):
    answers = [answer for key, answer in calls.result.items() if key.startswith("name ")]
    assert len(answers) == 6
    assert all("no function" in answer or "No module" in answer for answer in answers)


def test_an_array_that_contains_itself_is_refused(calls):
    assert "nested more than" in calls.result["cycle"]


def test_text_arrives_whole(calls):
    assert calls.result["string_name"] == '"name"'
    assert calls.result["leading_mark"] == 2


def test_python_writes_into_the_callers_array_and_no_copy_of_it(calls):
    assert calls.result["written"] == [[7, 7], [1, 2]]


def test_a_view_outlives_the_array_that_it_came_from(calls):
    assert calls.result["kept"] == sum(range(1000))


def test_threads_can_call_at_once(calls):
    assert calls.result["threads"] == [sum(range(index)) for index in range(64)]


def test_a_repeated_error_is_shown_once(calls):
    assert calls.result["raised"] is None
    assert sum("ZeroDivisionError" in line for line in calls.complaints) == 1


def test_random_values_come_back_bit_for_bit_and_leak_nothing(probe):
    rounds = int(os.environ.get("STEERING_FUZZ_ROUNDS", 4000))
    report = probe.run_script(HERE / "fuzz.gd", 1, rounds, timeout=120 + rounds / 100).result
    assert report["wrong"] == []
    assert min(report["echoed"], report["refused"]) > rounds / 20
    assert report["python_growth"] < 100
    assert report["godot_growth"] < 2000
