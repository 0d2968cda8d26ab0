"""Decides on each server that any of a job's processes tries to reach."""

from __future__ import annotations

import errno
import os
import threading
import time
from contextlib import suppress

from addresses import Address, destinations_of, is_datagram, name_asked_in
from allowed import DNS_PORT, AllowedServers
from notes import NOTE, write_note
from own_servers import OwnServers
from seccomp import Call

# Connections.java sends a datagram here just before a connection that the guard stands in front of.
_VOUCHER = Address("127.0.0.1", 9)
_RELAY_SECONDS = 30


class Gate:
    def __init__(self, servers: list[str], is_relayed: bool) -> None:
        self._allowed = AllowedServers(servers)
        self._own = OwnServers()
        self._is_relayed = is_relayed
        self._vouched_threads: set[int] = set()
        self._asking_threads: set[int] = set()

    def answer(self, call: Call) -> None:
        try:
            self._decide(call)
        except PermissionError:
            self._refuse(call, "a connection by a process that it may not look into")
        except OSError:
            # The thread has ended, or has passed a bad pointer or file.
            call.fail(errno.EBADF)

    def _decide(self, call: Call) -> None:
        if call.name == "listen":
            self._own.add(call)
            call.let_through()
            return
        if call.name == "connect" and call.thread in self._vouched_threads:
            # A call that a signal has interrupted comes again.
            if call.let_through():
                self._vouched_threads.remove(call.thread)
            return
        destinations = destinations_of(call)
        if call.name == "sendto" and destinations == [_VOUCHER]:
            self._vouched_threads.add(call.thread)
            call.succeed(call.arguments[2])
            return
        self._follow_look_ups(call, destinations)
        if all(self._admit(call, each) for each in destinations):
            call.let_through()

    def _follow_look_ups(self, call: Call, destinations: list[Address]) -> None:
        if call.name == "sendmmsg" and call.thread in self._asking_threads:
            self._allowed.looked_up.append(name_asked_in(call))
        self._asking_threads.discard(call.thread)
        if any(each.port == DNS_PORT for each in destinations):
            self._asking_threads.add(call.thread)

    def _admit(self, call: Call, address: Address) -> bool:
        """If it does not, it has answered the call."""
        is_udp = is_datagram(call)
        is_own = False if is_udp else self._own.is_own(address)
        if is_own or address.port == 0 or address in self._allowed:
            return True
        if is_own is None:
            call.fail(errno.ECONNREFUSED if address.port else errno.ENOENT)
        elif is_udp and call.name == "connect":
            # With this glibc only ranks a host's addresses, so it must not end the run.
            call.fail(errno.ENETUNREACH)
        else:
            server = self._allowed.name_of(address)
            self._refuse(
                call,
                f"a connection from {_program_of(call)} to {server}, since it cannot undo what "
                f"that server does. To let every trial really reach it, pass --allow {server}, "
                "or list it under the query's `allow`",
            )
        return False

    def _refuse(self, call: Call, what: str) -> None:
        write_note(what)
        if not self._is_relayed:
            # The job ends with this process, so that it does not spend minutes on retries.
            os._exit(1)
        threading.Thread(target=_fail_once_relayed, args=[call], daemon=True).start()


def _fail_once_relayed(call: Call) -> None:
    """Were it to fail sooner, the job could end before the note has left this machine."""
    deadline = time.monotonic() + _RELAY_SECONDS
    while os.path.exists(NOTE) and time.monotonic() < deadline:
        time.sleep(0.05)
    call.fail(errno.EACCES)


def _program_of(call: Call) -> str:
    with suppress(OSError):
        return os.path.basename(os.readlink(f"/proc/{call.thread}/exe"))
    return "the job"
