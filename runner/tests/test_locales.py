"""Random tables, saved in random locales as the files of one dataset, are read back equal."""

import random
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import cycle

from harness import column
from locales import read_files

TYPES = ["int", "long", "double", "decimal", "boolean", "date", "timestamp"]
SEPARATORS = ["", " ", "\u00a0", "\u202f", "'", "\u2019"]
# Positive and negative.
AMOUNTS = [
    ("{}", "-{}"),
    ("{}", "\u2212{}"),
    ("{}", "({})"),
]
# A column has one of these in all of its files, or no sign.
PRICES = [
    ("${}", "-${}"),
    ("£{}", "£-{}"),
    ("R$ {}", "(R$ {})"),
    ("{}\u00a0€", "-{}\u00a0€"),
    ("{} CHF", "-{} CHF"),
]
DAYS = ["{t:%Y-%m-%d}", "{t.year}/{t.month}/{t.day}", "{t:%Y%m%d}", "{t:%d-%b-%y}", "{t:%B %d, %Y}"]
DAY_FIRST = ["{t:%d/%m/%Y}", "{t.day}.{t.month}.{t.year}", "{t:%d-%m-%y}"]
MONTH_FIRST = ["{t:%m/%d/%Y}", "{t.month}/{t.day}/{t:%y}", "{t:%m-%d-%Y}"]
TIMES = [" {t.hour}:{t:%M:%S}", " {t:%I:%M:%S %p}", "T{t:%H:%M:%S.%f}Z", ", {t:%H:%M:%S} +0000"]


def number_writer(rng, kind, mark, price):
    separator = rng.choice([*SEPARATORS, *3 * ("," if mark == "." else ".")])
    signs = rng.choice([*AMOUNTS, *5 * [price]])

    def write(telling):
        if kind in ("int", "long"):
            value = Decimal(rng.randrange(10 ** rng.randint(1, 9 if kind == "int" else 18)))
        else:
            places = 2 if telling else rng.choice([0, 1, 3, 3, 6])
            value = Decimal(rng.randrange(10 ** rng.randint(1, 12))).scaleb(-places)
        digits = f"{value:,f}".translate({ord(","): separator, ord("."): mark})
        negative = rng.random() < 0.3
        value = -value if negative else value
        return signs[negative].format(digits), float(value) if kind == "double" else value

    return write


def date_writer(rng, kind, ordered_days, mark):
    form = rng.choice([*DAYS, *2 * ordered_days, "serial"])
    time = rng.choice(TIMES if kind == "timestamp" else [*TIMES, "", "", ""])

    def write(telling):
        moment = datetime(1950, 1, 1) + timedelta(seconds=rng.randrange(36_500 * 86_400))
        moment = moment.replace(day=rng.randint(13, 28)) if telling else moment
        serial = (moment - datetime(1899, 12, 30)) / timedelta(days=1)
        text = f"{serial:.6f}".replace(".", mark) if form == "serial" else form + time
        return text.format(t=moment), moment.date() if kind == "date" else moment

    return write


def boolean_writer(rng, mark):
    words = rng.choice([("0", "1"), ("FALSE", "TRUE"), ("no", "Yes"), (f"0{mark}0", f"1{mark}0")])
    return lambda _: rng.choice([(words[0], False), (words[1], True)])


def random_file(rng, columns, length):
    """Its first row tells the locale, as a real file's many rows do."""
    mark, ordered_days = rng.choice(".,"), rng.choice([DAY_FIRST, MONTH_FIRST])
    null = rng.choice([None, "NA", "n/a", "NULL", "#N/A"])

    def writer(kind, price):
        if kind in ("date", "timestamp"):
            return date_writer(rng, kind, ordered_days, mark)
        if kind == "boolean":
            return boolean_writer(rng, mark)
        return number_writer(rng, kind, mark, price)

    writers = [writer(each["type"], price) for each, price in zip(columns, cycle(PRICES))]
    return [
        [(null, None) if row and rng.random() < 0.1 else write(row == 0) for write in writers]
        for row in range(length)
    ]


def test_random_tables_are_read_back_equal(spark):
    rng = random.Random(5)
    columns = [column(f"c{index}", kind) for index, kind in enumerate(3 * TYPES)]
    tables = {f"{number} ü'\".csv": random_file(rng, columns, 8) for number in range(100)}
    files = {
        name: (rng.choice(",;\t|"), *([text for text, _ in row] for row in rows))
        for name, rows in tables.items()
    }
    found, _ = read_files(spark, columns, files)
    for name, rows in tables.items():
        assert found[name] == [[value for _, value in row] for row in rows], files[name]
