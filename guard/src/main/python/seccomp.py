"""Has Linux hold each system call that could reach a server, until this process answers it.

Data that flows through an open connection is never held, so it costs what it always does. The
numbers are those of linux/seccomp.h, linux/audit.h and linux/bpf_common.h.
"""

from __future__ import annotations

import ctypes
import errno
import os
import struct

import kernel

_CALLS = ("seccomp", "listen", "connect", "sendmsg", "sendmmsg", "sendto", "io_uring_setup")
# The architecture's own code, and its number for each of those calls.
_MACHINES = {
    "x86_64": (0xC000003E, (317, 50, 42, 46, 307, 44, 425)),
    "aarch64": (0xC00000B7, (277, 201, 203, 211, 269, 206, 425)),
}
_SET_FILTER = 1
# Without the second flag, older kernels slow a filtered process down to guard against Spectre.
_NEW_LISTENER, _ALLOW_SPECULATION = 8, 4
_RECEIVE, _SEND = 0xC0502100, 0xC0182101
_CONTINUE = 1
_LOAD, _JUMP_IF_EQUAL, _RETURN = 0x20, 0x15, 0x06
_ALLOW, _HOLD, _UNSUPPORTED = 0x7FFF0000, 0x7FC00000, 0x50000 | errno.ENOSYS
# These are offsets in struct seccomp_data.
_NUMBER, _ARCHITECTURE, _ADDRESS_LENGTH = 0, 4, 56
_NOTIFICATION = struct.Struct("=QIIiIQ6Q")


class Call:
    """A system call that one of the job's threads is waiting in."""

    def __init__(self, listener: int, notification: bytes, names: dict[int, str]) -> None:
        self._listener = listener
        fields: tuple[int, ...] = _NOTIFICATION.unpack(notification)
        self._id, self.thread = fields[:2]
        self.name, self.arguments = names[fields[3]], fields[6:]

    @property
    def socket(self) -> str:
        return f"/proc/{self.thread}/fd/{self.arguments[0] & 0xFFFFFFFF}"

    def read(self, address: int, length: int) -> bytes:
        with open(f"/proc/{self.thread}/mem", "rb", buffering=0) as memory:
            return os.pread(memory.fileno(), length, address)

    def let_through(self) -> bool:
        """False if the thread has stopped waiting, as after a signal."""
        return self._answer(0, 0, _CONTINUE)

    def succeed(self, result: int) -> None:
        self._answer(result, 0, 0)

    def fail(self, error: int) -> None:
        self._answer(0, -error, 0)

    def _answer(self, result: int, error: int, flags: int) -> bool:
        answer = struct.pack("=QqiI", self._id, result, error, flags)
        try:
            kernel.call("ioctl", self._listener, _SEND, answer)
        except FileNotFoundError:
            return False
        return True


class Listener:
    """It holds the calls of the thread that makes it, and of all that this thread then starts."""

    def __init__(self) -> None:
        kernel.forgo_privileges()
        release, machine = os.uname().release, os.uname().machine
        # Before 5.5, a held call can only be failed.
        if machine not in _MACHINES or [int(part) for part in release.split(".")[:2]] < [5, 5]:
            raise OSError(f"this is Linux {release} on {machine}")
        architecture, numbers = _MACHINES[machine]
        self._names = dict(zip(numbers, _CALLS))
        steps = _filter(architecture, dict(zip(_CALLS, numbers)))
        code = ctypes.create_string_buffer(b"".join(struct.pack("=HBBI", *each) for each in steps))
        program = struct.pack("HP", len(steps), ctypes.addressof(code))
        flags = _NEW_LISTENER | _ALLOW_SPECULATION
        self._listener = kernel.call("syscall", numbers[0], _SET_FILTER, flags, program)

    def receive(self) -> Call:
        while True:
            notification = ctypes.create_string_buffer(_NOTIFICATION.size)
            try:
                kernel.call("ioctl", self._listener, _RECEIVE, notification)
            except (FileNotFoundError, InterruptedError):
                continue
            return Call(self._listener, notification.raw, self._names)


def _filter(architecture: int, numbers: dict[str, int]) -> list[tuple[int, int, int, int]]:
    def return_if(value: int, action: int) -> list[tuple[int, int, int, int]]:
        return [(_JUMP_IF_EQUAL, 0, 1, value), (_RETURN, 0, 0, action)]

    held = ("listen", "connect", "sendmsg", "sendmmsg")
    return [
        # A program of another architecture has other numbers.
        (_LOAD, 0, 0, _ARCHITECTURE),
        (_JUMP_IF_EQUAL, 1, 0, architecture),
        (_RETURN, 0, 0, _UNSUPPORTED),
        (_LOAD, 0, 0, _NUMBER),
        *(step for name in held for step in return_if(numbers[name], _HOLD)),
        # A ring connects without a system call. Libraries do without one where it is missing.
        *return_if(numbers["io_uring_setup"], _UNSUPPORTED),
        # With no address, sendto is a plain write.
        (_JUMP_IF_EQUAL, 1, 0, numbers["sendto"]),
        (_RETURN, 0, 0, _ALLOW),
        (_LOAD, 0, 0, _ADDRESS_LENGTH),
        *return_if(0, _ALLOW),
        (_RETURN, 0, 0, _HOLD),
    ]
