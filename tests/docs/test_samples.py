"""The manual's Python, scene and shell samples work as printed."""

import os
import subprocess
import sys

import pytest

from tests.docs import pages


def follow(page, folder):
    """In a process of its own, because the behaviours that a page defines stay registered."""
    command = [sys.executable, "-W", "error", "-m", "tests.docs.reader", page]
    folders = filter(None, [str(pages.ROOT), os.environ.get("PYTHONPATH")])
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(folders)}
    return subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, timeout=300
    )


@pytest.mark.parametrize("page", [*filter(pages.samples, pages.PAGES)], ids=lambda page: page.name)
def test_a_reader_can_follow_the_page(page, tmp_path):
    done = follow(page, tmp_path)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize(
    ("language", "sample", "complaint"),
    [
        ("python", "print(1 + 1)  # 3", "'3' was not printed"),
        ("toml", "[world]\nduraton = 1", "duraton"),
        ("sh", "cd here && steering run nowhere.toml", "nowhere.toml"),
        ("sh", "steering package --zip", "unrecognized arguments"),
        ("sh", "make tea", "no target tea"),
        ("pyhton", "", "unknown language"),
    ],
)
def test_a_wrong_sample_is_caught(language, sample, complaint, tmp_path):
    (tmp_path / "page.md").write_text(f"Words.\n\n```{language}\n{sample}\n```\n")
    done = follow(tmp_path / "page.md", tmp_path)
    assert done.returncode
    assert complaint in done.stderr
    assert "page.md:3" in done.stderr
