"""Runs a program behind one of the guard's two barriers, which only the kernel can give.

Usage: python stagewatch-guard.jar read-only FOLDER... -- PROGRAM ARGUMENT...
       python stagewatch-guard.jar supervise [+relay] [+unguarded] SERVER... -- PROGRAM ARGUMENT...

Neither Node nor Java can make these system calls, and Python is wherever Spark is.
"""

import os
import sys

from notes import write_note

_HOLES = {
    "read-only": "change that machine's own files. It takes Landlock and Linux 6.2",
    "supervise": "reach any server. It takes seccomp and Linux 5.5",
}

end = sys.argv.index("--")
barrier, *given = sys.argv[1:end]
program = sys.argv[end + 1 :]
try:
    if barrier == "read-only":
        from read_only import forbid_changes

        forbid_changes(given)
    else:
        from supervisor import supervise

        servers = [word for word in given if not word.startswith("+")]
        sys.exit(supervise(program, servers, is_relayed="+relay" in given))
# An old Python on a cluster's node cannot read the modules, but it can read this file.
except (OSError, SyntaxError) as error:
    if "+unguarded" not in given:
        write_note(
            f"to run the job on {os.uname().nodename}, where its code could {_HOLES[barrier]} "
            f"to stop that ({error}). To run it all the same, pass --unguarded, or set the "
            "query's `unguarded`"
        )
        sys.exit(1)
os.execvp(program[0], program)
