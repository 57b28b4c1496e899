"""PackingSolver's `rectangle` solver, in anytime mode. Its wheel needs Python 3.12, so it has a process of its own."""

import json
import math
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from functools import cache, partial
from pathlib import Path
from typing import Any

from benchmarks.peers.grid import Grid, Piece
from benchmarks.task import Answer, Task, Unsupported
from satstow.model.deck import Deck, DeckPlacement, DeckPlan, DeckProblem, Numbering
from satstow.model.numbers import EXACT, common_unit, steps
from satstow.solvers.race.processes import die_with_parent

VARIABLE = "PACKINGSOLVER_PYTHON"
_OBJECTIVES = {
    "fit": "Feasibility",
    "value": "Knapsack",
    "decks": "BinPacking",
    "cost": "VariableSizedBinPacking",
    "length": "OpenDimensionY",
}


def missing() -> str | None:
    """Why PackingSolver cannot run, if it cannot."""
    try:
        subprocess.run([_interpreter(), "-c", "import packingsolver.rectangle"], capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return f"{_interpreter()} cannot import packingsolver; set {VARIABLE} to an interpreter that can"
    return None


def prepare(task: Task) -> None:
    _process()


def solve(task: Task, **parameters: bool) -> Answer:
    """Without `parameters`, it chooses its own algorithms."""
    deadline = time.monotonic() + task.time_limit
    translation = _Translation(task)
    question = translation.question() | {"parameters": parameters}
    return translation.answer(_ask(question | {"seconds": max(deadline - time.monotonic(), 0.001)}))


class _Translation:
    """Sizes, values and costs go as whole numbers, so that its floating-point bounds can be rounded."""

    def __init__(self, task: Task) -> None:
        self.grid, self.objective = Grid(task), task.rules.objective or ""
        self.problem: DeckProblem = self.grid.problem
        if any(rule.distance for rule in self.problem.separation):
            raise Unsupported("PackingSolver has no separation by class")
        self.types = self.grid.alike(lambda item: (item.weight, self.objective == "value" and item.worth))
        self.numbering = numbering = Numbering(self.problem.decks, self.objective)
        self.numbers = [numbering.numbers(index, len(self.grid.pieces)) for index in range(len(self.problem.decks))]
        # BinPacking takes its bins in the order given, so a choice among decks is asked as a cost of 1 each.
        self.choice = self.objective == "decks" and len(self.problem.decks) > 1
        self.unit = {
            "value": common_unit(item.worth for item in self.problem.items),
            "cost": common_unit(deck.price for deck in self.problem.decks),
            "length": self.grid.unit,
        }.get(self.objective, Decimal(1))

    def question(self) -> dict[str, Any]:
        return {
            "objective": _OBJECTIVES["cost" if self.choice else self.objective],
            "bins": [self._bin_type(deck, len(own)) for deck, own in zip(self.problem.decks, self.numbers)],
            "items": [self._item_type(pieces) for pieces in self.types],
        }

    def answer(self, reply: dict[str, Any]) -> Answer:
        """Optimal only where the plan meets the bound. Without `full`, its solution is a part of a plan."""
        if reply["infeasible"]:
            return Answer("unknown" if self.grid.rounded else "infeasible")
        placements, bound = tuple(self._placements(reply["bins"])), self._bound(reply["bound"])
        placed = {p.id for p in placements}
        left = [item for item in self.problem.items if item.id not in placed]
        if any(item.required for item in left) if self.objective == "value" else not reply["full"]:
            return Answer("unknown", bound=bound, placed=len(placed))
        plan = DeckPlan(placements, tuple(item.id for item in left))
        return Answer("optimal" if bound is not None and bound == self._figure(plan) else "feasible", plan, bound)

    def _bin_type(self, deck: Deck, copies: int) -> dict[str, Any]:
        whole = partial(steps, unit=self.grid.unit)
        defects = [[whole(size) for size in (a.x, a.y, a.width, a.length)] for a in deck.blocked]
        if self.objective == "length" or deck.length is None:
            length = max((y + h for _, y, _, h in defects), default=0) + sum(max(p.sizes[0]) for p in self.grid.pieces)
        else:
            length = whole(deck.length)
        return {
            "x": whole(deck.width),
            "y": length,
            "defects": defects,
            "copies": copies,
            "cost": steps(deck.price, self.unit) if self.objective == "cost" else 1 if self.choice else None,
            "maximum_weight": None if deck.max_weight is None else float(deck.max_weight),
        }

    def _item_type(self, pieces: list[Piece]) -> dict[str, Any]:
        first = pieces[0]
        (x, y), oriented = first.sizes[0], len(first.sizes) == 1
        fields = {"x": x, "y": y, "oriented": oriented, "copies": len(pieces), "weight": float(first.item.weight)}
        if self.objective == "value":
            fields |= {"profit": steps(first.item.worth, self.unit), "copies_min": len(pieces) * first.item.required}
        return fields

    def _placements(self, bins: list[Any]) -> Iterator[DeckPlacement]:
        waiting = [iter(pieces) for pieces in self.types]
        numbers = [iter(own) for own in self.numbers]
        for bin_type, copies, items in bins:
            for _ in range(copies):
                number = next(numbers[bin_type])
                for item_type, x, y, turned in items:
                    w, h = self.types[item_type][0].sizes[0]
                    spot = self.grid.placement(next(waiting[item_type]), x, y, (h, w) if turned else (w, h))
                    yield replace(spot, deck=number)

    def _bound(self, figure: float | None) -> Decimal | None:
        if figure is None or self.grid.rounded:
            return None
        whole = math.floor(figure + 1e-6) if self.objective == "value" else math.ceil(figure - 1e-6)
        return EXACT.multiply(self.unit, whole)

    def _figure(self, plan: DeckPlan) -> Decimal:
        if self.objective == "length":
            return max(p.y + p.length for p in plan.placements)
        if self.objective == "value":
            left = set(plan.unplaced or ())
            return sum((item.worth for item in self.problem.items if item.id not in left), Decimal(0))
        used = {p.deck or 1 for p in plan.placements}
        if self.objective == "cost":
            return sum((self.numbering.deck(number).price for number in used), Decimal(0))
        return Decimal(len(used))


def _interpreter() -> str:
    return os.environ.get(VARIABLE) or sys.executable


@cache
def _process() -> Any:
    process = subprocess.Popen(
        [_interpreter(), str(Path(__file__).with_name("packingsolver_process.py"))],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=partial(die_with_parent, os.getpid()),
    )
    process.stdout.readline()
    return process


def _ask(question: dict[str, Any]) -> Any:
    process = _process()
    print(json.dumps(question), file=process.stdin, flush=True)
    if reply := process.stdout.readline():
        return json.loads(reply)
    _process.cache_clear()
    _process()
    raise RuntimeError(f"PackingSolver ended with status {process.wait()}")
