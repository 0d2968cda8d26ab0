"""Synthetic orders, and lines of text whose words follow Zipf's law."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from itertools import accumulate

PRODUCTS = 20
VOCABULARY = 5_000
SYLLABLES = [consonant + vowel for consonant in "bdfgklmnprstv" for vowel in "aeiou"]


def sales(rows: int, seed: int) -> Iterator[Sequence[object]]:
    """A few products take most orders, and each sells at around its own price."""
    rng = random.Random(seed)
    products = [(f"P{number + 1}", 5 * rng.randint(18, 36)) for number in range(PRODUCTS)]
    yield ("OrderID", "ProductID", "Quantity", "UnitPrice")
    for order in range(1, rows + 1):
        product, price = products[int(PRODUCTS * rng.random() ** 2)]
        yield (order, product, rng.randint(1, 25), price + 5 * rng.randint(-4, 4))


def text(rows: int, seed: int) -> Iterator[str]:
    rng = random.Random(seed)
    words = ["".join(rng.choices(SYLLABLES, k=rng.randint(1, 4))) for _ in range(VOCABULARY)]
    words.sort(key=len)
    weights = list(accumulate(1 / rank for rank in range(1, VOCABULARY + 1)))
    for _ in range(rows):
        yield " ".join(rng.choices(words, cum_weights=weights, k=rng.randint(4, 16)))
