"""The `steering` command."""

import argparse
import io
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from steering.errors import SteeringError
from steering.scene import command as scene_command
from steering_cli import addon, demo, doctor, engine, glibc, layout, parts, project_file

_FAULTS_FOUND = 1
_MISTAKE = 2
_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command. A user's mistake is one line on standard error, and exit status 2."""
    # On Windows a pipe has the system's code page, which may lack the letters of a path.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    options = make_parser().parse_args(arguments)
    try:
        return int(options.command(options))
    except (SteeringError, layout.InstallError) as error:
        print(error, file=sys.stderr)
    except OSError as error:
        print(f"{error.filename}: {error.strerror}" if error.filename else error, file=sys.stderr)
    except KeyboardInterrupt:
        return _INTERRUPTED
    return _MISTAKE


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("steering", description="Steering behaviours for Godot 4.")
    parser.add_argument("--version", action="version", version=layout.version())
    commands = parser.add_subparsers(metavar="COMMAND", required=True)

    def add(
        name: str, command: Callable[[argparse.Namespace], int], summary: str
    ) -> argparse.ArgumentParser:
        subparser = commands.add_parser(name, help=summary, description=summary)
        subparser.set_defaults(command=command)
        return subparser

    scene_command.add_arguments(add("run", scene_command.run, "simulate a scene without Godot"))
    install = add("install", _install, "put the addon and its runtime into a project, or upgrade")
    check = add("doctor", _doctor, "say what is wrong with an installation, and how to fix it")
    package = add("package", _package, "build a zip of the addon that needs no Python")
    for subparser in (install, check):
        subparser.add_argument(
            "project", metavar="PROJECT", type=Path, help="the folder that holds project.godot"
        )
    package.add_argument(
        "--out", metavar="FILE", type=Path, help="by default godot-steering-VERSION-PLATFORM.zip"
    )
    for subparser in (install, package):
        subparser.add_argument(
            "--platform",
            action="append",
            default=[],
            help=f"add a runtime for {parts.WINDOWS} or {parts.WEB}, beside this machine's",
        )
        subparser.add_argument(
            "--python",
            metavar="ARCHIVE",
            type=Path,
            help="python.org's embeddable zip for Windows, in place of downloading it",
        )
    add("demo", lambda _: demo.play(), "open the gallery; with no display, play a demo headless")
    return parser


def _install(options: argparse.Namespace) -> int:
    folder = addon.install(options.project, options.platform, options.python)
    print(f"Installed godot-steering {layout.version()} in {folder}")
    for other in layout.runtimes_in(folder):
        if parts.flag_for(other.name) not in (layout.platform_name(), *options.platform):
            cure = doctor.cure_for(other.name, folder.parents[1])
            print(f"The runtime for {other.name} was left as it is. To upgrade it, {cure}.")
    print("If Godot has the project open, choose Project > Reload Current Project.")
    return 0


def _doctor(options: argparse.Namespace) -> int:
    faults = doctor.examine(options.project)
    folder = project_file.find(options.project).parent / layout.ADDON
    for runtime in [] if faults else layout.runtimes_in(folder):
        _say_glibc(runtime.name, glibc.oldest(runtime))
    godot = None if faults else engine.find()
    if godot and (problem := doctor.try_to_start(options.project, godot)):
        faults.append(problem)
    if faults:
        print("\n".join(faults))
        return _FAULTS_FOUND
    trial = (
        f"starts in Godot {engine.version(godot)}" if godot else "was not tried (no Godot found)"
    )
    print(f"All is well: the addon is enabled and whole, and its runtime {trial}.")
    return 0


def _package(options: argparse.Namespace) -> int:
    platforms = "+".join(sorted({layout.platform_name(), *options.platform}))
    name = f"godot-steering-{layout.version()}-{platforms}.zip"
    archive = options.out or Path(name)
    if archive.is_dir():
        archive /= name
    oldest = addon.package(archive, options.platform, options.python)
    print(f"Wrote {archive}")
    _say_glibc(layout.platform_name(), oldest)
    print("Unpack it beside project.godot, and enable Steering in Project Settings > Plugins.")
    return 0


def _say_glibc(platform: str, oldest: str) -> None:
    if oldest:
        print(f"The runtime for {platform} needs glibc {oldest} or newer.")
