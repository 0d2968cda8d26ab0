"""Sees that a trial has left the real outputs as they were, in case anything got past the guard.

A declared output is listed before and after the trial. Where the trial changed anything else is
known only afterwards, so there a real file's time is held against the trial's.
"""

from __future__ import annotations

import os
import re
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from stagewatch_runner.errors import StageError
from stagewatch_runner.plan import SubmitPlan
from stagewatch_runner.report import clip
from stagewatch_runner.submit.event_log import EventLog
from stagewatch_runner.submit.files import hadoop_path, local_path
from stagewatch_runner.submit.guarded import bucket_options
from stagewatch_runner.submit.listing import Lister, Listing, parent_of
from stagewatch_runner.submit.names import Location, OutputNames, is_within
from stagewatch_runner.submit.process import Command
from stagewatch_runner.submit.scratch import Scratch
from stagewatch_runner.submit.trial_outputs import OutputFinder
from stagewatch_runner.submit.view import Changes

_MOST_NAMED = 3
_MOST_CONFIRMED = 20
# A time that is further ahead is not of this trial, but of a clock that was wrong.
_MOST_SECONDS_AHEAD = 60
# Any trial's scratch folder, and the logs that our own output may be going to.
_OF_STAGEWATCH = re.compile(r"/stagewatch-[\da-f]{12}(/|$)|\.log$|/nohup\.out$")
_S3_KEYS = {
    "AWS_ACCESS_KEY_ID": "fs.s3a.access.key",
    "AWS_SECRET_ACCESS_KEY": "fs.s3a.secret.key",
    "AWS_SESSION_TOKEN": "fs.s3a.session.token",
}
# Spark 3.5 sets this itself, where nobody has named an endpoint.
_DEFAULT_ENDPOINT = "s3.amazonaws.com"


@contextmanager
def watching_real_outputs(
    plan: SubmitPlan, job: Command, scratch: Scratch, conf: Any, changes: Callable[[], Changes]
) -> Iterator[None]:
    """Goes around a trial, also one that fails. It watches those whose answer is yet to be kept."""
    if "check" not in plan["cell"]:
        yield
        return
    outputs = _RealOutputs(plan, job, scratch, conf)
    try:
        yield
    except StageError:
        outputs.verify(changes())
        raise
    outputs.verify(changes())


