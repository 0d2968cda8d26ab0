"""Gives each trial its own copy of the user's modules, also in Python workers that outlive it.

A function goes to executors by its module's name. Each trial imports the code under a new name, so
a worker imports it anew, and no memo or global of an earlier trial is found.
"""

from __future__ import annotations

import re
import sys
from importlib.abc import MetaPathFinder
from importlib.machinery import ModuleSpec

# The folder inside a package that holds the user's modules.
MODULES = "modules"


class Generations(MetaPathFinder):
    def __init__(self, package: str, folder: str) -> None:
        self._package = package
        self._folder = folder

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        if not re.fullmatch(rf"{self._package}\.trial\d+", name):
            return None
        for earlier in [each for each in sys.modules if each.startswith(f"{self._package}.")]:
            del sys.modules[earlier]
            vars(sys.modules[self._package]).pop(earlier.split(".")[1], None)
        spec = ModuleSpec(name, None, is_package=True)
        spec.submodule_search_locations = [f"{self._folder}/{MODULES}"]
        return spec


def install(package: str, path: list[str]) -> None:
    """The package calls this when it is first imported."""
    sys.meta_path.insert(0, Generations(package, path[0]))
