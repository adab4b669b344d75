"""Runs Godot, or an exported game, and judges what it printed."""

import json
import re
import subprocess
from dataclasses import dataclass

import pytest

_COLOUR = re.compile(r"\x1b\[[0-9;]*m")
_COMPLAINT = re.compile(
    r"^.*(?:ERROR|WARNING|Warning:|Traceback \(|Fatal Python|Unicode parsing error).*$", re.M
)
_NOT_OURS = re.compile(
    # Xvfb has no vertical sync.
    r"Could not set V-Sync mode"
    # Jolt says this, and then waits, when other programs keep its threads from running.
    r"|Jolt Physics job system exceeded"
    # Debian's release template says this whenever a container is freed, in any project.
    r"|nonexistent connection .* Signal: '(size_flags|visibility)_changed', callable: ''"
)


@dataclass
class Output:
    text: str

    @property
    def complaints(self):
        return [line for line in _COMPLAINT.findall(self.text) if not _NOT_OURS.search(line)]

    @property
    def results(self):
        """The values that scripts printed with `print("RESULT ", JSON.stringify(value))`."""
        return [json.loads(value) for value in re.findall(r"^RESULT (.*)$", self.text, re.M)]

    @property
    def result(self):
        results = self.results
        assert len(results) == 1, f"expected one RESULT line in:\n{self.text}"
        return results[0]


def run(command, *, expect=(), status=0, timeout=120, **options):
    """Run a program to its end.

    Godot exits with 0 after a script error, so the test fails on any error or warning that matches
    no pattern in `expect`, and on any pattern that none matches. `status=None` allows any status.
    """
    __tracebackhide__ = True
    try:
        done = subprocess.run(
            [str(part) for part in command],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=timeout,
            check=False,
            **options,
        )
    except subprocess.TimeoutExpired as expired:
        pytest.fail(f"still running after {timeout} s:\n{_readable(expired.stdout or b'')}")
    is_wrong = status is not None and done.returncode != status
    faults = [f"exit status {done.returncode}, not {status}"] if is_wrong else []
    return judge(_readable(done.stdout), expect, faults)


def judge(text, expect=(), other_faults=()):
    """Return what a program printed, unless its errors and warnings are not those expected."""
    __tracebackhide__ = True
    output = Output(text)
    patterns = [expect] if isinstance(expect, str) else list(expect)
    lines = output.complaints
    faults = [
        *(f"unexpected: {line}" for line in lines if not any(re.search(p, line) for p in patterns)),
        *(f"missing: {p}" for p in patterns if not any(re.search(p, line) for line in lines)),
        *other_faults,
    ]
    if faults:
        pytest.fail("\n".join([*faults[:10], "", output.text[-8000:]]))
    return output


def _readable(data):
    return _COLOUR.sub("", data.decode("utf-8", "replace")).replace("\r\n", "\n")
