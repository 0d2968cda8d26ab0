"""Loads the user's functions, each code folder as a package of its own."""

from __future__ import annotations

import importlib
import itertools
import shutil
import sys
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any

from stagewatch_runner.errors import StageError
from stagewatch_runner.user_code.aliases import Aliases
from stagewatch_runner.user_code.relocation import module_names, relocate

PACKAGE_PREFIX = "stagewatch_code_"


class CodeLoader:
    def __init__(self, work: Path, ship: Callable[[str], None] | None = None) -> None:
        """`ship` puts a zip file on the executors' Python path."""
        self._root = work / "code"
        self._ship = ship
        self._packages: dict[str, str] = {}
        self._generations = itertools.count()

    def function(self, folder: str, reference: str) -> Callable[..., Any]:
        return import_function(self.fresh_package(folder), reference)

    def fresh_package(self, folder: str) -> str:
        """The folder's package under a new name, so that no module has kept any state."""
        installed = self._packages.get(folder) or self._install(folder)
        package = f"{installed}.trial{next(self._generations)}"
        Aliases.point_to(package, module_names(Path(folder)))
        return package

    def _install(self, folder: str) -> str:
        package = PACKAGE_PREFIX + uuid.uuid4().hex[:8]
        home = self._root / package
        relocate(Path(folder), home / package)
        if self._ship:
            self._ship(shutil.make_archive(str(home), "zip", home))
        # Ahead of the zip, so that code on the driver can open the files beside it.
        sys.path.insert(0, str(home))
        self._packages[folder] = package
        return package


def import_function(package: str, reference: str) -> Callable[..., Any]:
    """`reference` is `module:function`."""
    module, _, name = reference.partition(":")
    try:
        found = getattr(importlib.import_module(f"{package}.{module}"), name, None)
    except ModuleNotFoundError as error:
        if not f"{package}.{module}.".startswith(f"{error.name}."):
            raise
        message = f"{reference}: the code has no file {module.replace('.', '/')}.py"
        raise StageError("FunctionNotFound", message) from None
    if not callable(found):
        raise StageError("FunctionNotFound", f"{reference}: {module} has no function {name}")
    function: Callable[..., Any] = found
    return function