class _RealOutputs:
    def __init__(self, plan: SubmitPlan, job: Command, scratch: Scratch, conf: Any) -> None:
        self._plan, self._scratch, self._conf = plan, scratch, conf
        # Without an overlay, the job works in a copy of the real folder.
        self._copy = f"file:{os.path.realpath(job.folder)}"
        given = plan["folder"]
        self._folder = Path(os.path.realpath(given if isinstance(given, str) else job.folder))
        self._names = OutputNames(plan, self._folder)
        nothing = Changes({}, {})
        self._finder = OutputFinder(plan, self._folder, nothing, EventLog({}), scratch.files)
        self._temporary = f"file:{os.path.realpath(tempfile.gettempdir())}"
        self._own = [] if isinstance(given, str) else [self._copy]
        # On the operator the work folder is on HDFS, and nothing on the pod's disk is real.
        store = f"{plan['storage']['fileSystem']}/stagewatch"
        local = local_path(store)
        self._own += [f"file:{os.path.realpath(local)}"] if local else [store, "file:/"]
        has_keys = conf.get("fs.s3a.access.key")
        self._keys = {
            key: job.env[name] for name, key in _S3_KEYS.items() if name in job.env and not has_keys
        }
        self._declared = [uri for each in plan["writes"] for uri in self._meanings_of(each)]
        self._before = self._list(self._declared, {})
        self._scratch_clock_ahead = self._read_scratch_clock()
        self._start = time.time()

    def verify(self, changes: Changes) -> None:
        seconds = time.time() - self._start
        found = self._against_listing() or self._against_clock(changes, seconds)
        if not found:
            return
        named = [f"{self._names.name_of(uri)} was {how}" for uri, how in found.items()]
        more = f", and {len(named) - _MOST_NAMED} more" if len(named) > _MOST_NAMED else ""
        raise StageError(
            "RealOutputChanged",
            f"Real files changed during the trial: {clip('; '.join(named[:_MOST_NAMED]))}{more}.\n"
            "Either the job reached them in a way that is not guarded, or another program wrote "
            "there. Check them before you run the job again. If they may change, set `ignore` on "
            "that output in the query's writes, or pass --ignore-output with its path.",
        )

    def _against_listing(self) -> dict[str, str]:
        before, after = self._before, self._list(self._declared, {})
        missing = before.stamps.keys() - after.stamps.keys()
        tops = sorted(u for u in missing if parent_of(u) not in missing and self._counts(u, before))
        # A listing that was cut off may only have stopped short of these.
        gone = self._list(tops[:_MOST_CONFIRMED], {}, is_deep=False).absent
        found = {}
        for uri, stamp in after.stamps.items():
            earlier = before.stamps.get(uri, stamp)
            is_same = stamp == earlier or (stamp.is_folder and earlier.is_folder)
            if (before.lacks(uri) or not is_same) and self._counts(uri, after):
                found[uri] = "added" if is_same else "changed"
        return dict.fromkeys(sorted(gone), "deleted") | found

    def _against_clock(self, changes: Changes, seconds: float) -> dict[str, str]:
        hidden = sorted(changes.hidden.values())
        written = sorted({self._counterpart(uri) for uri in changes.written})
        buckets = bucket_options(self._scratch)
        unlisted = [uri for uri in self._declared if not self._may_reach(uri, {})]
        now = self._list([*unlisted, *hidden, *written], buckets)
        # Above an overlay, the guard may also hide a file that only the trial has made.
        was_real = [uri for uri in hidden if not (local_path(uri) and "overlay" in self._plan)]
        found = {uri: "deleted" for uri in was_real if uri in now.absent}
        recent = [
            uri
            for uri, stamp in now.stamps.items()
            if 0 < stamp.changed - self._start_at(uri) < seconds + _MOST_SECONDS_AHEAD
        ]
        # A new entry changes the time of its folder too, which then says nothing more.
        explained = {parent_of(uri) for uri in recent} | self._before.complete
        for uri in recent:
            if uri not in explained and self._before.stamps.get(uri) != now.stamps[uri]:
                found[uri] = "changed"
        return {uri: how for uri, how in found.items() if self._counts(uri, now)}

    def _list(
        self, uris: Sequence[str], buckets: Mapping[str, str], is_deep: bool = True
    ) -> Listing:
        roots = [u for u in dict.fromkeys(uris) if self._may_reach(u, buckets) and self._is_real(u)]
        with closing(Lister(self._conf, {**self._keys, **buckets})) as lister:
            return lister.list(roots, lambda folder: is_deep and self._holds_outputs(folder))

    def _meanings_of(self, declared: str) -> Iterator[str]:
        """A path with no scheme is local to Python, and on the default file system to Spark."""
        scheme, host, path = Location.of(declared)
        if scheme in ("", "file"):
            yield f"file:{os.path.realpath(self._folder / path)}"
        default = Location.of(self._conf.get("fs.defaultFS")).scheme
        if host:
            yield declared
        elif scheme in ("", default) and default != "file":
            given = hadoop_path(path)
            yield given.getFileSystem(self._conf).makeQualified(given).toString()

    def _counterpart(self, written: str) -> str:
        """Spark names each part anew, so for one of those it is the folder."""
        uri = written
        if is_within(written, self._copy):
            uri = f"file:{self._folder}{written.removeprefix(self._copy)}"
        folder, _, name = uri.rpartition("/")
        is_table = name.startswith("part-") and not is_within(f"file:{self._folder}", folder)
        return folder if is_table else uri

    def _may_reach(self, uri: str, buckets: Mapping[str, str]) -> bool:
        """A bucket's name does not say which server has it, and no other may be asked for it."""
        scheme, host, _ = Location.of(uri)
        if scheme in ("file", "hdfs", "viewfs", Location.of(self._scratch.uri()).scheme):
            return True
        own = f"fs.s3a.bucket.{host}.endpoint"
        keys = (own, f"{own}.region", "fs.s3a.endpoint", "fs.s3a.endpoint.region")
        is_named = any(self._conf.get(key) not in (None, "", _DEFAULT_ENDPOINT) for key in keys)
        return scheme == "s3a" and (is_named or own in buckets)

    def _is_real(self, uri: str) -> bool:
        is_own = uri == self._temporary or any(is_within(uri, own) for own in self._own)
        return not is_own and not _OF_STAGEWATCH.search(uri)

    def _counts(self, uri: str, listing: Listing) -> bool:
        is_folder = uri in listing.stamps and listing.stamps[uri].is_folder
        return self._holds_outputs(uri) if is_folder else self._is_output(uri)

    def _holds_outputs(self, folder: str) -> bool:
        is_of_tools = folder.rpartition("/")[2].startswith(".") and folder not in self._declared
        return not is_of_tools and self._is_real(folder) and self._is_output(f"{folder}/file")

    def _is_output(self, uri: str) -> bool:
        return self._is_real(uri) and self._finder.is_output(self._names.name_of(uri), uri)

    def _read_scratch_clock(self) -> float:
        """Only a write shows a server's clock, and only scratch may be written."""
        if self._scratch.is_local:
            return 0
        probe = hadoop_path(self._scratch.uri("clock"))
        system = probe.getFileSystem(self._conf)
        system.create(probe).close()
        return float(system.getFileStatus(probe).getModificationTime() / 1000 - time.time())

    def _start_at(self, uri: str) -> float:
        """Any other file system is taken to keep this machine's time."""
        is_beside_scratch = Location.of(uri).scheme == Location.of(self._scratch.uri()).scheme
        return self._start + (self._scratch_clock_ahead if is_beside_scratch else 0)
