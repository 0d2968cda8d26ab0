"""The servers that a job may reach: those that its user names, and those for look-ups."""

from __future__ import annotations

import os
import socket
from collections import deque
from fnmatch import fnmatchcase

from addresses import Address, host_of

DNS_PORT = 53
_KERBEROS_PORT = 88
# Through these a program finds users, hosts and tickets, or logs.
_OF_THE_SYSTEM = [
    *("/run/nscd/*", "/var/lib/sss/*", "/run/.heim_org.h5l.kcm-socket", "/run/nslcd/*"),
    *("/run/systemd/userdb/*", "/run/systemd/resolve/*", "/run/systemd/machine/*"),
    *("/run/samba/winbindd/*", "/run/avahi-daemon/*", "/run/systemd/journal/*", "/dev/log"),
]
_NAMES_KEPT = 8


class AllowedServers:
    def __init__(self, servers: list[str]) -> None:
        self._paths = [*_OF_THE_SYSTEM, *(each for each in servers if each[0] in "/@")]
        self._hosts = [_split(each) for each in servers if each[0] not in "/@"]
        self._known: set[Address] = set()
        # The kernel is only told addresses, so these are the likely names of the next one.
        self.looked_up: deque[str] = deque(maxlen=_NAMES_KEPT)

    def __contains__(self, address: Address) -> bool:
        if address.port is None:
            paths = (address.host, os.path.realpath(address.host))
            return any(fnmatchcase(path, each) for path in paths for each in self._paths)
        if address.port in (DNS_PORT, _KERBEROS_PORT) or address in self._known:
            return True
        hosts = [host for host, port in self._hosts if port in (None, address.port)]
        if any(self._is_at(host, address.host) for host in hosts):
            self._known.add(address)
        return address in self._known

    def name_of(self, address: Address) -> str:
        """As --allow takes it."""
        if address.port is None:
            return str(address.host)
        names = [*self._names_of(address.host), address.host]
        return f"[{names[0]}]:{address.port}" if ":" in names[0] else f"{names[0]}:{address.port}"

    def _is_at(self, pattern: str, host: str) -> bool:
        if "*" not in pattern:
            return host in _resolve(pattern)
        return fnmatchcase(host, pattern) or any(
            fnmatchcase(name.lower(), pattern) for name in self._names_of(host)
        )

    def _names_of(self, host: str) -> list[str]:
        """Only those that lead to it, since an address can be given any reverse name."""
        asked = [name for name in dict.fromkeys(reversed(self.looked_up)) if host in _resolve(name)]
        if asked:
            return asked
        reverse = socket.getnameinfo((host, 0), 0)[0]
        return [reverse] if host in _resolve(reverse) else []


def _split(server: str) -> tuple[str, int | None]:
    host, colon, port = server.rpartition(":")
    has_port = colon and port.isdigit()
    return (host if has_port else server).strip("[]").lower(), int(port) if has_port else None


def _resolve(name: str) -> set[str]:
    try:
        found = socket.getaddrinfo(os.fsencode(name), None, type=socket.SOCK_STREAM)
    except OSError:
        return set()
    return {
        host_of(socket.inet_pton(family, str(address[0]).partition("%")[0]))
        for family, *_, address in found
    }
