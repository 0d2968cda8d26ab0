"""Rows with nothing special about them."""

import random
from collections.abc import Iterator, Sequence


def events(rows: int, seed: int) -> Iterator[Sequence[object]]:
    rng = random.Random(seed)
    yield ["kind", "amount"]
    for _ in range(rows):
        yield [rng.randrange(100), rng.randrange(1000)]
