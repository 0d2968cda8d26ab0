"""Synthetic parking tickets in the 51 columns of New York's files.

Both years draw on one fleet, whatever their seeds, so a vehicle keeps its plate, type and year.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, timedelta
from typing import TypeVar

from plates import PLATE_TYPES

T = TypeVar("T")
Row = Sequence[object]

HEADER = (
    *("Summons Number", "Plate ID", "Registration State", "Plate Type", "Issue Date"),
    *("Violation Code", "Vehicle Body Type", "Vehicle Make", "Issuing Agency", "Street Code1"),
    *("Street Code2", "Street Code3", "Vehicle Expiration Date", "Violation Location"),
    *("Violation Precinct", "Issuer Precinct", "Issuer Code", "Issuer Command", "Issuer Squad"),
    *("Violation Time", "Time First Observed", "Violation County"),
    *("Violation In Front Of Or Opposite", "House Number", "Street Name", "Intersecting Street"),
    *("Date First Observed", "Law Section", "Sub Division", "Violation Legal Code"),
    *("Days Parking In Effect    ", "From Hours In Effect", "To Hours In Effect", "Vehicle Color"),
    *("Unregistered Vehicle?", "Vehicle Year", "Meter Number", "Feet From Curb"),
    *("Violation Post Code", "Violation Description", "No Standing or Stopping Violation"),
    *("Hydrant Violation", "Double Parking Violation", "Latitude", "Longitude", "Community Board"),
    *("Community Council", "Census Tract", "BIN", "BBL", "NTA"),
)
# Vehicles share this many combinations of state, type, make and year.
KINDS = 30_000
REPEATED_SHARE = 0.005

# Each value, and about how often it occurs.
USUAL_TYPES = {"PAS": 7200, "COM": 1900, "OMT": 380, "OMS": 100, "SRF": 90, "999": 60, "IRP": 60}
TYPES = dict.fromkeys(PLATE_TYPES, 2) | USUAL_TYPES
FAR_STATES = ("MA", "MD", "VA", "IN", "GA", "TX", "NC", "IL", "OH", "CA", "99")
STATES = {"NY": 780, "NJ": 90, "PA": 25, "CT": 16, "FL": 14, "AZ": 4} | dict.fromkeys(FAR_STATES, 6)
USUAL_MAKES = ("FORD", "TOYOT", "HONDA", "NISSA", "CHEVR")
OTHER_MAKES = ("FRUEH", "ME/BE", "BMW", "DODGE", "JEEP", "INTER", "GMC", "HYUND")
MAKES = dict.fromkeys(USUAL_MAKES, 12) | dict.fromkeys(OTHER_MAKES, 4) | {"": 1}
# 0 is an unknown year.
YEARS = {0: 70, **{year: 1 + (year - 1990) * 2 // 3 for year in range(1990, 2016)}}
VIOLATIONS = {
    (21, "21-No Parking (street clean)"): 25,
    (38, "38-Failure to Display Muni Rec"): 21,
    (14, "14-No Standing"): 15,
    (36, "PHTO SCHOOL ZN SPEED VIOLATION"): 14,
    (37, "37-Expired Muni Meter"): 13,
    (46, "46A-Double Parking (Non-COM)"): 12,
}


def draw(rng: random.Random, weights: Mapping[T, int], count: int) -> list[T]:
    return rng.choices(list(weights), list(weights.values()), k=count)


def circumstances(rng: random.Random) -> Row:
    """The columns from Issuing Agency to Vehicle Color, which no query reads."""
    precinct = rng.randint(1, 123)
    time = f"{rng.randint(1, 12):02}{rng.randrange(60):02}{rng.choice('AP')}"
    return (
        *("T", *(rng.randrange(10_000, 99_999) for _ in range(3)), "01/01/20160930 12:00:00 PM"),
        *(precinct, precinct, precinct, rng.randrange(330_000, 370_000), "T302", "C", time, None),
        *(rng.choice(("NY", "K", "Q", "BX")), rng.choice("FO"), rng.randint(1, 9000)),
        *(f"W {rng.randint(4, 20)}th St", None, "01/05/0001 12:00:00 PM", 408, "h1", None, "Y"),
        *("0700A", "0700P", rng.choice(("WHITE", "WH", "BK", "GY", None))),
    )


def tickets(rows: int, seed: int, year: int, missing: str | None) -> Iterator[Row]:
    """Of the fiscal year that ends in June of `year`."""
    fleet = random.Random(0)
    states, types = draw(fleet, STATES, KINDS), draw(fleet, TYPES, KINDS)
    makes, years = draw(fleet, MAKES, KINDS), draw(fleet, YEARS, KINDS)
    rng = random.Random(f"{seed} {year}")
    days = [f"{date(year - 1, 7, 1) + timedelta(day):%m/%d/%Y}" for day in range(365)]
    violations = draw(rng, VIOLATIONS, 1000)
    others = [circumstances(rng) for _ in range(2000)]
    unfilled = (missing,) * 11
    row: Row = ()
    for number in range(rows):
        if not row or rng.random() > REPEATED_SHARE:
            # The first vehicles get the most tickets.
            vehicle = int(rows * rng.random() ** 1.5)
            kind = vehicle % KINDS
            code, description = rng.choice(violations)
            row = (
                *((year - 2008) * 10**9 + number, f"G{vehicle:06X}", states[kind], types[kind]),
                *(rng.choice(days), code, "VAN" if types[kind] == "COM" else "4DSD"),
                *(makes[kind] or missing, *rng.choice(others), missing, years[kind], None, 0),
                *("04 3", description, *unfilled),
            )
        yield row


def violations_2015(rows: int, seed: int) -> Iterator[Row]:
    """As the city publishes them."""
    yield HEADER
    yield from tickets(rows, seed, 2015, missing=None)


def violations_2016(rows: int, seed: int) -> Iterator[Row]:
    """As R saves them: with an unnamed index, dots in the headers, and NA."""
    yield ("", *(name.strip().replace(" ", ".").replace("?", ".") for name in HEADER))
    for index, row in enumerate(tickets(rows, seed, 2016, missing="NA"), 1):
        yield (index, *row)
