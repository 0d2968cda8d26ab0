"""Runs a job so that each of its attempts to connect has to pass the gate."""

from __future__ import annotations

import os
import signal
import sys
import threading

import kernel
from notes import write_note
from seccomp import Listener


def supervise(program: list[str], servers: list[str], *, is_relayed: bool) -> int:
    """Returns the job's exit code. With `is_relayed`, its JVM takes each note on to scratch."""
    kernel.end_with_parent()
    # Some kernels let a process read the memory of its descendants alone.
    kernel.adopt_orphans()
    listeners: list[Listener] = []
    is_listening = threading.Event()

    def serve() -> None:
        is_listening.wait()
        try:
            # The job is timed, so it starts before these modules are loaded.
            from gate import Gate

            gate = Gate(servers, is_relayed)
            while True:
                gate.answer(listeners[0].receive())
        except Exception as error:
            write_note(f"to go on, since it can no longer watch the job's connections: {error!r}")
        finally:
            os._exit(1)

    # This thread starts before the filter, so that its own look-ups are not held.
    threading.Thread(target=serve, daemon=True).start()
    listeners.append(Listener())
    job = _start(program)
    is_listening.set()
    for each in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
        signal.signal(each, lambda number, _: os.kill(job, number))
    while True:
        ended, status = os.wait()
        if ended == job:
            return os.WEXITSTATUS(status) if os.WIFEXITED(status) else 128 + os.WTERMSIG(status)


def _start(program: list[str]) -> int:
    # As it starts, Python changes the locale's variables and two signals. The job gets them back.
    with open("/proc/self/environ", "rb") as given:
        env = dict(each.partition(b"=")[::2] for each in given.read().split(b"\0") if each)
    job = os.fork()
    if job:
        return job
    try:
        kernel.end_with_parent()
        for each in (signal.SIGPIPE, signal.SIGXFSZ):
            signal.signal(each, signal.SIG_DFL)
        os.execvpe(program[0], program, env)
    except OSError as error:
        print(f"Error: cannot run {program[0]}: {error.strerror}", file=sys.stderr, flush=True)
    finally:
        os._exit(127)
