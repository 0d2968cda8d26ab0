"""Names what a trial changed as its user would, and alike on both sides of a comparison."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from stagewatch_runner.plan import SubmitPlan

_URI = re.compile(r"(?:(\w[\w+.-]*):(?=/))?(?://([^/]*?)(?::\d+)?(?=/|$))?(.*)", re.DOTALL)
_HADOOP_HOME = re.compile(r"/user/[^/]+/")


class Location(NamedTuple):
    """What is empty fits any file system."""

    scheme: str
    host: str
    path: str

    @classmethod
    def of(cls, uri: str) -> Location:
        found = _URI.fullmatch(uri)
        assert found
        return cls(found[1] or "", found[2] or "", os.path.normpath(found[3] or "/"))


def is_within(name: str, folder: str) -> bool:
    return f"{name}/".startswith(f"{folder.rstrip('/')}/")


class OutputNames:
    def __init__(self, plan: SubmitPlan, folder: Path) -> None:
        self._declared = plan["writes"]
        self._ignored = plan["ignored"]
        self._checkout = plan.get("checkout")
        self._given_folder = folder
        # The user's own working folder, from which a relative name starts.
        self.folder = self._in_repository(os.path.realpath(folder))
        # A job may reach a declared output through a link, and the kernel knows only its target.
        self._targets = {uri: self._target_of(uri) for uri in self._declared}

    def name_of(self, uri: str) -> str:
        """As --writes spells it, or else from the working folder if it lies there."""
        if declared := next(self._declared_names(uri), None):
            return declared
        scheme, _, path = Location.of(uri)
        if scheme != "file":
            return uri
        path = self._in_repository(path)
        return os.path.relpath(path, self.folder) if is_within(path, self.folder) else path

    def is_declared(self, uri: str) -> bool:
        return next(self._declared_names(uri), None) is not None

    def is_ignored(self, name: str, uri: str = "") -> bool:
        spellings = (name, *self._declared_names(uri))
        return any(is_within(each, ignored) for each in spellings for ignored in self._ignored)

    def _declared_names(self, uri: str) -> Iterator[str]:
        scheme, host, path = Location.of(uri)
        for spelled in self._declared if uri else ():
            declared = Location.of(spelled)
            if scheme == "file":
                seen, root = self._in_repository(path), self._targets[spelled]
            else:
                home = _HADOOP_HOME.match(path)
                seen, root = path, str(Path(home[0] if home else "/", declared.path))
            is_on = declared.scheme in ("", scheme) and declared.host in ("", host)
            if is_on and is_within(seen, root):
                yield spelled.rstrip("/") + seen[len(root.rstrip("/")) :]

    def _target_of(self, uri: str) -> str:
        return self._in_repository(os.path.realpath(self._given_folder / Location.of(uri).path))

    def _in_repository(self, path: str) -> str:
        """Under --against-ref, a path in the copy of the repository stands for the user's own."""
        if self._checkout and is_within(path, self._checkout["copy"]):
            return self._checkout["original"] + path[len(self._checkout["copy"]) :]
        return path
