"""The build joins the files of a folder, and each must mean what it meant alone."""

import sys
from pathlib import Path

import pytest

from steering_cli.compiling import unity

FILES = {
    "part/one.py": "from steering.part.two import shared\nSTEP = 1\nsize = lambda: STEP + shared",
    "part/two.py": "STEP = 10\nshared = 100\ndef size(STEP=STEP): return STEP\nNAME = __name__",
}


@pytest.fixture
def modules(monkeypatch):
    for name in ("one", "two"):
        monkeypatch.setitem(sys.modules, f"steering.part.{name}", None)
    made = unity.joined({Path(name): text for name, text in FILES.items()}, ())
    assert list(made) == [Path("part/_compiled.py")]
    exec(made[Path("part/_compiled.py")], {})
    return sys.modules["steering.part.one"], sys.modules["steering.part.two"]


def test_files_keep_their_own_names(modules):
    one, two = modules
    assert (one.STEP, one.size(), two.STEP, two.size(), two.size(3)) == (1, 101, 10, 10, 3)
    assert two.NAME == "steering.part.two"


def test_declarations_follow_those_that_they_use_and_imports_name_the_units():
    files = {
        "low/a.pxd": "from steering.low.b cimport B\ncdef B a()",
        "low/b.pxd": "ctypedef int B",
        "low/a.py": "def a(): pass",
        "low/alone.pxd": "cdef int c()",
        "top/c.py": "from cython.cimports.steering.low.a import a\n"
        "from cython.cimports.steering.low.alone import c",
    }
    made = unity.joined({Path(name): text for name, text in files.items()}, {"low.alone"})
    declarations = made[Path("low/_compiled.pxd")]
    assert "cimport" not in declarations
    assert declarations.index("ctypedef int B") < declarations.index("cdef B a()")
    assert "steering.low._compiled import a" in made[Path("top/_compiled.py")]
    assert "steering.low.alone import c" in made[Path("top/_compiled.py")]


def test_a_plain_class_is_interpreted_and_still_sees_its_file(monkeypatch):
    text = "STEP = 2\nclass Pace:\n    step = STEP\n    def twice(self): return later()\n"
    files = {Path("part/one.py"): text + "def later(): return 2 * STEP"}
    monkeypatch.setitem(sys.modules, "steering.part.one", None)
    code = unity.joined(files, ())[Path("part/_compiled.py")]
    assert "\nclass " not in code
    exec(code, {})
    pace = sys.modules["steering.part.one"].Pace
    assert (pace.step, pace().twice(), pace.__module__) == (2, 4, "steering.part.one")
