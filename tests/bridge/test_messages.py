"""What the nodes send may be malformed, and still must not crash or corrupt the game."""

import os
import sys
from pathlib import Path

import pytest

from steering_bridge.game import api
from tests.harness import process

HERE = Path(__file__).parent


@pytest.fixture(scope="module")
def recording(probe, tmp_path_factory):
    path = tmp_path_factory.mktemp("calls") / "calls.pickle"
    probe.run_script(HERE / "probe/session.gd", path)
    return path


def replay(recording, first_seed, count):
    command = [sys.executable, HERE / "mutations.py", recording, first_seed, count]
    return process.run(command, timeout=120 + count).result


def test_the_recording_uses_every_function_and_replays_cleanly(recording):
    report = replay(recording, 0, 1)
    assert set(report["names"]) == set(api.__all__) - {"create", "close"}
    assert report["refused"] == 0


def test_spoilt_calls_are_used_or_refused_and_do_no_harm(recording):
    sessions = int(os.environ.get("STEERING_FUZZ_ROUNDS", 4000)) // 20
    report = replay(recording, 1, sessions)
    assert report["used"] > report["refused"] > sessions / 2
