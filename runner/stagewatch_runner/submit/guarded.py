"""Reads what a trial changed through Hadoop, as the guard's Overlay and Marks store it."""

from __future__ import annotations

import re
from pathlib import PurePosixPath
from urllib.parse import unquote_plus

from stagewatch_runner.submit.scratch import Scratch

_LOCAL_CHECKSUM = re.compile(r"file~/(.*/)?\.[^/]*\.crc")
_BUCKET_ACCESS = re.compile(r"ATTRIBUTE\d+%3Aaccess%3A(\S*) s3a~([^/]+)")


def guarded_changes(scratch: Scratch) -> tuple[dict[str, str], set[str]]:
    """Returns where each written file is stored, by its real URI, and the real URIs now hidden.

    A real file or folder is hidden once the trial has deleted, renamed or replaced it. Nothing
    below a hidden folder is listed as hidden. Hadoop's checksums of local files are left out.
    """
    stored = scratch.paths_in("files")
    written = {
        _real_uri(key): scratch.uri(f"files/{key}")
        for key in stored
        if not _LOCAL_CHECKSUM.fullmatch(key)
    }
    marks = (_mark_text(file).partition(" ") for file in scratch.paths_in("marks"))
    hidden = {key for kind, _, key in marks if kind == "HIDDEN"}
    return written, {
        _real_uri(key)
        for key in hidden
        if not _LOCAL_CHECKSUM.fullmatch(key)
        and hidden.isdisjoint(map(str, PurePosixPath(key).parents))
    }


def bucket_options(scratch: Scratch) -> dict[str, str]:
    """Hadoop's settings for each bucket that the trial changed, as Buckets.java notes them."""
    notes = map(_BUCKET_ACCESS.fullmatch, map(_mark_text, scratch.paths_in("marks")))
    return {
        f"fs.s3a.bucket.{note[2]}.{key}": value
        for note in filter(None, notes)
        for key, _, value in (each.partition("=") for each in unquote_plus(note[1]).split())
    }


def _mark_text(file: str) -> str:
    """A long text is split into folders. Each part starts with `m`, and a folder ends with `~`."""
    parts = file.split("/")
    return unquote_plus("".join(part[1:].removesuffix("~") for part in parts))


def _real_uri(key: str) -> str:
    """Turns a key such as `hdfs~nn~8020/lake` into `hdfs://nn:8020/lake`."""
    system, _, path = key.partition("/")
    scheme, _, authority = system.partition("~")
    return f"{scheme}://{authority.replace('~', ':')}/{path}" if authority else f"{scheme}:/{path}"
