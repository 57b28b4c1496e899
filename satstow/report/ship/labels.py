"""What a ship's places and figures are called. Every label in the report comes from here."""

from decimal import Decimal
from fractions import Fraction

from satstow.model.ship import Ship, ShipContainer
from satstow.model.vessel import Vessel

LEFT_OUT = "left ashore"
HIGH_CUBE = Decimal("2.75")
CAVEAT = (
    "This is a planning model, with no free surfaces, lashing, wind or line of sight. "
    "It does not replace the ship's approved loading computer."
)


def bay_label(vessel: Vessel, bay: int) -> str:
    return str(bay)


def stack_label(vessel: Vessel, stack: int) -> str:
    return str(stack)


def tier_label(vessel: Vessel, tier: int) -> str:
    return str(tier)


def port_mark(port: int) -> str:
    """What stands in a cell, so that a print in black and white still tells the port. This port is 0."""
    return str(port - 1)


def port_words(ship: Ship, port: int) -> str:
    return ship.port_name(port) if ship.ports else f"port {ship.port_name(port)}"


def figure(number: Fraction | Decimal | float, places: int = 0) -> str:
    return f"{Decimal(round(Fraction(number) * 10**places)).scaleb(-places):,f}"


def size_words(container: ShipContainer) -> str:
    return f"{container.length}'" + " high cube" * (container.height > HIGH_CUBE) + " reefer" * container.reefer
