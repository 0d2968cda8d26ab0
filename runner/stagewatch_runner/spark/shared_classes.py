"""Starts the JVMs from a class-data archive, where images/spark/share_classes.py has made one.

The archive holds parsed classes and no compiled code, and sets neither a compiler nor a collector.
A JVM that cannot use it, such as one with a heap of 32 GB, starts as if it were not there.
"""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path

FOLDER_VARIABLE = "STAGEWATCH_SHARED_CLASSES"

# Left where it was made, the archive needs no patching, and a node's JVMs share its pages.
_OPTIONS = "-XX:+UnlockDiagnosticVMOptions -XX:ArchiveRelocationMode=0 -Xlog:cds=off"


def with_shared_classes(conf: Mapping[str, str]) -> dict[str, str]:
    folder = os.environ.get(FOLDER_VARIABLE)
    result = dict(conf)
    if not folder:
        return result
    class_path = Path(folder, "class-path").read_text(encoding="utf-8")
    defaults = _image_defaults()
    for role in ("driver", "executor"):
        path_key, options_key = f"spark.{role}.extraClassPath", f"spark.{role}.defaultJavaOptions"
        # The archive's class path has to come first, and so has the user's.
        if path_key in conf or path_key in defaults or options_key in defaults:
            continue
        archive = f'"-XX:SharedArchiveFile={folder}/spark.jsa"'
        result[path_key] = class_path
        result[options_key] = f"{archive} {_OPTIONS} {conf.get(options_key, '')}".strip()
    return result


def _image_defaults() -> str:
    """An image that is built on ours may have settings, which those given here would replace."""
    folder = os.environ.get("SPARK_CONF_DIR") or f"{os.environ.get('SPARK_HOME')}/conf"
    file = Path(folder, "spark-defaults.conf")
    return file.read_text(encoding="utf-8", errors="replace") if file.is_file() else ""
