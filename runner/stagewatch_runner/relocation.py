"""Compiles a folder of modules into one package, as Maven's Shade plugin does for jars.

`import helpers` becomes `import <package>.helpers as helpers`. Two folders with the same module
names can then share a driver and its executors' Python workers, with no import hook on either.
"""

from __future__ import annotations

import ast
import importlib.util
import marshal
import shutil
from pathlib import Path
from types import CodeType

# After the magic number: flags, and the time and size of a source that is not shipped.
_PYC_HEADER = importlib.util.MAGIC_NUMBER + bytes(12)


def relocate(source: Path, package: Path) -> None:
    """Tracebacks still name the files and lines of `source`."""
    _copy(source, package, _ImportRewriter(package.name, module_names(source)))


def module_names(source: Path) -> set[str]:
    """Of the modules and packages at the top of the folder."""
    return {entry.stem for entry in _entries(source) if _is_module(entry)}


def _entries(folder: Path) -> list[Path]:
    # A ConfigMap mount keeps its real files in `..data`, and links to them.
    return [entry for entry in folder.iterdir() if not entry.name.startswith((".", "__pycache__"))]


def _is_module(entry: Path) -> bool:
    return any(entry.rglob("*.py")) if entry.is_dir() else entry.suffix == ".py"


def _copy(source: Path, target: Path, rewriter: _ImportRewriter) -> None:
    target.mkdir(parents=True)
    _write_pyc(target / "__init__.pyc", compile("", "<package>", "exec"))
    for entry in _entries(source):
        if entry.is_dir():
            _copy(entry, target / entry.name, rewriter)
        elif entry.suffix == ".py":
            _write_pyc(target / f"{entry.stem}.pyc", _compile(entry, rewriter))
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
    def __init__(self, package: str, modules: set[str]) -> None:
        self._package = package
        self._modules = modules

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.ImportFrom:
        if node.level == 0 and node.module and node.module.split(".")[0] in self._modules:
            node.module = f"{self._package}.{node.module}"
        return node

    def visit_Import(self, node: ast.Import) -> ast.Import:
        aliases = [new for old in node.names for new in self._relocated(old)]
        node.names = [ast.copy_location(alias, node) for alias in aliases]
        return node

    def _relocated(self, alias: ast.alias) -> list[ast.alias]:
        top = alias.name.split(".")[0]
        if top not in self._modules:
            return [alias]
        imported = ast.alias(f"{self._package}.{alias.name}", alias.asname or top)
        if alias.asname or alias.name == top:
            return [imported]
        # `import a.b` loads a.b but binds a.
        return [imported, ast.alias(f"{self._package}.{top}", top)]
