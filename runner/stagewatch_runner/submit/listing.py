"""Lists the top of some folders, at a cost that does not grow with their size."""

from __future__ import annotations

import logging
import os
import stat
from collections import Counter, deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from py4j.protocol import Py4JJavaError
from pyspark.errors import PySparkException

from stagewatch_runner.diagnosis import summarize
from stagewatch_runner.spark.jvm import java_class
from stagewatch_runner.submit.files import hadoop_path, local_path

# The most requests and the most entries of one listing. Each limit takes a few seconds at worst.
LOCAL_LIMITS = (2_000, 20_000)
REMOTE_LIMITS = (100, 2_000)
_MOST_FAILURES = 3
_PATIENCE = {
    "ipc.client.connect.max.retries": "1",
    "ipc.client.connect.max.retries.on.timeouts": "1",
    "fs.s3a.attempts.maximum": "1",
    "fs.s3a.retry.limit": "1",
}

log = logging.getLogger(__name__)


class Stamp(NamedTuple):
    is_folder: bool
    size: int
    # In seconds, by its file system's clock. An object store has none for a folder, which gives 0.
    changed: float


@dataclass
class Listing:
    stamps: dict[str, Stamp] = field(default_factory=dict)
    # The URIs that were looked up, and at which nothing is.
    absent: set[str] = field(default_factory=set)
    # The folders that were listed to their end.
    complete: set[str] = field(default_factory=set)

    def lacks(self, uri: str) -> bool:
        """False also where the listing did not get that far."""
        return uri not in self.stamps and (uri in self.absent or parent_of(uri) in self.complete)


def parent_of(uri: str) -> str:
    return uri.rpartition("/")[0]


class Lister:
    """Its clients are not from Hadoop's cache, where they would fix the settings of later ones."""

    def __init__(self, hadoop_conf: Any, options: Mapping[str, str]) -> None:
        self._conf = java_class("org.apache.hadoop.conf.Configuration")(hadoop_conf)
        for key, value in {**options, **_PATIENCE}.items():
            self._conf.set(key, value)
        self._clients: dict[str, Any] = {}
        self._failures: Counter[str] = Counter()

    def close(self) -> None:
        for client in self._clients.values():
            with suppress(Py4JJavaError):
                client.close()

    def list(self, roots: Sequence[str], enters: Callable[[str], bool]) -> Listing:
        """Goes level by level, so that the limits cut off what lies deepest."""
        listing = Listing()
        for is_local, limits in ((True, LOCAL_LIMITS), (False, REMOTE_LIMITS)):
            requests, entries = limits
            own = [root for root in roots if bool(local_path(root)) == is_local]
            # Where there are too many, an even sample takes half of the requests.
            sample = own[:: 1 + 2 * len(own) // (requests + 1)]
            pending = deque(sample)
            for root in sample:
                self._ask(root, self._look_up, listing)
            requests -= len(sample)
            while pending and requests > 0 and entries > 0:
                folder = pending.popleft()
                stamp = listing.stamps.get(folder)
                if stamp and stamp.is_folder and folder not in listing.complete and enters(folder):
                    # One huge folder must leave something for those beside it.
                    most = max(entries // 2, 1) if pending else entries
                    found = self._ask(folder, self._list_folder, listing, most) or []
                    pending.extend(found)
                    requests, entries = requests - 1, entries - len(found)
        return listing

    def _ask(self, uri: str, request: Callable[..., Any], listing: Listing, *more: int) -> Any:
        """What cannot be read stays unknown."""
        system = _system_of(uri)
        if self._failures[system] >= _MOST_FAILURES:
            return None
        try:
            return request(uri, listing, *more)
        except (OSError, Py4JJavaError, PySparkException) as error:
            if _says_absent(error):
                listing.absent.add(uri)
            else:
                self._failures[system] += not isinstance(error, OSError)
                log.warning("Cannot see whether %s is as it was: %s", uri, summarize(error))
            return None

    def _look_up(self, uri: str, listing: Listing) -> None:
        if local := local_path(uri):
            listing.stamps[uri] = _local_stamp(local.lstat())
        else:
            status = self._client(uri).getFileStatus(hadoop_path(uri))
            listing.stamps[uri] = _hadoop_stamp(uri, status)

    def _list_folder(self, uri: str, listing: Listing, most: int) -> Sequence[str]:
        entries = islice(self._entries(uri), most)
        found = {f"{uri.rstrip('/')}/{name}": stamp for name, stamp in entries}
        listing.stamps |= found
        if len(found) < most:
            listing.complete.add(uri)
        return sorted(found)

    def _entries(self, uri: str) -> Iterator[tuple[str, Stamp]]:
        if local := local_path(uri):
            with os.scandir(local) as entries:
                for entry in entries:
                    with suppress(FileNotFoundError):
                        yield entry.name, _local_stamp(entry.stat(follow_symlinks=False))
            return
        statuses = self._client(uri).listStatusIterator(hadoop_path(uri))
        while statuses.hasNext():
            status = statuses.next()
            yield status.getPath().getName(), _hadoop_stamp(uri, status)

    def _client(self, uri: str) -> Any:
        system = _system_of(uri)
        if system not in self._clients:
            file_system = java_class("org.apache.hadoop.fs.FileSystem")
            self._clients[system] = file_system.newInstance(hadoop_path(uri).toUri(), self._conf)
        return self._clients[system]


def _system_of(uri: str) -> str:
    return "/".join(uri.split("/", 3)[:3])


def _says_absent(error: Exception) -> bool:
    if isinstance(error, Py4JJavaError):
        return bool(error.java_exception.getClass().getName() == "java.io.FileNotFoundException")
    return isinstance(error, (FileNotFoundError, NotADirectoryError))


def _local_stamp(status: os.stat_result) -> Stamp:
    if stat.S_ISDIR(status.st_mode):
        return Stamp(True, 0, status.st_mtime)
    # A copy or a move may keep a file's modification time, but not this one.
    return Stamp(False, status.st_size, status.st_ctime)


def _hadoop_stamp(uri: str, status: Any) -> Stamp:
    is_folder = status.isDirectory()
    has_time = not is_folder or uri.startswith("hdfs:")
    return Stamp(is_folder, status.getLen(), status.getModificationTime() / 1000 if has_time else 0)
