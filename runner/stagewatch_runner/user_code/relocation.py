"""Compiles a folder of modules into one package, as Maven's Shade plugin does for jars.

`import helpers` becomes `from . import helpers`. Two folders with the same module names can then
share a driver and its executors' Python workers.
"""

from __future__ import annotations

import ast
import importlib.util
import marshal
import shutil
from pathlib import Path
from types import CodeType

from stagewatch_runner.user_code import generations

# After the magic number: flags, and the time and size of a source that is not shipped.
_PYC_HEADER = importlib.util.MAGIC_NUMBER + bytes(12)


def relocate(source: Path, package: Path) -> None:
    """Tracebacks still name the files and lines of `source`."""
    _copy(source, package / generations.MODULES, module_names(source), depth=1)
    hook = f"import {generations.__name__} as g; g.install(__name__, __path__)"
    _write_pyc(package / "__init__.pyc", compile(hook, "<package>", "exec"))


def module_names(source: Path) -> set[str]:
    """Returns the names of the modules and packages at the top of the folder."""
    return {entry.stem for entry in _entries(source) if _is_module(entry)}


def _entries(folder: Path) -> list[Path]:
    # A ConfigMap mount keeps its real files in `..data`, and links to them.
    return [entry for entry in folder.iterdir() if not entry.name.startswith((".", "__pycache__"))]


def _is_module(entry: Path) -> bool:
    return any(entry.rglob("*.py")) if entry.is_dir() else entry.suffix == ".py"


def _copy(source: Path, target: Path, modules: set[str], depth: int) -> None:
    target.mkdir(parents=True)
    _write_pyc(target / "__init__.pyc", compile("", "<package>", "exec"))
    for entry in _entries(source):
        if entry.is_dir():
            _copy(entry, target / entry.name, modules, depth + 1)
        elif entry.suffix == ".py":
            _write_pyc(
                target / f"{entry.stem}.pyc", _compile(entry, _ImportRewriter(modules, depth))
            )
        else:
            shutil.copyfile(entry, target / entry.name)


def _compile(file: Path, rewriter: _ImportRewriter) -> CodeType:
    try:
        tree = rewriter.visit(ast.parse(file.read_bytes(), str(file)))
        code: CodeType = compile(tree, str(file), "exec", dont_inherit=True)
    except SyntaxError as error:
        # As in plain Python, a broken file harms only those who import it.
        return compile(f"raise SyntaxError(*{error.args!r})", "<broken module>", "exec")
    return code


def _write_pyc(file: Path, code: CodeType) -> None:
    file.write_bytes(_PYC_HEADER + marshal.dumps(code))


class _ImportRewriter(ast.NodeTransformer):
    def __init__(self, modules: set[str], depth: int) -> None:
        self._modules = modules
        self._depth = depth

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.ImportFrom:
        if node.level == 0 and node.module and node.module.split(".")[0] in self._modules:
            node.level = self._depth
        return node

    def visit_Import(self, node: ast.Import) -> list[ast.stmt]:
        imports = [new for alias in node.names for new in self._relocated(alias)]
        return [ast.fix_missing_locations(ast.copy_location(new, node)) for new in imports]

    def _relocated(self, alias: ast.alias) -> list[ast.stmt]:
        top = alias.name.split(".")[0]
        if top not in self._modules:
            return [ast.Import([alias])]
        parent, _, last = alias.name.rpartition(".")
        if alias.asname or not parent:
            return [self._from(parent or None, last, alias.asname)]
        # `import a.b` loads a.b but binds a.
        return [self._from(alias.name, "__name__", top), self._from(None, top, None)]

    def _from(self, module: str | None, name: str, bound: str | None) -> ast.stmt:
        return ast.ImportFrom(module, [ast.alias(name, bound)], self._depth)
