"""Tells the runner why a trial was refused, since the job may catch the error."""

import os
import sys

NOTE = os.environ.get("STAGEWATCH_NOTE", "")


def write_note(what: str) -> None:
    """The note appears whole, since another process may be watching for it."""
    print(f"Stagewatch refused {what}", file=sys.stderr, flush=True)
    if NOTE:
        with open(f"{NOTE}~", "w", encoding="utf-8", errors="replace") as draft:
            draft.write(what)
        os.replace(draft.name, NOTE)
