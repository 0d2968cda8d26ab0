"""Writes the disk study's rows to one file, a tenth as many to another, and all to many files."""

from __future__ import annotations

import csv
import sys
from itertools import islice
from pathlib import Path

from generate import HEADER, disks


def main(folder: Path, rows: int, files: int) -> None:
    (folder / "many").mkdir(parents=True)
    for name, count in {"disks.csv": rows, "tenth.csv": rows // 10}.items():
        with (folder / name).open("w", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(disks(count, seed=1))
    header = ",".join(HEADER) + "\n"
    with (folder / "disks.csv").open() as whole:
        lines = (line for line in whole if line != header)
        for number in range(files):
            part = header + "".join(islice(lines, rows // files))
            (folder / "many" / f"{number // (files // 10)}-{number}.csv").write_text(part)


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3]))
