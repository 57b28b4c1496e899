"""Reads a plan for a problem: a result of `solve`, any JSON object with `placements`, or another program's form."""

import os
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from satstow.formats import KINDS, edi, json_text, other_plans
from satstow.formats.fields import Fields, label, version
from satstow.formats.files import FilePath, decode_text, is_workbook, read_bytes
from satstow.formats.placements import placement_fields
from satstow.formats.units import read_units
from satstow.model.errors import InputError, located
from satstow.model.numbers import any_decimal
from satstow.model.outcome import Plan, Problem
from satstow.model.units import UNSTATED, Units

__all__ = ["PlanFile", "parse_plan", "placement_fields", "read_plan"]

_JSON = re.compile(r'\s*(\[|\{\s*["}])')
_FORMS = "JSON, a BAPLIE, a table, Left/Right/Bottom/Top arrays, 'Container 0: x = ...' lines or a C(j,k,i) listing"


@dataclass(frozen=True)
class PlanFile:
    """A plan, with the objective that its author claims for it and that objective's name, where given.

    A form that has no room for ballast comes with the problem `without_tanks`, which is all that it can be held to.
    `units` are those that the file is written in; the plan is in the problem's.
    """

    plan: Plan
    objective: Decimal | None = None
    objective_name: str | None = None
    without_tanks: Problem | None = None
    units: Units = UNSTATED


def read_plan(
    source: FilePath | Mapping[str, Any] | list[Any], problem: Problem, encoding: str | None = None
) -> PlanFile:
    if isinstance(source, Mapping | list):
        return _from_json(source, problem)
    with located(source=os.fspath(source)):
        return parse_plan(read_bytes(source), problem, encoding)


def parse_plan(data: bytes, problem: Problem, encoding: str | None = None) -> PlanFile:
    if edi.recognises(data):
        from satstow.formats.ship import audit, departure

        ship = KINDS.of(problem).for_baplie(problem)
        plan = departure.plan_in(edi.read(data, encoding), ship)
        return PlanFile(plan, without_tanks=audit.with_unknown_ballast(ship))
    if is_workbook(data):
        if (rows := _rows_in(data, None, problem)) is None:
            raise InputError("no sheet has the columns id, x and y, or id, stack and tier")
        return _from_json(rows, problem)
    text = decode_text(data, encoding)
    if not text.strip():
        raise InputError("the file is empty")
    if _JSON.match(text):
        return _from_json(json_text.loads(text), problem)
    document = _rows_in(data, encoding, problem) or other_plans.from_text(text, problem)
    if document is None and text.lstrip().startswith(("{", "[", "//")):
        json_text.loads(text)
    if document is None:
        raise InputError(f"the plan's form is not recognised; expected {_FORMS}")
    return _from_json(document, problem)


def _rows_in(data: bytes, encoding: str | None, problem: Problem) -> Any:
    from satstow.formats.tables.grids import readings
    from satstow.formats.tables.plans import read_rows  # It brings in the list reader.

    return read_rows(readings(data, encoding), problem)


def _from_json(document: object, problem: Problem) -> PlanFile:
    document = other_plans.from_json(document, problem)
    # Other programs add fields of their own to a plan, so unknown keys pass.
    top = Fields({"placements": document} if isinstance(document, list) else document)
    top.get("version", version, 1)
    status = top.values.get("status")
    if status in ("infeasible", "unknown") and not top.values.get("placements"):
        raise InputError(f"this result holds no plan: its status is {status}")
    units = read_units(top) if isinstance(stated := top.values.get("units"), Mapping) else UNSTATED
    objective, name = top.get("objective", any_decimal, None), top.get("objective_name", label, None)
    plan, objective = KINDS.of(problem).plan_and_claim(top, problem, units, objective, name)
    written_in = stated if isinstance(stated, Units) else units
    return PlanFile(_as_spelt(plan, [each.id for each in problem.cargo]), objective, name, units=written_in)


def _as_spelt(plan: Plan, ids: list[str]) -> Plan:
    """A spreadsheet changes an id's blanks, so an unknown id stands for the one that differs from it only so."""
    known = set(ids)
    if known.issuperset(placement.id for placement in plan.placements) and known.issuperset(plan.unplaced or ()):
        return plan
    from satstow.formats.tables.cells import plain

    alike = Counter(map(plain, ids))
    spellings = {plain(name): name for name in ids if alike[plain(name)] == 1}

    def spelt(name: str) -> str:
        return name if name in known else spellings.get(plain(name), name)

    placements: Any = tuple(replace(placement, id=spelt(placement.id)) for placement in plan.placements)
    return replace(plan, placements=placements, unplaced=plan.unplaced and tuple(map(spelt, plan.unplaced)))
