"""Makes the kernels' second build, in which a vector has three components.

Each module that a flyer needs is copied to `steering._air`, with its C imports turned to the other
copies. A file that is already in that package takes the place of the copy.
"""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path

from steering_cli.compiling.sources import C_IMPORT, c_imports, module_of

PACKAGE = "_air"
# Modules that only Python imports. The behaviours are found by their kernels.
_ROOTS = (
    "_simulation.engine",
    "_simulation.poses",
    "_simulation.preview",
    "_storage.layout",
    "behaviors._custom",
)
_ALL_INLINE = ("_steering.surround",)  # in the air, where they need no module
_VECTORS = "_math.vector"

_REMARKS = re.compile(r'""".*?"""|#[^\n]*', re.DOTALL)
_BLOCK = r"[^\n]*\n(?:(?:[ )][^\n]*)?\n)*"

# Cython has operators for only one type of struct, its complex number, which the kernels use as
# their vector. These changes to its C give that struct a third number.
_THIRD_NUMBER = {
    "struct { double real, imag; }": "struct { double real, imag, up; }",
    "z.imag = y;": "z.imag = y; z.up = 0;",
    "(a.imag == b.imag);": "(a.imag == b.imag) && (a.up == b.up);",
    "(a.imag == 0);": "(a.imag == 0) && (a.up == 0);",
    "z.imag = a.imag + b.imag;": "z.imag = a.imag + b.imag; z.up = a.up + b.up;",
    "z.imag = a.imag - b.imag;": "z.imag = a.imag - b.imag; z.up = a.up - b.up;",
    "z.real = -a.real;": "z.real = -a.real; z.up = -a.up;",
    "a.imag * b.real;": "a.imag * b.real; z.up = a.real * b.up + a.up * b.real;",
    "_from_parts(a.real / b.real, a.imag / b.real);": "_over(a, b.real);",
    "/* Arithmetic */": "#define __pyx_t_double_complex_over(a, n) "
    "(__pyx_t_double_complex){a.real / n, a.imag / n, a.up / n}",
}


def without(source: str, space: str) -> str:
    """Drop each statement that is marked `# air only` or `# ground only`, with its block."""
    lines, depth, is_decorator = [], None, False
    for line in source.split("\n"):
        code = line.lstrip()
        indent = len(line) - len(code)
        closes = code.startswith((")", "]", "}"))
        goes_on = is_decorator or not code or (closes and indent == depth)
        if depth is not None and not (goes_on or indent > depth):
            depth = None
        if depth is None and re.search(rf"\S  # {space} only\b", line):
            if closes:
                raise ValueError(f"`# {space} only` must be on a statement's first line: {line}")
            depth = indent
        is_decorator = depth is not None and code.startswith("@")
        lines.append(line if depth is None else "")
    kept = "\n".join(lines)
    return kept if kept == source else _without_unused_imports(kept)


def _without_unused_imports(source: str) -> str:
    used = set(re.findall(r"(?<![.\w])\w+", _REMARKS.sub("", C_IMPORT.sub("", source))))

    def shortened(found: re.Match[str]) -> str:
        names = [name for name in re.findall(r"\w+", found[4]) if name in used]
        return (found[1] + ", ".join(names) if names else "") + "\n" * found[0].count("\n")

    return C_IMPORT.sub(shortened, source)


def copies(sources: Mapping[Path, str]) -> dict[Path, str]:
    """Return the files of the second build. All paths start inside the package `steering`."""
    flying = [
        module_of(path).removeprefix(f"{PACKAGE}.")
        for path, text in sources.items()
        if "\n@steers(" in text and "_flies = False" not in text
    ]
    made: dict[Path, str] = {}
    waiting = [*_ROOTS, *flying]
    while waiting:
        for path, text in _files_of(waiting.pop(), sources):
            if path not in made:
                needed = [name for name in c_imports(text) if _has_vectors(name, sources)]
                made[path] = _turned(text, needed)
                waiting += needed
    return made


def shared_with_ground(made: Mapping[Path, str]) -> set[str]:
    """Return the modules without vectors that the second build uses as they are."""
    used = {name for text in made.values() for name in c_imports(text)}
    return {name for name in used if not name.startswith(PACKAGE)}


def _files_of(module: str, sources: Mapping[Path, str]) -> Iterator[tuple[Path, str]]:
    for suffix in (".pxd", ".py"):
        shared = Path(*module.split(".")).with_suffix(suffix)
        if PACKAGE / shared in sources:
            yield PACKAGE / shared, sources[PACKAGE / shared]
            if module in _ALL_INLINE:
                return
        elif shared in sources:
            text = without(sources[shared], "ground")
            is_behavior = suffix == ".py" and module.startswith("behaviors.")
            yield PACKAGE / shared, _kernels_only(module, text) if is_behavior else text


def _kernels_only(module: str, source: str) -> str:
    """A behaviour has one class, which gets both kernels."""
    return re.sub(
        rf"(?m)^class (\w+){_BLOCK}",
        lambda found: f"from steering.{module} import {found[1]}" + "\n" * found[0].count("\n"),
        source,
    )


def _has_vectors(module: str, sources: Mapping[Path, str], seen: tuple[str, ...] = ()) -> bool:
    declarations = (text for path, text in _files_of(module, sources) if path.suffix == ".pxd")
    return module == _VECTORS or any(
        name not in seen and _has_vectors(name, sources, (*seen, module))
        for text in declarations
        for name in c_imports(text)
    )


def _turned(source: str, modules: list[str]) -> str:
    def turned(found: re.Match[str]) -> str:
        is_copied = (found[2] or found[3]) in modules
        return found[0].replace("steering.", f"steering.{PACKAGE}.", 1) if is_copied else found[0]

    return C_IMPORT.sub(turned, source)


def widen_vectors(file: Path) -> None:
    """Give the vectors in a translated module their third number."""
    text = file.read_text(encoding="utf-8")
    if next(iter(_THIRD_NUMBER.values())) in text:
        return
    for old, new in _THIRD_NUMBER.items():
        if old not in text:
            raise RuntimeError(f"{file} lacks `{old}`, so this Cython will not do; install 3.3")
        text = text.replace(old, new)
    file.write_text(text, encoding="utf-8")
