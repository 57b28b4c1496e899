"""Reads a plan for a problem: a result of `solve`, or any JSON object with `placements`."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from satstow.formats import json_text
from satstow.formats.fields import Fields, label, version
from satstow.formats.files import FilePath, decode_text, read_bytes
from satstow.formats.placements import bay_plan, deck_plan, placement_fields
from satstow.model.deck import DeckProblem
from satstow.model.errors import InputError, located
from satstow.model.numbers import any_decimal
from satstow.model.outcome import Plan, Problem

__all__ = ["PlanFile", "placement_fields", "read_plan"]


@dataclass(frozen=True)
class PlanFile:
    """A plan, with the objective that its author claims for it and that objective's name, where given."""

    plan: Plan
    objective: Decimal | None = None
    objective_name: str | None = None


def read_plan(source: FilePath | Mapping[str, Any], problem: Problem) -> PlanFile:
    if isinstance(source, Mapping):
        return _from_json(source, problem)
    with located(source=os.fspath(source)):
        text = decode_text(read_bytes(source))
        if not text.strip():
            raise InputError("the file is empty")
        return _from_json(json_text.loads(text), problem)


def _from_json(document: object, problem: Problem) -> PlanFile:
    # Other programs add fields of their own to a plan, so unknown keys pass.
    top = Fields({"placements": document} if isinstance(document, list) else document)
    top.get("version", version, 1)
    status = top.values.get("status")
    if status in ("infeasible", "unknown") and not top.values.get("placements"):
        raise InputError(f"this result holds no plan: its status is {status}")
    plan = deck_plan(top, problem) if isinstance(problem, DeckProblem) else bay_plan(top, problem)
    return PlanFile(plan, top.get("objective", any_decimal, None), top.get("objective_name", label, None))
