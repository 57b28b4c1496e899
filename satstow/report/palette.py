"""Colours that stay apart under colour blindness. Whatever a colour says, a label or a shape says too."""

from collections.abc import Sequence
from typing import TypeVar

INK, MUTED, RULE, FLOOR, PAPER = "#1b1f24", "#59636e", "#b8c0c8", "#f4f5f6", "#ffffff"
ALARM, CAUTION, GAUGE, PLAIN = "#b2182b", "#8a5300", "#4477aa", "#c9d6e3"

# Paul Tol's light scheme, made for filled cells with black labels.
_DISTINCT = ("#77aadd", "#ee8866", "#eedd88", "#44bb99", "#ffaabb", "#99ddff", "#bbcc33", "#aaaa00")
# A ship calls at more ports than that. Every cell bears its port's number too.
FOR_PORTS = (*_DISTINCT, "#b39ddb", "#d9b38c", "#b8e6c9", "#dd88bb", "#ffbb55", "#9fb1bc", "#e6d5f2", "#66c2d0")
# From pale yellow to violet: the order shows in lightness alone, and black stays legible at the dark end.
_RAMP = ((254, 251, 213), (200, 230, 200), (140, 205, 225), (125, 160, 220), (165, 125, 190))

Key = TypeVar("Key")


def colours(keys: Sequence[Key], distinct: Sequence[str] = _DISTINCT) -> dict[Key, str]:
    """A colour for each key: distinct hues for a few, and a ramp in their order for more than an eye tells apart."""
    if len(keys) <= len(distinct):
        return dict(zip(keys, distinct))
    return {key: _along_ramp(index / (len(keys) - 1)) for index, key in enumerate(keys)}


def darker(colour: str) -> str:
    """The same hue, dark enough for a thin line."""
    return "#" + bytes(round(channel * 0.6) for channel in bytes.fromhex(colour[1:])).hex()


def _along_ramp(share: float) -> str:
    position = share * (len(_RAMP) - 1)
    step = min(int(position), len(_RAMP) - 2)
    return "#" + "".join(f"{round(a + (b - a) * (position - step)):02x}" for a, b in zip(*_RAMP[step : step + 2]))
