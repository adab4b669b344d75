"""Follows one page from top to bottom in the current folder: `python -m tests.docs.reader PAGE`.

Python samples share one namespace, and `print(x)  # 3` must print what its comment says. TOML and
XML samples are scenes. GDScript and shaders need the engine, and have tests of their own.
"""

import contextlib
import importlib.util
import io
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from steering.scene import Scene
from steering_cli import command as cli
from tests.docs import pages

NOT_RUN = {"bat", "gdscript", "gdshader", "gitignore", "ini", "text"}
# tests/install runs these, which take seconds each.
ONLY_PARSED = {"demo", "doctor", "install", "package"}


def follow(page):
    namespace = {"__name__": "__main__"}
    for sample in pages.samples(page):
        try:
            play(sample, namespace)
        except BaseException:
            print(f"The sample at {sample} fails.", file=sys.stderr)
            raise


def play(sample, namespace):
    path = Path(sample.file_name or f"sample.{sample.language}")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(sample.text, encoding="utf-8")
    if sample.language == "python":
        run_python(sample, namespace)
    elif sample.language in ("toml", "xml"):
        Scene.load(path).run(record=False)
    elif sample.language == "sh":
        if shutil.which("sh"):
            subprocess.run(["sh", "-n", path], check=True)
        for line in re.split(r"\n|&&", sample.text.replace("\\\n", "")):
            run_command(shlex.split(line, comments=True))
    else:
        assert sample.language in NOT_RUN, f"unknown language {sample.language!r}"


def run_python(sample, namespace):
    with contextlib.redirect_stdout(io.StringIO()) as output:
        exec(compile("\n" * sample.line + sample.text, sample.page, "exec"), namespace)
    printed = iter(output.getvalue().splitlines())
    for promised in re.findall(r"^ *print\(.*\)  # (.*)", sample.text, re.MULTILINE):
        assert promised in printed, f"{promised!r} was not printed:\n{output.getvalue()}"


def run_command(words):
    match [Path(word).name for word in words[:1]] + words[1:]:
        case ["steering", command, *arguments] if command in ONLY_PARSED:
            cli.make_parser().parse_args([command, *arguments])
        case ["steering", *arguments]:
            program = shutil.which("steering", path=sysconfig.get_path("scripts"))
            subprocess.run([program, *arguments], check=True)
        case ["make", *arguments]:
            makefile = (pages.ROOT / "Makefile").read_text()
            for target in (word for word in arguments if "=" not in word):
                assert f"\n{target}:" in makefile, f"there is no target {target}"
        case ["python" | "python3", "-m", module, *_]:
            assert importlib.util.find_spec(module), f"there is no module {module}"


if __name__ == "__main__":
    follow(Path(sys.argv[1]))
