"""New York's plate types, in categories of this study's own making, and the lookup's generator."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

CATEGORIES = {
    "passenger": "PAS SRF ORG SPO RGL CSP HIS MED PHS HAM SRN GSM JWV AYG ARG BOB FPW CMH NLM WUG",
    "commercial": "COM IRP APP CMB TRC CHC TOW ORC RGC SPC AGC GSC HAC THC HIR HIF ITP LOC AGR FAR",
    "bus or taxi": "OMT OMS OMR OML OMF OMO OMV SCL",
    "motorcycle": "MOT MCL MCD HSM LMA LMB LMC",
    "official": "PSD STA STG NYA NYC NYS USC USS SUP JCA JCL JSC CBS CCK CLG CME",
    "trailer": "TRL SEM LTR HOU",
    "other": "999 AMB VAS VPL DLR TRA ATV ATD BOT SNO SOS PPH",
}
PLATE_TYPES = {code: name for name, codes in CATEGORIES.items() for code in codes.split()}


def plate_types(rows: int, seed: int) -> Iterator[Sequence[str]]:
    """At most 87 rows, whatever the seed."""
    yield ("Plate Type", "Category")
    yield from list(PLATE_TYPES.items())[:rows]
