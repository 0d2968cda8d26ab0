"""Whether a job ran with a setting as it was given, although Spark adds to some."""

from __future__ import annotations

import re
from collections.abc import Mapping

_JAVA_OPTIONS = re.compile(r"(spark\.(?:driver|executor))\.extraJavaOptions")
# Those that Spark puts before the user's, for Java's modules and for IPv6.
_OF_SPARK = re.compile(
    r"--(add-(opens|modules|exports)|enable-native-access|sun-misc-unsafe-memory-access)=\S+"
    r"|-XX:\+IgnoreUnrecognizedVMOptions"
    r"|-D(java\.net\.preferIPv6Addresses|jdk\.reflect\.\w+|io\.netty\.[\w.]+)=\S+"
)
# Spark makes a URI of each item, and adds the application's jar and its packages.
_FILE_LISTS = re.compile(r"spark\.(jars|files|archives|submit\.pyFiles|yarn\.dist\.\w+)")


def is_kept(key: str, wanted: str, settings: Mapping[str, str]) -> bool:
    """`settings` are those of an event log. One that it lacks or hides is taken to be kept."""
    value = settings.get(key, wanted)
    if value == wanted or value.endswith("(redacted)"):
        return True
    if options := _JAVA_OPTIONS.fullmatch(key):
        words, own = value.split(), wanted.split()
        start = len(words) - len(own)
        defaults = settings.get(f"{options[1]}.defaultJavaOptions", "").split()
        return words[start:] == own and all(
            _OF_SPARK.fullmatch(word) or word in defaults for word in words[:start]
        )
    return bool(_FILE_LISTS.fullmatch(key)) and _file_names(wanted) <= _file_names(value)


def _file_names(files: str) -> set[str]:
    return {file.strip().rpartition("/")[2] for file in files.split(",") if file.strip()}
