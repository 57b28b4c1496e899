"""How an option's value is read, from a flag's text or from a keyword."""

import codecs
import math
import os
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Any

from satstow.model.errors import InputError, quoted, suggestion
from satstow.model.numbers import decimal
from satstow.model.units import LENGTH_UNITS, WEIGHT_UNITS, Units


def as_choice(*known: str) -> Callable[[Any], str]:
    def parse(value: Any) -> str:
        if str(value) not in known:
            raise InputError(f"{quoted(value)} is not known; {suggestion(str(value), known)}")
        return str(value)

    return parse


def as_choices(*known: str) -> Callable[[Any], tuple[str, ...]]:
    def parse(value: Any) -> tuple[str, ...]:
        words = value if isinstance(value, Iterable) and not isinstance(value, str) else str(value).split(",")
        return tuple(sorted({as_choice(*known)(str(word).strip()) for word in words}))

    return parse


def as_switch(value: Any) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"expected True or False, got {quoted(value)}")
    return value


def as_seconds(value: Any) -> float:
    try:
        seconds = float(value)
    except (TypeError, ValueError):
        seconds = math.nan
    if not seconds > 0:
        raise InputError(f"expected a number of seconds above 0, got {quoted(value)}")
    return seconds


def as_least_gm(value: Any) -> Decimal | str:
    return "none" if str(value).strip().lower() == "none" else decimal(value)


def as_path_or_text(value: Any) -> str:
    return str(os.fspath(value) if isinstance(value, os.PathLike) else value)


def as_several(value: Any) -> tuple[str, ...]:
    return tuple(map(as_path_or_text, value if isinstance(value, list | tuple) else [value]))


def as_names(value: Any) -> tuple[str, ...]:
    return tuple(name.strip() for name in (value.split(",") if isinstance(value, str) else as_several(value)))


def as_windows(value: Any) -> tuple[str, ...]:
    """Also as JSON has it, such as {"x": [7.5, 8.5]}."""
    if not isinstance(value, Mapping):
        return as_several(value)
    return tuple(f"{axis}={'..'.join(as_several(ends))}" for axis, ends in value.items() if ends is not None)


def as_encoding(value: Any) -> str:
    try:
        b"0".decode(name := codecs.lookup(str(value)).name, "ignore")  # Some codecs are not for text.
    except (LookupError, ValueError):
        raise InputError(f"{quoted(value)} is not known; expected a name such as cp1251, cp1250 or shift-jis") from None
    return name


def as_units(value: Any) -> Units:
    if isinstance(value, Units | Mapping):
        value = [
            unit for unit in (value.values() if isinstance(value, Mapping) else (value.length, value.weight)) if unit
        ]
    units = [as_choice(*LENGTH_UNITS, *WEIGHT_UNITS)(name.lower()) for name in as_names(value)]
    lengths, weights = ([unit for unit in units if unit in kind] for kind in (LENGTH_UNITS, WEIGHT_UNITS))
    if len(lengths) > 1 or len(weights) > 1:
        raise InputError("expected a unit of length, one of weight, or one of each, such as mm,kg")
    return Units(next(iter(lengths), None), next(iter(weights), None))
