"""Adds the file and the key path to a scene's errors."""

from types import TracebackType

from steering.errors import SteeringError


class FileError(SteeringError):
    """A refusal that also names the file. `key` stays the path within it."""

    def __init__(self, file: str, key: str, cause: str) -> None:
        super().__init__(key, cause)
        self.args = (file, key, cause)
        self.file = file

    def __str__(self) -> str:
        # Quoted input may hold line breaks or terminal codes.
        line = f"{self.file}: {super().__str__()}"
        return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)


class Place:
    """A context that puts a key in front of a refusal's key path, or names its file."""

    __slots__ = ("_file", "_key")

    def __init__(self, key: str = "", *, file: object = None) -> None:
        self._key = key
        self._file = file

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: object, trace: TracebackType | None) -> None:
        if not isinstance(error, SteeringError) or isinstance(error, FileError):
            return
        dot = "." if self._key and error.key and not error.key.startswith("[") else ""
        key = self._key + dot + error.key
        if self._file is None:
            raise SteeringError(key, error.cause) from error.__cause__
        raise FileError(str(self._file), key, error.cause) from error.__cause__


def too_many(key: str, count: float, things: str, limit: int) -> SteeringError:
    """Return the error for a count that is over its limit."""
    return SteeringError(key, f"{count:,.0f} {things} are too many; the limit is {limit:,}")


def counted(count: int, noun: str) -> str:
    """Return "1 tick" or "1,200 ticks"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
