"""A trial's own view of the local disk, and what the job changed in it."""

from __future__ import annotations

import os
import shutil
import stat
from collections import deque
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple, Protocol

from stagewatch_runner.plan import FreshFolder, SubmitPlan
from stagewatch_runner.spark.storage import Storage

# With this attribute, a folder of an overlay's upper layer hides the real one.
_OPAQUE = "user.overlay.opaque"
# Past these limits a copy of the working folder links to the real files, which are read-only.
_MOST_COPIED_ENTRIES = 20_000
_MOST_COPIED_BYTES = 256 * 2**20


class Changes(NamedTuple):
    """Each key is a URI as the job sees it."""

    # The files that the trial leaves, and where each is stored.
    written: dict[str, str]
    # The real files and folders that it deleted or replaced, and where each really is.
    hidden: dict[str, str]


class View(Protocol):
    # The job's working folder.
    folder: Path

    def changes(self) -> Changes: ...


def open_view(plan: SubmitPlan, work: Path, storage: Storage) -> View:
    given, overlay = plan["folder"], plan.get("overlay")
    # The overlay is sure to cover its own folder, but not the system's temporary one.
    own = (Path(overlay["upper"]).parent if overlay else work) / "job"
    if not isinstance(given, str):
        _fill(own, given, storage)
    real = Path(given) if isinstance(given, str) else own
    if overlay:
        return _Overlay(real, Path(overlay["upper"]), overlay["copies"])
    if real != own:
        _copy_folder(real, own)
    return _FolderCopy(own, real)


class _Overlay:
    """The kernel keeps each change in the upper folder, at the path that the job used."""

    def __init__(self, folder: Path, upper: Path, copies: Sequence[str]) -> None:
        self.folder = folder
        self._upper = upper
        for real in map(Path, copies):
            self._copy_up(real)

    def changes(self) -> Changes:
        changes = Changes({}, {})
        self._collect(self._upper, changes, is_covered=False)
        return changes

    def _copy_up(self, real: Path) -> None:
        copy = self._upper / real.relative_to("/")
        if real.is_dir():
            shutil.copytree(real, copy, symlinks=True, dirs_exist_ok=True)
            os.setxattr(copy, _OPAQUE, b"y")
        else:
            shutil.copy2(real, copy)

    def _collect(self, folder: Path, changes: Changes, *, is_covered: bool) -> None:
        for entry in folder.iterdir():
            real, mode = f"/{entry.relative_to(self._upper)}", entry.lstat().st_mode
            # Anything but a merged folder hides what is really there. A deletion is a device.
            hides = not stat.S_ISDIR(mode) or _OPAQUE in os.listxattr(entry)
            if hides and not is_covered and Path(real).exists():
                changes.hidden[f"file:{real}"] = f"file:{real}"
            if stat.S_ISDIR(mode):
                self._collect(entry, changes, is_covered=is_covered or hides)
            elif stat.S_ISREG(mode):
                changes.written[f"file:{real}"] = f"file:{entry}"


class _FolderCopy:
    """Without an overlay, the job works in a copy of its folder, listed before and after."""

    def __init__(self, folder: Path, real: Path) -> None:
        self.folder = folder
        self._real = real
        self._before = dict(_stamps(folder))

    def changes(self) -> Changes:
        after = dict(_stamps(self.folder))
        written = [path for path, stamp in after.items() if self._before.get(path) != stamp]
        hidden = [path for path, stamp in self._before.items() if after.get(path) != stamp]
        return Changes(
            {f"file:{path}": f"file:{path}" for path in written if path.is_file()},
            {
                f"file:{path}": f"file:{self._real / path.relative_to(self.folder)}"
                for path in hidden
            },
        )


def _stamps(folder: Path) -> Iterator[tuple[Path, tuple[int, int, int]]]:
    for path in folder.iterdir():
        status = path.lstat()
        if stat.S_ISDIR(status.st_mode):
            yield from _stamps(path)
        else:
            yield path, (status.st_ino, status.st_size, status.st_mtime_ns)


def _copy_folder(source: Path, target: Path) -> None:
    """Goes level by level, so that the limits cut off what lies deepest."""
    pending, entries, size = deque([(source, target)]), 0, 0
    while pending:
        real, copy = pending.popleft()
        entries += 1
        is_readable = real.is_file() and os.access(real, os.R_OK)
        if is_readable and size + real.stat().st_size <= _MOST_COPIED_BYTES:
            size += real.stat().st_size
            shutil.copy2(real, copy)
        elif real == source or (entries < _MOST_COPIED_ENTRIES and _may_hold_outputs(real, target)):
            copy.mkdir()
            pending.extend((each, copy / each.name) for each in real.iterdir())
        else:
            copy.symlink_to(real)


def _may_hold_outputs(folder: Path, target: Path) -> bool:
    if not (folder.is_dir() and os.access(folder, os.R_OK | os.X_OK)):
        return False
    is_of_tools = folder.name in (".git", "node_modules") or (folder / "pyvenv.cfg").exists()
    # A link to a folder above it would never end, and neither would a copy of the copy.
    real = folder.resolve()
    is_circular = folder.parent.resolve().is_relative_to(real) or real == target.parent.resolve()
    return not is_of_tools and not is_circular


def _fill(folder: Path, sources: FreshFolder, storage: Storage) -> None:
    _copy_code(Path(sources["code"]), folder)
    if "upload" in sources:
        upload = folder.with_name("upload")
        storage.download(sources["upload"], upload)
        _copy_code(upload, folder)


def _copy_code(source: Path, folder: Path) -> None:
    # A ConfigMap's folder is read-only, and holds the kubelet's own entries.
    own = shutil.ignore_patterns("..*")
    shutil.copytree(source, folder, ignore=own, copy_function=shutil.copyfile, dirs_exist_ok=True)
