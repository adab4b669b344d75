"""Serves the bridge's calls in a browser, where Python and Godot share no memory.

The page's loader carries bytes between this module and addons/steering/bridge/web.gd.
"""

from typing import Any

import numpy as np

from steering_bridge import embedded, wire


def _failure(error: BaseException) -> wire.Failure:
    try:
        return wire.Failure(embedded.describe(error))
    except Exception:
        return wire.Failure("Python raised an error that has no message")


class Server:
    """Starts the bridge, and answers one call at a time."""

    def __init__(self) -> None:
        self._call = bytearray()
        self._printed: list[tuple[str, bool]] = []
        self._functions = embedded.start("", lambda *line: self._printed.append(line))
        self._functions["game.warm_up"]()

    def make_room(self, size: int) -> bytearray:
        """Return the buffer that the next call, a name and its arguments, is to be put in."""
        self._call = bytearray(size)
        return self._call

    def serve(self) -> bytearray:
        """Return the result, each argument that the function has written into, and its output."""
        written: list[tuple[int, bytes]] = []
        answer = bytearray()
        try:
            wire.write((self._run(written), written, self._printed), answer)
        except BaseException as error:
            answer.clear()
            wire.write((_failure(error), written, self._printed), answer)
        self._printed.clear()
        return answer

    def _run(self, written: list[tuple[int, bytes]]) -> Any:
        (name, arguments), _ = wire.read(self._call)
        lent = [
            (index, argument, argument.tobytes())
            for index, argument in enumerate(arguments)
            if isinstance(argument, np.ndarray)
        ]
        try:
            return self._functions[name](*arguments)
        finally:
            for index, array, before in lent:
                if (now := array.tobytes()) != before:
                    written.append((index, now))
