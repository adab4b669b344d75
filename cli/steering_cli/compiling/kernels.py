"""Describes the core's compiled modules to setuptools.

A module is compiled when it imports `cython` or `steering._kernel`. The short forms of the latter
are written out in a copy under build/kernels, which is the file that Cython's messages name.
Those that flyers need are compiled a second time, as air.py describes. unity.py then joins them.

Set STEERING_CHECKED=1 for a build that checks every array access and every `ensure`, and aborts
at the first fault.
"""

import gc
import multiprocessing
import os
import re
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension

from steering_cli.compiling import air, inference, sources, structs, unity

EXPANDED = Path("build/kernels")
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
    "auto_pickle": False,
    "infer_types": True,
    "cpow": True,
    "binding": False,
    "emit_code_comments": False,
}
# Fused multiply-add stays off so that every vector width rounds alike. Pairing x and y in one
# register (SLP) sends them through memory between calls, which cost a quarter of the speed.
FLAGS = [
    "-std=c++17",
    "-fno-exceptions",
    "-fno-rtti",
    "-O3",
    "-g0",
    "-fno-math-errno",
    "-fno-trapping-math",
    "-ffp-contract=off",
    "-fno-tree-slp-vectorize",
]
CHECK_FLAGS = [
    "-DSTEERING_CHECKED",
    "-Og",
    "-g1",
    "-fsanitize=address,bounds,float-cast-overflow",
    "-fno-sanitize-recover=all",
]

_STEERS = re.compile(r"^@steers\((\w+)\)\ndef (\w+)\([^)]*pointer\[(\w+)\]", re.MULTILINE)
_DTYPE = re.compile(r"\bstruct_dtype\((\w+)\)")
# What each short form of steering/_kernel.py stands for. They are replaced in this order.
_SHORT_FORMS = {
    r"^from steering\._kernel import .*": "import cython\nfrom steering._math import memory",
    r"^@steers\(\w+\)": "@kernel",
    r"^@inline_kernel": "@cython.inline\n@kernel",
    r"^@kernel": "@cython.cfunc\n@cython.nogil\n@cython.exceptval(check=False)",
    r"^(\w+): Final\[float\] = ([^#\n]*)": r"\1 = cython.declare(cython.double, \2)",
    r"^(\w+): Final\[int\] = ([^#\n]*)": r"\1 = cython.declare(cython.int, \2)",
}


def expand(source: str, declared: structs.Structs, in_air: bool) -> str:
    """Return a module with its short forms written out as Cython reads them."""
    for behavior, function, row in _STEERS.findall(source):
        address = f"cython.cast(cython.size_t, cython.cast(cython.p_void, {function}))"
        source += f"{behavior}._bind(struct_dtype({row}), {address}, {in_air})\n"
    known = declared | structs.defined(source)
    source = _DTYPE.sub(lambda found: structs.dtype_call(found[1], known, in_air), source)
    for short, long in _SHORT_FORMS.items():
        source = re.sub(short, long, source, flags=re.MULTILINE)
    return source


def _write_copies(package: Path) -> list[Path]:
    """Bring the expanded copy of the core up to date. Returns the modules to compile."""
    files = sorted([*package.rglob("*.py"), *package.rglob("*.pxd")])
    texts = {file.relative_to(package): file.read_text(encoding="utf-8") for file in files}
    planar = {
        path: text
        for path, text in texts.items()
        if path.parts[0] != air.PACKAGE or path.name == "__init__.py"
    }
    flying = air.copies(texts)
    compiled, copies = {}, {}
    declared = [
        structs.declared(text for path, text in space.items() if path.suffix == ".pxd")
        for space in (planar, flying)
    ]
    for path, text in (planar | flying).items():
        if path.suffix == ".pxd":
            compiled[path] = text
        elif path.name == "__init__.py":
            copies[EXPANDED / package.name / path] = ""
        elif sources.is_compiled(text):
            in_air = path.parts[0] == air.PACKAGE
            compiled[path] = expand(text, declared[in_air], in_air)
    units = unity.joined(compiled, air.shared_with_ground(flying))
    copies |= {EXPANDED / package.name / path: text for path, text in units.items()}
    for stale in {*EXPANDED.rglob("*.py"), *EXPANDED.rglob("*.pxd")} - copies.keys():
        stale.unlink()
    for copy, text in copies.items():
        # An untouched file is not compiled again.
        if not copy.exists() or copy.read_text(encoding="utf-8") != text:
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_text(text, encoding="utf-8")
    # The largest come first, so that no core is left alone with one at the end.
    modules = [copy for copy, text in copies.items() if text and copy.suffix == ".py"]
    return sorted(modules, key=lambda copy: -len(copies[copy]))


def extensions(package: Path) -> list[Extension]:
    """Translate every kernel module of `steering` to C++, and return the extensions to compile."""
    checked = os.environ.get("STEERING_CHECKED") == "1"
    flags = FLAGS + (CHECK_FLAGS if checked else [])
    modules = [
        Extension(
            sources.module_of(source.relative_to(EXPANDED)),
            [source.as_posix()],
            language="c++",
            define_macros=[("CYTHON_CCOMPLEX", "0")],
            extra_compile_args=flags,
            extra_link_args=CHECK_FLAGS if checked else [],
        )
        for source in _write_copies(package)
    ]
    # Elsewhere a new process would run setup.py again.
    workers = os.cpu_count() if multiprocessing.get_start_method() == "fork" else 0
    options = {"include_path": [str(EXPANDED)], "compiler_directives": DIRECTIVES, "quiet": True}
    # Cython makes millions of objects and frees few, so collecting takes a quarter of its time.
    gc.disable()
    inference.infer_operators()
    try:
        translated = list(cythonize(modules, nthreads=workers, **options))
    finally:
        gc.enable()
    for module in translated:
        module.language = "c"  # for the linker, so that no game needs a C++ library
    return translated
