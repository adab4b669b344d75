"""A pytest plugin for Pyodide. It skips a test at the moment when that needs what is not there."""

import importlib.machinery
import sys
import types

import pytest

from tests.web import distances

# The tests' own judges and plots, and the editor's baking. PyPI has no builds of them for Pyodide.
_ABSENT = ("scipy", "shapely", "matplotlib", "PIL", "skfuzzy")
_REFUSALS = ("can't start new thread", "emscripten does not support processes")


class Absent(types.ModuleType):
    """Can be imported from, but not called."""

    __path__ = ()

    def __getattr__(self, name):
        if name.startswith("__"):
            raise AttributeError(name)
        return Absent(f"{self.__name__}.{name}")

    def __call__(self, *_, **__):
        pytest.skip(f"needs {self.__name__.split('.')[0]}", allow_module_level=True)

    def __or__(self, _):
        return self

    __ror__ = __or__


class Finder:
    def find_spec(self, name, *_):
        return importlib.machinery.ModuleSpec(name, self) if name.startswith(_ABSENT) else None

    def create_module(self, spec):
        return Absent(spec.name)

    def exec_module(self, module):
        pass


sys.meta_path.insert(0, Finder())
sys.modules.update({"scipy.spatial": distances, "scipy.spatial.distance": distances})
sys.modules["scipy.spatial.transform"] = Absent("scipy.spatial.transform")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    try:
        return (yield)
    except (RuntimeError, OSError) as error:
        if any(refusal in str(error) for refusal in _REFUSALS):
            pytest.skip("starts a thread or a process")
        raise


pytest_runtest_setup = pytest_runtest_call
