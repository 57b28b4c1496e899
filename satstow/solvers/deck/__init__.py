"""Solves a deck problem: every objective becomes a series of yes-or-no questions, put to a portfolio of methods."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from functools import partial

from satstow.encodings.deck.interpolation import NO_DECIMALS, in_decimals
from satstow.encodings.deck.scaling import Scale
from satstow.model.deck import DeckProblem
from satstow.model.numbers import show
from satstow.model.options import Rules, Search, Tuning
from satstow.model.outcome import Outcome, Progress
from satstow.solvers.backends.sat import check_solver
from satstow.solvers.deck.centring import centred
from satstow.solvers.deck.material_parts import independent_parts, race_parts
from satstow.solvers.deck.portfolio import lanes, load_kernels
from satstow.solvers.deck.sheet_choice import on_cheapest_sheets
from satstow.solvers.race.incumbent import Incumbent
from satstow.solvers.race.lanes import race
from satstow.verifier import fixed_item_violations


def preload() -> None:
    load_kernels()


def solve(
    problem: DeckProblem,
    rules: Rules,
    tuning: Tuning,
    search: Search,
    deadline: float,
    progress: Callable[[Progress], None] | None = None,
) -> Outcome:
    started = time.monotonic()
    check_solver(search.solver)
    scale = Scale(problem, rules, turn_squares=not tuning.uses("squares"))
    if reason := _plainly_impossible(scale):
        return Outcome("infeasible", settled_by="inspection", reason=reason)
    incumbent = Incumbent()
    if not scale.items:
        incumbent.offer([], scale.packing.cost([]), "inspection")
        incumbent.prove(incumbent.cost, "inspection")

    def objective(cost: float) -> Decimal | None:
        return None if cost == math.inf else scale.objective(int(cost))

    def watch(incumbent: Incumbent) -> None:
        if progress:
            seconds = time.monotonic() - started
            progress(
                Progress(seconds, incumbent.cost < math.inf, objective(incumbent.cost), objective(incumbent.bound))
            )

    if parts := independent_parts(scale.packing):
        finish = race_parts(scale.packing, parts, partial(lanes, tuning=tuning, search=search), deadline, watch)
    else:
        finish = race([] if incumbent.settled else lanes(scale.packing, tuning, search), incumbent, deadline, watch)
    incumbent = finish.incumbent
    layout = incumbent.plan
    if layout is not None and scale.packing.by_type:
        layout = on_cheapest_sheets(scale.packing, layout)
    if layout is not None and not in_decimals(scale.packing, layout):
        return Outcome("unknown", bound=objective(incumbent.bound), reason=NO_DECIMALS)
    plan = None
    if layout is not None:
        until = 0 if finish.interrupted else deadline
        plan = centred(scale, layout, search.seed, until) if search.centring else scale.plan(layout)
    outcome = finish.outcome(started, plan, objective(incumbent.bound))
    if parts and outcome.settled_by:  # A method may have found one material's plan and proved another's bound.
        outcome = replace(outcome, settled_by=" + ".join(dict.fromkeys(outcome.settled_by.split(" + "))))
    return replace(outcome, status="feasible") if rules.objective == "fit" and outcome.plan else outcome


def _plainly_impossible(scale: Scale) -> str | None:
    for violation in fixed_item_violations(scale.problem, scale.rules):
        return f"the fixed items break a rule: {violation.message}"
    too_large = {p for p in set(scale.packing.pieces) if p.required and not scale.packing.fitting_shapes(p)}
    for item, piece in zip(scale.items, scale.packing.pieces):
        if piece in too_large:
            if not any(sheet.takes(piece.material) for sheet in scale.packing.sheets):
                return f"item {item.id} is of {item.material}, and no deck takes that material"
            place = "its zone" if item.zone else "the deck" if len(scale.problem.decks) == 1 else "every deck"
            if not item.zone and scale.packing.fitting_shapes(piece._replace(material=0)):
                place = f"every deck that takes {item.material}"
            how = " inside the margin" if scale.problem.margin else ""
            turned = piece._replace(shapes=(piece.shapes[0][::-1],))
            how += ", and may not turn" if scale.packing.fitting_shapes(turned) else ""
            return f"item {item.id} ({show(item.width)} x {show(item.length)}) is too large for {place}{how}"
    return None
