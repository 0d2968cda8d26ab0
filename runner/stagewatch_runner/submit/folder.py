"""The working folder of a study's job, which is fresh in each trial."""

from __future__ import annotations

import shutil
from pathlib import Path

from stagewatch_runner.plan import FreshFolder
from stagewatch_runner.spark.storage import Storage


def fill(folder: Path, sources: FreshFolder, storage: Storage) -> None:
    _copy(Path(sources["code"]), folder)
    if "upload" in sources:
        upload = folder.with_name("upload")
        storage.download(sources["upload"], upload)
        _copy(upload, folder)


def _copy(source: Path, folder: Path) -> None:
    # A ConfigMap's folder is read-only, and holds the kubelet's own entries.
    own = shutil.ignore_patterns("..*")
    shutil.copytree(source, folder, ignore=own, copy_function=shutil.copyfile, dirs_exist_ok=True)
