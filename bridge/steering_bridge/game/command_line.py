"""Reads the engine's own arguments, which Godot hides from scripts."""

import sys
from pathlib import Path


def has_fixed_fps() -> bool:
    """Return whether Godot was started with --fixed-fps, or there is no way to know."""
    try:
        return is_engine_argument("--fixed-fps", _arguments())
    except (OSError, ImportError, AttributeError):
        return True


def is_engine_argument(name: str, arguments: list[str]) -> bool:
    """Those after -- or ++ are the game's."""
    return next((each for each in arguments if each in (name, "--", "++")), None) == name


def _arguments() -> list[str]:
    if sys.platform == "win32":
        import ctypes

        read = ctypes.WinDLL("kernel32").GetCommandLineW
        read.restype = ctypes.c_wchar_p
        return [each.strip('"') for each in read().split()]
    if sys.platform == "darwin":
        import ctypes

        system = ctypes.CDLL(None)
        system._NSGetArgc.restype = ctypes.POINTER(ctypes.c_int)
        system._NSGetArgv.restype = ctypes.POINTER(ctypes.POINTER(ctypes.c_char_p))
        given = system._NSGetArgv()[0][: system._NSGetArgc()[0]]
        return [each.decode(errors="replace") for each in given]
    return Path("/proc/self/cmdline").read_text("utf-8", "replace").split("\0")
