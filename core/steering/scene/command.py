"""Simulate a scene file without Godot."""

import argparse
import importlib
import importlib.util
import sys
import traceback
import warnings
from pathlib import Path

from tqdm import tqdm

from steering.errors import SteeringError
from steering.scene import _files
from steering.scene._errors import FileError
from steering.scene._run import check_picture
from steering.scene._scene import Scene
from steering.scene._tracks import WRITERS

INTERRUPTED = 130
QUIET_SECONDS = 1.0  # a shorter run shows no progress bar


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the arguments of `steering run`."""
    parser.add_argument("scene", metavar="SCENE", type=Path, help="a TOML or XML scene file")
    parser.add_argument(
        "--out", metavar="FILE", type=Path, help="write every tick's positions to .csv or .npz"
    )
    parser.add_argument(
        "--plot", metavar="FILE", type=Path, help="draw the trajectories to .png, .svg or .pdf"
    )
    parser.add_argument(
        "--import",
        metavar="MODULE",
        dest="modules",
        action="append",
        default=[],
        help="a .py file or module that defines your own behaviours; may be repeated",
    )


def run(args: argparse.Namespace) -> int:
    """Carry out `steering run` and return its exit status. A mistake raises SteeringError."""
    sources: list[Path] = []
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_: _say(f"warning: {message}", error=True)
            for module in args.modules:
                _import(module, sources)
            _simulate(args)
    except KeyboardInterrupt:
        _say("interrupted", error=True)
        return INTERRUPTED
    except Exception as error:
        if place := _place_in(sources, error):
            raise FileError(place, "", f"{type(error).__name__}: {error}") from error
        raise
    return 0


def _simulate(args: argparse.Namespace) -> None:
    if args.out:
        _files.check_output(args.out, WRITERS)
    if args.plot:
        check_picture(args.plot)
    scene = Scene.load(args.scene)
    redraw = 0.1 if sys.stderr.isatty() else 5.0  # seconds; a log keeps every redrawn bar
    bar = tqdm(total=scene.ticks, unit="tick", delay=QUIET_SECONDS, mininterval=redraw, leave=False)
    with bar:
        result = scene.run(record=bool(args.out or args.plot), on_tick=bar.update)
    lines = [f"{args.scene}: {result.summary()}"]
    for path, write in ((args.out, result.save), (args.plot, result.plot)):
        if path:
            write(path)
            lines.append(f"wrote {path}")
    _say("\n".join(lines))


def _say(text: str, error: bool = False) -> None:
    """Print, also where the terminal's encoding lacks a letter of a file's name."""
    stream = sys.stderr if error else sys.stdout
    encoding = stream.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding), file=stream)


def _import(name: str, sources: list[Path]) -> None:
    """Run a user's module, which registers its behaviours. Its file is added to `sources`."""
    is_file = name.endswith(".py")
    path = Path(name).resolve()
    # As with `python FILE` and `python -m MODULE`, the code can import its neighbours.
    sys.path.append(str(path.parent if is_file else Path.cwd()))
    try:
        if is_file:
            spec = (
                importlib.util.spec_from_file_location(path.stem, path) if path.is_file() else None
            )
        else:
            spec = importlib.util.find_spec(name)
    except (ImportError, ValueError):
        spec = None
    if spec is None or spec.loader is None or spec.origin is None:
        raise SteeringError("--import", f'there is no {"file" if is_file else "module"} "{name}"')
    if Path(spec.origin) in sources:
        return
    sources.append(Path(spec.origin))
    if is_file:
        module = importlib.util.module_from_spec(spec)
        sys.modules.setdefault(spec.name, module)
        spec.loader.exec_module(module)
    else:
        importlib.import_module(name)


def _place_in(sources: list[Path], error: Exception) -> str | None:
    """Return the innermost line of the user's own code that an error came through."""
    lines = [(frame.filename, frame.lineno) for frame in traceback.extract_tb(error.__traceback__)]
    if isinstance(error, SyntaxError) and error.filename:
        lines.append((error.filename, error.lineno))
    own = [f"{file}, line {line}" for file, line in lines if Path(file) in sources]
    return own[-1] if own else None
