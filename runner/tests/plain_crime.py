"""The answers of the crime study, from the text of its files and without Spark."""

import math
from collections import Counter, defaultdict
from datetime import datetime

from studies import most_first


def plain_answers(crimes, stations, income, geocodes, year):
    return {
        "query1": busiest_months(crimes),
        "query2": most_first(part_of_day(c) for c in crimes if c["premisdesc"] == "STREET"),
        "query3": descents(crimes, income, geocodes, year),
        **distances(crimes, stations),
    }


def reported(crime):
    return datetime.strptime(crime["daterptd"].split()[0], "%m/%d/%Y")


def point(row):
    return float(row["lat"]), float(row["lon"])


def busiest_months(crimes):
    months = defaultdict(list)
    for day in map(reported, crimes):
        months[day.year].append(day.month)
    return [
        (year, month, total, rank)
        for year in sorted(months)
        for rank, (month, total) in enumerate(most_first(months[year])[:3], start=1)
    ]


def part_of_day(crime):
    by_hour = ["Night"] * 5 + ["Morning"] * 7 + ["Noon"] * 5 + ["Afternoon"] * 4 + ["Night"] * 3
    return by_hour[int(crime["timeocc"]) // 100]


def descents(crimes, income, geocodes, year):
    zips = {point(row): row["zipcode"][:5] for row in geocodes}
    dollars = {
        row["zipcode"]: int(row["estimatedmedianincome"].strip("$").replace(",", ""))
        for row in income
    }
    victims = [
        (zips.get(point(crime)), crime)
        for crime in crimes
        if not {crime["victdescent"], crime["victsex"]} & {"", "X"}
    ]
    ranked = sorted({code for code, _ in victims} & dollars.keys())
    poorest = sorted(ranked, key=dollars.get)[:3]
    richest = sorted(ranked, key=lambda code: -dollars[code])[:3]
    return most_first(
        crime["victdescent"]
        for code, crime in victims
        if code in poorest + richest and reported(crime).year == year
    )


def great_circle_km(*points):
    """By the chord between the points, which shares no formula with the study's haversine."""
    in_radians = [map(math.radians, each) for each in points]
    on_sphere = [
        (math.cos(lat) * math.cos(lon), math.cos(lat) * math.sin(lon), math.sin(lat))
        for lat, lon in in_radians
    ]
    return 2 * 6371 * math.asin(math.dist(*on_sphere) / 2)


def distances(crimes, stations):
    found = defaultdict(lambda: defaultdict(list))
    for crime in crimes:
        if not crime["weaponusedcd"] or not crime["lat"] or point(crime) == (0, 0):
            continue
        to_area = {
            int(s["prec"]): (great_circle_km(point(crime), (float(s["y"]), float(s["x"]))), s)
            for s in stations
        }
        chosen = {"assigned": to_area[int(crime["area"])], "nearest": min(to_area.values())}
        for kind, (km, station) in chosen.items():
            found[f"query4-{kind}-division"][station["division"]].append(km)
            if 100 <= int(crime["weaponusedcd"]) <= 199:
                found[f"query4-{kind}-year"][reported(crime).year].append(km)
    return {name: averaged(groups, name.endswith("year")) for name, groups in found.items()}


def averaged(groups, by_key):
    sizes = Counter({key: len(kms) for key, kms in sorted(groups.items())})
    order = sizes.items() if by_key else sizes.most_common()
    return [(key, math.fsum(groups[key]) / size, size) for key, size in order]
