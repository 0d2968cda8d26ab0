"""A synthetic Los Angeles, and the generators of the three lookups.

The map does not depend on the seed, so crimes and lookups fit together whatever their seeds.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from itertools import count, islice
from typing import NamedTuple

Row = Sequence[object]

# By area, from 1: the name, and roughly where it lies.
DIVISIONS = (
    *(("CENTRAL", 34.04, -118.25), ("RAMPART", 34.06, -118.27), ("SOUTHWEST", 34.01, -118.31)),
    *(("HOLLENBECK", 34.05, -118.21), ("HARBOR", 33.76, -118.29), ("HOLLYWOOD", 34.10, -118.33)),
    *(("WILSHIRE", 34.05, -118.34), ("WEST LOS ANGELES", 34.04, -118.45)),
    *(("VAN NUYS", 34.18, -118.45), ("WEST VALLEY", 34.19, -118.55)),
    *(("NORTHEAST", 34.12, -118.25), ("77TH STREET", 33.97, -118.28), ("NEWTON", 34.01, -118.26)),
    *(("PACIFIC", 33.99, -118.42), ("NORTH HOLLYWOOD", 34.17, -118.39)),
    *(("FOOTHILL", 34.25, -118.41), ("DEVONSHIRE", 34.26, -118.53), ("SOUTHEAST", 33.94, -118.28)),
    *(("MISSION", 34.27, -118.47), ("OLYMPIC", 34.05, -118.29), ("TOPANGA", 34.22, -118.60)),
)
# In degrees. It puts a place 2.8 km from its station on average, as in the real files.
SPREAD = 0.022
# ZIPs are the squares of a grid.
FIRST_ZIP, SOUTH, WEST, SQUARE, SQUARES_ACROSS = 90001, 33.60, -118.76, 0.045, 16
# How a geocode spells its ZIP, and how often.
ZIP_SPELLINGS = {"{0}": 9884, "": 97, "{0}-7232": 14, "{0}; {1}": 3, "{0};{1}": 1, "{0}:{1}": 1}


class Place(NamedTuple):
    area: int
    latitude: float
    longitude: float

    @property
    def zip(self) -> int:
        north, east = int((self.latitude - SOUTH) / SQUARE), int((self.longitude - WEST) / SQUARE)
        return FIRST_ZIP + north * SQUARES_ACROSS + east


def places() -> Iterator[Place]:
    """Always the same ones, each once, rounded to four decimals as the police round them."""
    rng = random.Random(0)
    seen = set()
    while True:
        area = rng.randrange(len(DIVISIONS))
        _, latitude, longitude = DIVISIONS[area]
        point = round(rng.gauss(latitude, SPREAD), 4), round(rng.gauss(longitude, SPREAD), 4)
        if point not in seen:
            seen.add(point)
            yield Place(area + 1, *point)


def stations(rows: int, seed: int) -> Iterator[Row]:
    """At most 21 rows. The file starts with a byte-order mark, and FID is not the area."""
    rng = random.Random(seed)
    yield ("\ufeffX", "Y", "FID", "DIVISION", "LOCATION", "PREC")
    from_south = sorted(enumerate(DIVISIONS, 1), key=lambda pair: pair[1][1])
    for number, (area, (name, latitude, longitude)) in enumerate(from_south[:rows], 1):
        x, y = (f"{rng.gauss(degrees, 0.002):.9f}" for degrees in (longitude, latitude))
        yield (x, y, number, name, f"{rng.randrange(100, 20_000)} MAIN ST.", area)


def income(rows: int, seed: int) -> Iterator[Row]:
    """Some of the city's ZIPs have no row, and many rows are of ZIPs outside the city."""
    rng = random.Random(seed)
    yield ("Zip Code", "Community", "Estimated Median Income")
    for code in islice((code for code in count(FIRST_ZIP) if code % 19), rows):
        dollars = round(rng.lognormvariate(11, 0.45))
        yield (code, f"Los Angeles (District {code % 15 + 1}), Tract {code % 97}", f"${dollars:,}")


def geocodes(rows: int, seed: int) -> Iterator[Row]:
    rng = random.Random(seed)
    yield ("LAT", "LON", "ZIPcode")
    spellings = rng.choices(list(ZIP_SPELLINGS), list(ZIP_SPELLINGS.values()), k=rows)
    for spelling, place in zip(spellings, places()):
        yield (place.latitude, place.longitude, spelling.format(place.zip, place.zip + 1))
