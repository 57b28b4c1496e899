"""What the strategies of one search know in common."""

import math
from dataclasses import dataclass, field
from typing import Any

Cost = Any  # An int or a Fraction, which are exact; a float only if it is infinite.


@dataclass
class Incumbent:
    """The best plan so far, and a proved lower bound on any plan's cost. Infinity means no plan."""

    cost: Cost = math.inf
    plan: Any = None
    bound: Cost = 0
    found_by: str | None = None
    proved_by: str | None = None
    reason: str | None = None
    warnings: dict[str, str] = field(default_factory=dict)  # By topic.

    @property
    def settled(self) -> bool:
        return bool(self.bound >= self.cost)

    def offer(self, plan: Any, cost: Cost, by: str | None) -> None:
        if cost < self.cost:
            self.cost, self.plan, self.found_by = cost, plan, by
            self.changed()

    def prove(self, bound: Cost, by: str | None, reason: str | None = None) -> None:
        """No plan costs less than the bound. With `math.inf`, there is no plan, for the reason given."""
        if bound > self.bound:
            self.bound, self.proved_by, self.reason = bound, by, reason
            self.changed()

    def changed(self) -> None:
        """A worker's incumbent passes the news on."""
