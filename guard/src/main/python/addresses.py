"""Reads from a held system call where it is bound for."""

from __future__ import annotations

import os
import socket
import struct
from collections import namedtuple

from seccomp import Call

# A Unix socket has its path as the host, and no port. This is not a typing.NamedTuple, since that
# module takes longer to import than all the others.
Address = namedtuple("Address", ["host", "port"])

_LONGEST_ADDRESS = 128
_MOST_MESSAGES = 1024
# These are the start of struct msghdr, and the sizes of struct mmsghdr and of a DNS header.
_MESSAGE = struct.Struct("PIPN")
_MESSAGE_BYTES, _DNS_HEADER_BYTES = 64, 12
_IPV4_IN_IPV6 = bytes(10) + b"\xff\xff"


def destinations_of(call: Call) -> list[Address]:
    """It is empty for a call on an open connection, or to the kernel."""
    _, first, second, _, *of_sendto = call.arguments
    if call.name == "connect":
        places = [(first, second)]
    elif call.name == "sendto":
        places = [(of_sendto[0], of_sendto[1])]
    else:
        count = min(second & 0xFFFFFFFF, _MOST_MESSAGES) if call.name == "sendmmsg" else 1
        messages = call.read(first, (count - 1) * _MESSAGE_BYTES + _MESSAGE.size) if count else b""
        places = [_MESSAGE.unpack_from(messages, at * _MESSAGE_BYTES)[:2] for at in range(count)]
    sizes = [(pointer, min(size & 0xFFFFFFFF, _LONGEST_ADDRESS)) for pointer, size in places]
    parsed = (_parse(call.read(pointer, size), call) for pointer, size in sizes if pointer and size)
    return [address for address in parsed if address]


def is_datagram(call: Call) -> bool:
    return os.getxattr(call.socket, "system.sockprotoname").startswith(b"UDP")


def host_of(packed: bytes) -> str:
    plain = packed[len(_IPV4_IN_IPV6) :] if packed.startswith(_IPV4_IN_IPV6) else packed
    return socket.inet_ntop(socket.AF_INET if len(plain) == 4 else socket.AF_INET6, plain)


def name_asked_in(call: Call) -> str:
    """The host in the first message of a sendmmsg, which is how glibc asks a DNS server."""
    parts = _MESSAGE.unpack(call.read(call.arguments[1], _MESSAGE.size))[2]
    start, size = struct.unpack("PN", call.read(parts, 16))
    question, labels = call.read(start, min(size, 512))[_DNS_HEADER_BYTES:], []
    while question and question[0]:
        labels.append(question[1 : question[0] + 1].decode("ascii", "replace"))
        question = question[question[0] + 1 :]
    return ".".join(labels)


def _parse(raw: bytes, call: Call) -> Address | None:
    family, port = int.from_bytes(raw[:2], "little"), int.from_bytes(raw[2:4], "big")
    if family in (socket.AF_UNSPEC, socket.AF_NETLINK):
        return None
    if family == socket.AF_INET:
        return Address(host_of(raw[4:8]), port)
    if family == socket.AF_INET6:
        return Address(host_of(raw[8:24]), port)
    if family != socket.AF_UNIX:
        return Address(f"@family-{family}", None)
    if raw[2:3] == b"\0":
        # An abstract socket is no file, and /proc spells it so.
        return Address(os.fsdecode(raw[2:].replace(b"\0", b"@")), None)
    path = os.fsdecode(raw[2:].partition(b"\0")[0])
    return Address(os.path.join(os.readlink(f"/proc/{call.thread}/cwd"), path), None)
