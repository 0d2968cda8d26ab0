"""Tells a job's outputs from the files that Spark and other tools write for their own use."""

from __future__ import annotations

import os
import pwd
import re
from collections.abc import Collection, Mapping
from pathlib import Path

from stagewatch_runner.submit.files import Files, local_path
from stagewatch_runner.submit.names import is_within

_UUID = r"[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}"
_APPLICATION_ID = r"(?:local-\d+|application_\d+_\d+(?:_\d+)?|app-\d+-\d+|spark-[\da-f]{32})"
EVENT_LOG = re.compile(rf"/(?:eventlog_v2_{_APPLICATION_ID}/events_\d+_)?{_APPLICATION_ID}[\w.]*$")

_OF_TOOLS = re.compile(
    "|".join(
        (
            r"/(_SUCCESS|_(common_)?metadata|_(started|committed)_\w+|[^/]*_\$folder\$)$",
            r"/\.([^/]*\.crc|nfs[\da-f]+|(java|attach)_pid\d+|\w*[hH]istory|wget-hsts)$",
            r"/(__pycache__|_temporary|_spark_metadata|metastore_db|hsperfdata_[^/]+)/",
            r"/(\.sparkStaging|\.(spark|hive)-staging[^/]*|eventlog_v2_[^/]+)/",
            r"/derby\.log$",
            rf"/{_UUID}/rdd-\d+/",
            rf"/tmp/(hive/[^/]+/{_UUID}|hadoop-[^/]+)/",
            EVENT_LOG.pattern,
        )
    )
)
_SPARKS_OWN = re.compile(rf".*?/(?:spark|blockmgr|artifacts|temporary)-{_UUID}(?=/)")
_CHECKPOINT_PARTS = ("offsets", "commits", "sources", "state", "metadata")
_STREAM_ID = re.compile(rf'\{{"id":"{_UUID}"\}}\s*'.encode())
_DERBY_LOG = re.compile(r"(.*)/log/log\.ctrl")


class WorkingFiles:
    def __init__(
        self, written: Mapping[str, str], files: Files, settings: Mapping[str, str], folder: Path
    ) -> None:
        """`written` is where each file is stored, by its URI. `settings` are the job's."""
        checkpoints = _stream_checkpoints(written, files)
        self._folders = [f"{each}/{part}" for each in checkpoints for part in _CHECKPOINT_PARTS]
        self._folders += _metastores(written, settings)
        if ivy := settings.get("spark.jars.ivy"):
            self._folders.append(f"file:{os.path.realpath(folder / ivy)}")

    def __contains__(self, uri: str) -> bool:
        if _OF_TOOLS.search(uri) or any(is_within(uri, folder) for folder in self._folders):
            return True
        # A folder that was there before is the user's, whatever its name.
        own = _SPARKS_OWN.match(uri)
        real = own and local_path(own[0])
        return bool(real and not real.exists())


def _stream_checkpoints(written: Mapping[str, str], files: Files) -> set[str]:
    """Each has offsets that begin with their format's version, or else only its stream's ID."""
    found = set()
    for uri, stored in written.items():
        if batch := re.fullmatch(r"(.*)/offsets/\d+", uri):
            if re.match(rb"v\d+\n", files.head(stored, 8)):
                found.add(batch[1])
        elif uri.endswith("/metadata") and _STREAM_ID.fullmatch(files.head(stored, 64)):
            found.add(uri.removesuffix("/metadata"))
    return found


def _metastores(written: Collection[str], settings: Mapping[str, str]) -> list[str]:
    """Derby rewrites its files even when it is only read."""
    url = settings.get("spark.hadoop.javax.jdo.option.ConnectionURL", "")
    databases = (found[1] for found in map(_DERBY_LOG.fullmatch, written) if found)
    return [folder for folder in databases if folder.rpartition("/")[2] in url]


def cache_folders() -> list[str]:
    """Where tools such as Ivy and pip keep their own files. Java goes by the account, not HOME."""
    homes = {Path.home(), *(Path(each.pw_dir) for each in _own_account())}
    names = ("ivy2", "ivy2.5.2", "m2", "cache", "config", "local", "java", "ipython", "keras")
    return [str(home.resolve() / f".{name}") for home in homes for name in names]


def _own_account() -> list[pwd.struct_passwd]:
    try:
        return [pwd.getpwuid(os.getuid())]
    except KeyError:
        return []
