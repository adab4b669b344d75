"""Joins the compiled files of each folder of the core into one module: a unity build.

For every module, Cython reads all the declarations that it uses and writes thousands of lines of
support code. For a small file that is most of the work, and most of the library's size.

The files keep their own names. One that another file of the folder has too gets a prefix, and at
run time each file is a module again; see steering/_math/spaces.py.
"""

import ast
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from graphlib import TopologicalSorter
from pathlib import Path

from steering_cli.compiling.sources import C_IMPORT, c_imports, module_of

UNIT = "_compiled"
_C_PACKAGE = "cython.cimports.steering."
_PYTHON_IMPORT = re.compile(r"^from steering\.(\S+) import", re.MULTILINE)
_IN_DECLARATIONS = re.compile(r"\b[A-Z]\w*|(?<=[ *])\w+(?=(?: \"[^\"]*\")?\()")


def joined(files: Mapping[Path, str], apart: Collection[str]) -> dict[Path, str]:
    """Return the files to compile. Paths start inside the package. Those `apart` are not joined."""
    folders = {path.parent for path in files if path.suffix == ".py"} - {Path()}
    groups: dict[Path, dict[Path, str]] = defaultdict(dict)
    for path, text in files.items():
        is_joined = path.parent in folders and module_of(path) not in apart
        groups[path.with_stem(UNIT) if is_joined else path][path] = text
    units = {module_of(path): module_of(unit) for unit in groups for path in groups[unit]}
    return {
        unit: _declarations(groups[unit], units)
        if unit.suffix == ".pxd"
        else _code(groups[unit], groups.get(unit.with_suffix(".pxd"), {}), units)
        for unit in groups
    }


def _in_order(parts: Mapping[Path, str], needs: Callable[[str], list[str]]) -> list[Path]:
    paths = {module_of(path): path for path in sorted(parts)}
    graph = {
        path: [paths[name] for name in needs(parts[path]) if paths.get(name, path) != path]
        for path in paths.values()
    }
    return list(TopologicalSorter(graph).static_order())


def _declarations(parts: Mapping[Path, str], units: Mapping[str, str]) -> str:
    own = units[module_of(next(iter(parts)))]

    def redirected(found: re.Match[str]) -> str:
        unit = units[found[3]]
        return "" if unit == own else f"from steering.{unit} cimport {found[4]}"

    return "\n".join(
        f"# {path.as_posix()}\n{C_IMPORT.sub(redirected, parts[path])}"
        for path in _in_order(parts, c_imports)
    )


def _code(parts: Mapping[Path, str], pxds: Mapping[Path, str], units: Mapping[str, str]) -> str:
    own = units[module_of(next(iter(parts)))]
    order = _in_order(parts, _PYTHON_IMPORT.findall)
    trees = {path: ast.parse(parts[path], path.as_posix()) for path in order}
    imported: set[str] = set()
    for tree in trees.values():
        tree.body = [node for node in tree.body if _keeps(node, own, units, imported)]
    declared = {path.stem: _names_in(text) for path, text in pxds.items()}
    defined = {path.stem: set(_defined(tree)) for path, tree in trees.items()}
    lines = ["from steering._math.spaces import interpret as _interpret, publish as _publish"]
    for path, tree in trees.items():
        others = [each for stem, each in (*declared.items(), *defined.items()) if stem != path.stem]
        clashes = imported.union(*others) - declared.get(path.stem, set())
        names = {
            name: f"{path.stem.strip('_')}_{name}" if name in clashes else name
            for name in sorted(defined[path.stem])
        }
        _rename(tree, names, f"steering.{module_of(path)}")
        _leave_classes_plain(tree, f"steering.{module_of(path)}", imported, declared.get(path.stem))
        lines += [f"# {path.as_posix()}", ast.unparse(tree)]
        if module_of(path) != own:
            lines.append(f"_publish('steering.{module_of(path)}', globals(), {names})")
    return "\n".join(lines) + "\n"


def _leave_classes_plain(
    tree: ast.Module, module: str, imported: set[str], declared: set[str] | None
) -> None:
    """A class of plain Python, such as a behaviour's settings, compiles slower than its kernel."""
    for index, plain in enumerate(tree.body):
        if not isinstance(plain, ast.ClassDef) or plain.decorator_list:
            continue
        if plain.name in (declared or ()):
            continue
        found = [node for node in ast.walk(plain) if isinstance(node, ast.Name)]
        own = {node.id for node in found if isinstance(node.ctx, ast.Store)}
        known = imported.union(_defined(ast.Module(tree.body[:index], []))) - own
        names = ", ".join(f"{name!r}: {name}" for name in sorted(known & {n.id for n in found}))
        source = f"{ast.unparse(plain)}\n    __module__ = {module!r}"
        call = f"_interpret({source!r}, globals(), {{{names}}})"
        tree.body[index] = ast.parse(f"{plain.name} = {call}[{plain.name!r}]").body[0]


def _names_in(declarations: str) -> set[str]:
    """Return at least the types, constants and functions that a .pxd file has or imports."""
    imported = " ".join(found[4] for found in C_IMPORT.finditer(declarations))
    heads = re.sub(r"(?m)#.*|^ {4,}(?!const |[A-Z][A-Z_]+\b)[^\n\"]*$", "", declarations)
    return {*re.findall(r"\w+", imported), *_IN_DECLARATIONS.findall(heads)}


def _defined(tree: ast.Module) -> Iterator[str]:
    for node in tree.body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for name in ast.walk(node.targets[0] if isinstance(node, ast.Assign) else node.target):
                if isinstance(name, ast.Name) and isinstance(name.ctx, ast.Store):
                    yield name.id


def _rename(tree: ast.Module, renamed: Mapping[str, str], module: str) -> None:
    class Renamer(ast.NodeTransformer):
        def visit_Name(self, node: ast.Name) -> ast.expr:
            if node.id == "__name__":
                return ast.Constant(module)
            return ast.Name(renamed.get(node.id, node.id), node.ctx)

        def visit_arg(self, node: ast.arg) -> ast.AST:
            node.arg = renamed.get(node.arg, node.arg)
            return self.generic_visit(node)

    Renamer().visit(tree)
    for node in tree.body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            node.name = renamed.get(node.name, node.name)


def _keeps(node: ast.stmt, own: str, units: Mapping[str, str], known: set[str]) -> bool:
    """Turn an import to the joined modules. Returns false if the unit already has all its names."""
    if not (isinstance(node, ast.ImportFrom) and node.module):
        return True
    if units.get(node.module.removeprefix(_C_PACKAGE).removeprefix("steering.")) == own:
        return False
    if node.module.startswith(_C_PACKAGE):
        node.module = _C_PACKAGE + units[node.module.removeprefix(_C_PACKAGE)]
    node.names = [alias for alias in node.names if (alias.asname or alias.name) not in known]
    known.update(alias.asname or alias.name for alias in node.names)
    return bool(node.names)
