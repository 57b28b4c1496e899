"""The units that a problem's numbers are in."""

from dataclasses import dataclass, field

LENGTH_UNITS = ("m", "dm", "cm", "mm", "yd", "ft", "in")
WEIGHT_UNITS = ("t", "kg", "g", "lb")


@dataclass(frozen=True)
class Units:
    """None where no file or flag names the unit.

    `written` holds the units of the input, likeliest first: those that a flag's number may be in if it names none.
    """

    length: str | None = None
    weight: str | None = None
    written: tuple[str, ...] = field(default=(), compare=False, repr=False)


UNSTATED = Units()
