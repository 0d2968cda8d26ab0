"""Recognises a failure that the trial's view or guard caused, and says what to do about it."""

from __future__ import annotations

import re
import tempfile

from stagewatch_runner.errors import StageError
from stagewatch_runner.plan import SubmitPlan

_PATH = r"(?:: '([^']+)')?"
_UNDER_AN_OVERLAY = {
    f"Invalid cross-device link{_PATH}": (
        "A trial cannot rename a folder that was there before it, unless it has its own copy. "
        "Pass --copy {path}, or have the job use shutil.move."
    ),
    f"Value too large for defined data type{_PATH}": (
        "A trial cannot change what belongs to another user or group, unless it has its own copy. "
        "Pass --copy with {path} or the folder that holds it."
    ),
    r"(?:Read-only file system|Mkdirs failed to create)(?:: '| file:)?([^' ]+)?": (
        "The trial's view has no copy of the folder that holds {path}. Make the output's own "
        "folder first, and name it with --writes."
    ),
}
_IN_A_COPY = {
    f"(?:Permission denied|Operation not permitted){_PATH}": (
        "No overlay can be made here, so only Spark can write outside a copy of the "
        "working folder. Have the job name {path} relative to that folder, or use {{output}}."
    ),
}
_ON_YARN = {
    f"\\[Errno 13\\] Permission denied{_PATH}": (
        "On YARN's nodes a trial can change only its container's own folders. Have the job put "
        "{path} in Python's temporary folder, or pass --unguarded to let it really write there."
    ),
}
_NO_GUARD = (
    "Spark did not start, because Stagewatch's guard was not loaded. If spark-env.sh sets "
    "JAVA_TOOL_OPTIONS and _JAVA_OPTIONS, have it add to them instead."
)


def explain_failure(exit_code: int, cause: str, plan: SubmitPlan) -> StageError:
    message = f"The job ended with exit code {exit_code}: {cause}"
    if "No space left on device" in cause and plan["commands"]["sandbox"]:
        disk = plan["storage"]["fileSystem"].removeprefix("file://")
        advice = (
            f"Trials write under {disk} and {tempfile.gettempdir()}. "
            "To move them to a larger disk, pass --work-dir or set TMPDIR."
        )
        return StageError("StorageUnavailable", f"{message}\n{advice}")
    if advice_on_view := _advice_on(cause, plan):
        return StageError("WriteRefused", f"{message}\n{advice_on_view}")
    return StageError("JobFailed", message)


def _advice_on(cause: str, plan: SubmitPlan) -> str | None:
    if "dev.stagewatch.guard.GuardPlugin" in cause:
        return _NO_GUARD
    if not plan["commands"]["sandbox"]:
        return None
    on_this_machine = _UNDER_AN_OVERLAY if "overlay" in plan else _IN_A_COPY
    for pattern, advice in (on_this_machine | (_ON_YARN if plan["mayUseYarn"] else {})).items():
        if found := re.search(pattern, cause):
            return advice.format(path=found[1] or "that path")
    return None
