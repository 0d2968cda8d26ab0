"""Lets the driver find relocated modules by their own names.

Relocation rewrites import statements, but not `import_module("job.steps")` or
`resources.files("job")`, and real packages are full of those.
"""

from __future__ import annotations

import importlib
import importlib.util
import sys
from collections.abc import Collection
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType


class Aliases(MetaPathFinder, Loader):
    def __init__(self, package: str, modules: Collection[str]) -> None:
        self._package = package
        # Libraries import by name too, and must not get the user's random.py for Python's.
        self._modules = {name for name in modules if name.isidentifier() and not _exists(name)}

    @classmethod
    def point_to(cls, package: str, modules: Collection[str]) -> None:
        """Replaces the aliases of whichever code ran before."""
        for earlier in [finder for finder in sys.meta_path if isinstance(finder, cls)]:
            sys.meta_path.remove(earlier)
            for name in list(filter(earlier._covers, sys.modules)):
                del sys.modules[name]
        sys.meta_path.insert(0, cls(package, modules))

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        if self._covers(name) and importlib.util.find_spec(f"{self._package}.{name}"):
            return ModuleSpec(name, self)
        return None

    def exec_module(self, module: ModuleType) -> None:
        # An import gives whatever is under the name once its module has run.
        name = module.__name__
        sys.modules[name] = importlib.import_module(f"{self._package}.{name}")

    def _covers(self, name: str) -> bool:
        return name.partition(".")[0] in self._modules


def _exists(name: str) -> bool:
    return name in sys.modules or importlib.util.find_spec(name) is not None
