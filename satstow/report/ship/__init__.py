"""A whole ship for people."""

from collections.abc import Mapping
from typing import Any

from satstow.model.options import Rules
from satstow.model.ship import Ship, ShipPlan
from satstow.report.ship.departure import Departure
from satstow.report.ship.text import ship_lines

LEFT_OUT = "left ashore"
MOST_NAMED = 15


def plan_lines(problem: Ship, plan: ShipPlan, rules: Rules, terms: Mapping[str, Any]) -> list[str]:
    return ship_lines(Departure(problem, plan, rules), terms)
