"""Seeded damage to files."""

import re
from random import Random

_JUNK = [
    b"",
    b"0",
    b"-",
    b"\n",
    b"(",
    b")",
    b"[",
    b"]",
    b",",
    b"1e999",
    b"9" * 50,
    b"\xff",
    b"nan",
    b"null",
    b'"',
    b"\0",
]


def damaged(data, count):
    chance = Random(len(data))
    for _ in range(count):
        tokens = re.findall(rb"[\w.]+|\s+|.", data, re.DOTALL)
        for _ in range(chance.randint(1, 3)):
            tokens[chance.randrange(len(tokens))] = chance.choice(chance.choice([_JUNK, tokens]))
        whole = b"".join(tokens)
        yield chance.choice([whole] * 8 + [whole[: chance.randrange(len(data))], chance.randbytes(40)])
