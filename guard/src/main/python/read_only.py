"""Keeps this process and its children from changing files, by Linux's Landlock."""

from __future__ import annotations

import os
import struct

import kernel

# These numbers are those of linux/landlock.h, on every architecture.
_CREATE_RULESET, _ADD_RULE, _RESTRICT_SELF = 444, 445, 446
_PATH_BENEATH = 1
# Every right from the second to the fifteenth, but for the two that read. A kernel before 6.2
# cannot stop a truncation, and refuses this.
_CHANGES = 0b111_1111_1111_0010


def forbid_changes(writable: list[str]) -> None:
    ruleset = kernel.call("syscall", _CREATE_RULESET, struct.pack("=Q", _CHANGES), 8, 0)
    for folder in filter(os.path.isdir, writable):
        rule = struct.pack("=Qi", _CHANGES, os.open(folder, os.O_RDONLY))
        kernel.call("syscall", _ADD_RULE, ruleset, _PATH_BENEATH, rule, 0)
    kernel.forgo_privileges()
    kernel.call("syscall", _RESTRICT_SELF, ruleset, 0)
