"""What the loader asks of Godot versions other than the one that runs the tests."""

import ctypes
import importlib.util

import pytest

# Each function with the minor versions of Godot 4 that have it and do not call it deprecated.
LIMITED = {
    "get_godot_version": range(1, 5),
    "classdb_get_class_tag": range(1, 7),
    "classdb_register_extension_class4": range(4, 5),
    "classdb_register_extension_class5": range(5, 7),
    "classdb_register_extension_class6": range(7, 100),
}


@pytest.mark.parametrize("minor", [5, 6, 7])
def test_the_loader_asks_for_nothing_that_is_missing_or_deprecated(minor):
    asked = []

    @ctypes.CFUNCTYPE(None, ctypes.POINTER(ctypes.c_uint32))
    def tell_version(version):
        version[0], version[1], version[2], version[3] = 4, minor, 2, 0x040002 | minor << 8

    @ctypes.CFUNCTYPE(ctypes.c_void_p, ctypes.c_char_p)
    def lookup(name):
        asked.append(name.decode())
        # The entry point calls none of the other functions.
        return ctypes.cast(tell_version, ctypes.c_void_p).value

    loader = ctypes.CDLL(importlib.util.find_spec("steering_bridge._loader").origin)
    loader.steering_entry.restype = ctypes.c_uint8
    assert loader.steering_entry(lookup, None, (ctypes.c_void_p * 4)()) == 1
    (limited,) = LIMITED.keys() & asked
    assert limited.startswith("classdb_register_extension_class")
    assert minor in LIMITED[limited]
