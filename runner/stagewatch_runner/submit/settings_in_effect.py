"""The values that a job's work ran under, whatever its command line asked for."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

_LONGEST_VALUE = 200
_MOST_CHANGES = 20


class SettingsInEffect:
    def __init__(self, keys: Iterable[str]) -> None:
        self._at_start: dict[str, list[str]] = {key: [] for key in keys}
        self._in_queries: dict[str, list[str]] = {
            key: [] for key in self._at_start if key.startswith("spark.sql.")
        }
        self._of_session: Mapping[str, str] = {}
        # What the job had changed, by the ID of each query that has run no task yet.
        self._planned: dict[int, Mapping[str, str]] = {}

    def start_session(self, settings: Mapping[str, str]) -> None:
        self._of_session, self._planned = settings, {}
        _extend(self._at_start, settings)

    def plan_query(self, query: int, modified: Mapping[str, str]) -> None:
        self._planned[query] = {key: modified[key] for key in self._in_queries if key in modified}

    def run_query(self, query: int) -> None:
        """A statement such as SET is a query too, but runs no task, and so does not count."""
        if (modified := self._planned.pop(query, None)) is not None:
            _extend(self._in_queries, {**self._of_session, **modified})

    def values(self) -> dict[str, list[str]]:
        """As `settingsInEffect` in api/report.ts. It leaves out what cannot be told in full."""
        found = {key: self._in_queries.get(key) or own for key, own in self._at_start.items()}
        return {
            key: values
            for key, values in found.items()
            if 0 < len(values) <= _MOST_CHANGES and all(map(_is_whole, values))
        }


def _extend(histories: Mapping[str, list[str]], settings: Mapping[str, str]) -> None:
    for key, values in histories.items():
        if values[-1:] != [value := settings.get(key, "")]:
            values.append(value)


def _is_whole(value: str) -> bool:
    return len(value) <= _LONGEST_VALUE and not value.endswith("(redacted)")
