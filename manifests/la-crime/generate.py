"""Synthetic crime reports in the layout of the LAPD's files, at places of the map in city.py."""

from __future__ import annotations

import random
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, timedelta
from itertools import islice
from typing import TypeVar

from city import DIVISIONS, places

T = TypeVar("T")
Row = Sequence[object]

HEADER = (
    # The file of 2010 to 2019 has this space after AREA.
    *("DR_NO", "Date Rptd", "DATE OCC", "TIME OCC", "AREA ", "AREA NAME", "Rpt Dist No"),
    *("Part 1-2", "Crm Cd", "Crm Cd Desc", "Mocodes", "Vict Age", "Vict Sex", "Vict Descent"),
    *("Premis Cd", "Premis Desc", "Weapon Used Cd", "Weapon Desc", "Status", "Status Desc"),
    *("Crm Cd 1", "Crm Cd 2", "Crm Cd 3", "Crm Cd 4", "LOCATION", "Cross Street", "LAT", "LON"),
)
FIRST_DAY, DAYS = date(2010, 1, 1), 5113  # To the end of 2023.
# More than the 37,781 that have a geocode: many real crimes find none either.
PLACES = 60_000
NO_LOCATION_SHARE = 0.002
# Reports are drawn from this many combinations of victim, premises and weapon.
INCIDENTS = 20_000

# Each value, and about how often it occurs.
OFFENCES = {
    (1, 510, "VEHICLE - STOLEN"): 11,
    (2, 624, "BATTERY - SIMPLE ASSAULT"): 9,
    (1, 330, "BURGLARY FROM VEHICLE"): 8,
    (1, 420, "THEFT FROM MOTOR VEHICLE - PETTY ($950 & UNDER)"): 9,
    (2, 740, "VANDALISM - FELONY ($400 & OVER, ALL CHURCH VANDALISMS)"): 8,
    (1, 230, "ASSAULT WITH DEADLY WEAPON, AGGRAVATED ASSAULT"): 7,
}
VICTIMS = {
    **{(sex, "H"): 150 for sex in "FM"},
    **{(sex, "W"): 100 for sex in "FM"},
    **{(sex, "B"): 78 for sex in "FM"},
    **{(sex, "O"): 35 for sex in "FM"},
    **{(sex, descent): 4 for sex in "FM" for descent in "ACFKX"},
    ("X", "X"): 85,
    ("X", "W"): 2,
    ("", "H"): 1,
    ("", ""): 145,
}
PREMISES = {
    ("101", "STREET"): 270,
    ("501", "SINGLE FAMILY DWELLING"): 280,
    ("502", "MULTI-UNIT DWELLING (APARTMENT, DUPLEX, ETC)"): 200,
    ("108", "PARKING LOT"): 100,
    ("102", "SIDEWALK"): 80,
    ("122", "VEHICLE, PASSENGER/TRUCK"): 69,
    ("", ""): 1,
}
WEAPONS = {
    ("", ""): 660,
    ("400", "STRONG-ARM (HANDS, FIST, FEET OR BODILY FORCE)"): 190,
    ("500", "UNKNOWN WEAPON/OTHER WEAPON"): 55,
    ("511", "VERBAL THREAT"): 28,
    ("200", "KNIFE WITH BLADE 6INCHES OR LESS"): 25,
    ("102", "HAND GUN"): 26,
    ("109", "SEMI-AUTOMATIC PISTOL"): 16,
}
STATUSES = {("IC", "Invest Cont"): 78, ("AO", "Adult Other"): 12, ("AA", "Adult Arrest"): 10}
HOURS = dict(enumerate((4, 3, 3, 2, 2, 2, 2, 3, 4, 4, 4, 4, 7, 5, 5, 5, 5, 6, 6, 6, 6, 5, 5, 4)))


def draw(rng: random.Random, weights: Mapping[T, int]) -> T:
    return rng.choices(list(weights), list(weights.values()))[0]


def incident(rng: random.Random) -> Row:
    """The columns from Part 1-2 to Crm Cd 4."""
    offence = draw(rng, OFFENCES)
    methods = " ".join(f"{rng.randrange(2100):04}" for _ in range(rng.randrange(7)))
    return (
        *(*offence, methods, rng.randrange(80), *draw(rng, VICTIMS), *draw(rng, PREMISES)),
        *(*draw(rng, WEAPONS), *draw(rng, STATUSES), offence[1], None, None, None),
    )


def scenes(rng: random.Random) -> Iterator[tuple[Row, Row]]:
    """For each place, the columns from AREA to Rpt Dist No, and from LOCATION to LON."""
    for area, latitude, longitude in islice(places(), PLACES):
        street = f"{rng.randrange(1, 200)}00 W  {f'{rng.randrange(4, 20)}TH':<29}ST"
        yield (
            (f"{area:02}", DIVISIONS[area - 1][0].title(), f"{area:02}{rng.randrange(100):02}"),
            (street, None, str(latitude), str(longitude)),
        )


def crimes(rows: int, seed: int) -> Iterator[Row]:
    rng = random.Random(seed)
    days = [f"{FIRST_DAY + timedelta(day):%m/%d/%Y} 12:00:00 AM" for day in range(DAYS)]
    # Most times are given to the hour or the half hour.
    minutes = [0] * 60 + [30] * 30 + list(range(60))
    times = [f"{draw(rng, HOURS):02}{rng.choice(minutes):02}" for _ in range(5000)]
    incidents = [incident(rng) for _ in range(min(rows, INCIDENTS))]
    where = list(scenes(rng))
    yield HEADER
    for number in range(rows):
        reported = rng.randrange(DAYS)
        occurred = max(0, reported - int(rng.expovariate(0.3)))
        # The first places are hot spots.
        district, address = where[int(PLACES * rng.random() ** 2)]
        if rng.random() < NO_LOCATION_SHARE:
            address = (*address[:2], "0", "0")
        yield (
            *(100_000_000 + number, days[reported], days[occurred], rng.choice(times)),
            *(*district, *rng.choice(incidents), *address),
        )
