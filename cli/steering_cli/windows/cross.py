"""Cross-compiles the core and the bridge for Windows."""

from pathlib import Path

from steering_cli import cross, layout
from steering_cli.compiling import zig
from steering_cli.interpreter import Interpreter

WHEEL_TAG = "win_amd64"
_SYSTEM = cross.System(
    "Windows",
    Path(__file__).with_name("pyconfig.h"),
    f".{layout.PYTHON_TAG}-{WHEEL_TAG}.pyd",
    "win32",
)


def check_tools() -> None:
    """Refuse at once, if something is missing that only a later step would ask for."""
    cross.check_tools(_SYSTEM)


def build(python: Interpreter) -> Path:
    """Return a folder with both packages as Windows imports them."""
    return cross.build(_SYSTEM, lambda headers: zig.windows_target(headers, python.library))
