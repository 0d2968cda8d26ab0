"""Usage: python read_only.py FOLDER... -- PROGRAM ARGUMENT...

Runs the program so that it and its children can change files only in those folders. It asks this of
Linux's Landlock, which Node cannot call, and which needs no rights.
"""

from __future__ import annotations

import ctypes
import os
import signal
import struct
import sys

# These numbers are those of linux/landlock.h and linux/prctl.h, on every architecture.
_CREATE_RULESET, _ADD_RULE, _RESTRICT_SELF = 444, 445, 446
_PATH_BENEATH = 1
_SET_PARENT_DEATH_SIGNAL, _SET_NO_NEW_PRIVILEGES = 1, 38
# Every right from the second to the fifteenth, but for the two that read. A kernel before 6.2
# cannot stop a truncation, and refuses this.
_CHANGES = 0b111_1111_1111_0010

_libc = ctypes.CDLL(None, use_errno=True)


def _call(function: str, *arguments: int | bytes) -> int:
    words = (ctypes.c_long(each) if isinstance(each, int) else each for each in arguments)
    result: int = getattr(_libc, function)(*words)
    if result < 0:
        sys.exit(f"Error: Landlock cannot be used: {os.strerror(ctypes.get_errno())}")
    return result


if __name__ == "__main__":
    end = sys.argv.index("--")
    ruleset = _call("syscall", _CREATE_RULESET, struct.pack("=Q", _CHANGES), 8, 0)
    for folder in filter(os.path.isdir, sys.argv[1:end]):
        rule = struct.pack("=Qi", _CHANGES, os.open(folder, os.O_RDONLY))
        _call("syscall", _ADD_RULE, ruleset, _PATH_BENEATH, rule, 0)
    _call("prctl", _SET_NO_NEW_PRIVILEGES, 1, 0, 0, 0)
    _call("prctl", _SET_PARENT_DEATH_SIGNAL, int(signal.SIGKILL), 0, 0, 0)
    _call("syscall", _RESTRICT_SELF, ruleset, 0)
    os.execvp(sys.argv[end + 1], sys.argv[end + 1 :])
