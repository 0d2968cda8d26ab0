"""Knows the sockets on which the job's own processes listen, as Spark and PySpark do."""

from __future__ import annotations

import os
import socket
import struct
from collections.abc import Iterator

from addresses import Address, host_of
from seccomp import Call

_LISTENING = b"0A"
_EVERY_HOST = ("0.0.0.0", "::")
# The kernel walks its table only as far as is read, and the listeners come first.
_ROW_BYTES = 180


class OwnServers:
    def __init__(self) -> None:
        self._inodes: set[int] = set()

    def add(self, call: Call) -> None:
        self._inodes.add(os.stat(call.socket).st_ino)

    def is_own(self, address: Address) -> bool | None:
        """None if the address is on this machine, and nothing listens there."""
        if address.port is None:
            is_there = address.host.startswith("@") or os.path.exists(address.host)
            return not self._inodes.isdisjoint(_unix_inodes(address.host)) if is_there else None
        if not _is_local(address.host):
            return False
        return next((inode in self._inodes for inode in _tcp_inodes(address)), None)


def _is_local(host: str) -> bool:
    try:
        with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
            probe.bind((host, 0))
    except OSError:
        return False
    return True


def _tcp_inodes(address: Address) -> Iterator[int]:
    tables = ["/proc/net/tcp6"] if ":" in address.host else ["/proc/net/tcp", "/proc/net/tcp6"]
    for table in filter(os.path.exists, tables):
        with open(table, "rb", buffering=_ROW_BYTES) as rows:
            next(rows)
            for row in map(bytes.split, rows):
                if row[3] != _LISTENING:
                    break
                packed, port = row[1].split(b":")
                if int(port, 16) == address.port and _serves(packed, address.host):
                    yield int(row[9])


def _serves(packed: bytes, host: str) -> bool:
    words = [int(packed[at : at + 8], 16) for at in range(0, len(packed), 8)]
    bound = host_of(struct.pack(f"={len(words)}I", *words))
    return bound == host or bound in _EVERY_HOST or host in _EVERY_HOST


def _unix_inodes(path: str) -> list[int]:
    with open("/proc/net/unix", errors="surrogateescape") as table:
        rows = [line.rstrip("\n").split(None, 7) for line in table][1:]
    return [int(row[6]) for row in rows if row[7:] == [path]]
