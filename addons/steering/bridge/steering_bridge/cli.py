"""The `steering` command."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from steering_bridge.install import addon, layout

_MISTAKE = 2
_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command. A user's mistake is one line on standard error, and exit status 2."""
    options = _parser().parse_args(arguments)
    try:
        return int(options.command(options))
    except layout.InstallError as error:
        print(error, file=sys.stderr)
    except OSError as error:
        print(f"{error.filename}: {error.strerror}" if error.filename else error, file=sys.stderr)
    except KeyboardInterrupt:
        return _INTERRUPTED
    return _MISTAKE


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("steering", description="Steering behaviours for Godot 4.")
    parser.add_argument("--version", action="version", version=layout.version())
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    install = commands.add_parser("install", help="put the addon into a Godot project")
    install.add_argument("project", metavar="PROJECT", type=Path)
    install.set_defaults(command=_install)
    return parser


def _install(options: argparse.Namespace) -> int:
    print(f"Installed godot-steering {layout.version()} in {addon.install(options.project)}")
    return 0
