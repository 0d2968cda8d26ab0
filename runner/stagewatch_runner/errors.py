"""The ways in which a stage ends early."""

from __future__ import annotations


class StageError(Exception):
    """A failure that is ready to be shown: `reason` is one word, `message` is for a person."""

    def __init__(self, reason: str, message: str, retryable: bool = False) -> None:
        # All in `args`, so that the error survives pickling.
        super().__init__(reason, message, retryable)
        self.reason = reason
        self.message = message
        self.retryable = retryable
        self.cell: str | None = None

    def __str__(self) -> str:
        return self.message


class Interruption(KeyboardInterrupt):
    """Raised into whatever is running, the user's code included.

    As a KeyboardInterrupt it passes `except Exception`, and Py4J abandons a call that it cuts
    short instead of reading that call's reply as the next one's.
    """
