"""Why a problem has no plan."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from satstow.model.outcome import Status

VERSION = 1


@dataclass(frozen=True)
class Fix:
    """A change after which a plan was found. `smallest` says that no lesser change of its kind would do."""

    kind: str
    message: str
    items: tuple[str, ...] = ()
    amount: Decimal | None = None
    smallest: bool = False


@dataclass(frozen=True)
class Explanation:
    """`items` cannot all go under `rules`. If `minimal`, there is a plan without any one of those items or rules."""

    status: Status
    source: str = ""
    items: tuple[str, ...] = ()
    descriptions: tuple[str, ...] = ()
    rules: tuple[str, ...] = ()
    minimal: bool = False
    fixes: tuple[Fix, ...] = ()
    reason: str | None = None
    seconds: float = 0.0

    def to_dict(self) -> dict[str, Any]:
        """The fields of `explain --json`."""
        return {
            "version": VERSION,
            "source": self.source or None,
            "status": self.status,
            "reason": self.reason,
            "items": list(self.items),
            "rules": list(self.rules),
            "minimal": self.minimal,
            "fixes": [vars(fix) | {"items": list(fix.items)} for fix in self.fixes],
            "seconds": round(self.seconds, 3),
        }

    def summary(self) -> str:
        head = f"{self.source + ': ' if self.source else ''}{self.status}"
        if self.status != "infeasible":
            why = "the limit came before a plan or a proof" if self.status == "unknown" else "there is a plan"
            return f"{head}: {why}, so there is nothing to explain"
        lines = [f"{head}: {self.reason}" if self.reason else head]
        lines += _section("These cannot all go:", self._like_items_together())
        lines += _section("Under these rules:", self.rules)
        if not self.minimal:
            lines += ["", "The limit came first, so this set may not be minimal."]
        elif self.items or self.rules:
            lines += ["", "Take away any one of these items or rules, and the conflict is gone."]
        fixes = [fix.message + (" (no less will do)" if fix.smallest else "") for fix in self.fixes]
        return "\n".join(lines + _section("Any one of these changes gives a plan for the whole load:", fixes))

    def _like_items_together(self) -> list[str]:
        """Descriptions, each `noun id (traits)`, with one line for all those that differ only in the id."""
        alike: dict[tuple[str, str], list[str]] = {}
        for name, description in zip(self.items, self.descriptions):
            noun, _, rest = description.partition(" ")
            alike.setdefault((noun, rest.removeprefix(name)), []).append(name)
        return [
            f"{noun}{'s' if len(names) > 1 else ''} {', '.join(names)}{traits}"
            for (noun, traits), names in alike.items()
        ]


def _section(title: str, entries: Sequence[str]) -> list[str]:
    return ["", title, *(f"  {entry}" for entry in entries)] if entries else []
