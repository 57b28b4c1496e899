"""Rebuilds a proof's formula from the instance, and has dratify, which shares no code with any solver, replay it."""

import re
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from satstow.exports.manifest import Manifest, fingerprint, read_manifest
from satstow.exports.streams import read_lines
from satstow.model.errors import InputError, located
from satstow.model.numbers import show
from satstow.model.options import Rules, Weights, flag, rules_for
from satstow.model.outcome import Problem, Verdict, Violation
from satstow.proof.writing import FORMAT, clauses_of

_STEP = re.compile(rb"\s*(d\s+)?((?:-?[1-9]\d{0,8}\s+)*)0\s*")
_BETTER = {"length": "a length of {} or less", "value": "a value of {} or more", "decks": "{} decks or fewer"}


def check_proof(problem: Problem, path: Path, wanted: dict[str, Any]) -> Verdict:
    """The proof carries its rules. Any that are `wanted` must be the same."""
    with located(source=str(path)):
        with read_lines(path) as lines:
            manifest = read_manifest(lines, "proof")
        if manifest.format != FORMAT:
            raise InputError(f"is a proof of the kind {manifest.format[:20]!r}, which this satstow cannot check")
        fault = _mismatch(problem, manifest, wanted)
        if not fault:
            with read_lines(path) as lines:
                fault = _replay(problem, manifest, lines)
    return Verdict((Violation("proof", (), fault),)) if fault else Verdict((), proves=_statement(manifest))


def _mismatch(problem: Problem, manifest: Manifest, wanted: dict[str, Any]) -> str | None:
    if manifest.instance != fingerprint(problem):
        return "the proof is for another instance"
    for name, value in wanted.items():
        made_under = getattr(manifest.rules, name)
        if made_under == value:
            continue
        if made_under == getattr(Rules(), name):
            return f"the proof is for other rules: it was made without {_as_flag(name, value)}"
        return f"the proof is for other rules: it was made with {_as_flag(name, made_under)}"
    return None


def _replay(problem: Problem, manifest: Manifest, lines: Iterable[bytes]) -> str | None:
    import dratify

    steps, line_numbers = [], []
    for number, line in enumerate(lines, 1):
        if step := _STEP.fullmatch(line):
            steps.append(("d" if step[1] else "a", [dratify.from_dimacs(int(word)) for word in step[2].split()]))
            line_numbers.append(number)
        elif line.strip() and not line.startswith(b"c"):
            return f"line {number} is no DRAT step; the proof is cut off or damaged"
    if ("a", []) not in steps:
        return "the proof is cut off: it never reaches the empty clause"
    clauses = clauses_of(problem, rules_for(problem, manifest.rules), manifest.tuning, manifest.bound)
    formula = dratify.CNF(clauses.variables)
    for clause in clauses.stored:
        formula.add_dimacs(clause)
    try:
        result = dratify.check_proof(formula, steps)
    except ValueError:
        return "the proof names variables far beyond the formula's"
    return None if result.ok else f"the step on line {line_numbers[max(result.failed_step, 1) - 1]} does not follow"


def _statement(manifest: Manifest) -> str:
    """What the proof shows, with every rule that is not the default."""
    rules, default = asdict(manifest.rules), asdict(Rules())
    claim = "no plan exists"
    if manifest.bound is not None:
        name = manifest.rules.objective or ""
        claim = "no plan has " + _BETTER.get(name, name + " {} or less").format(show(manifest.bound))
    flags = [_as_flag(name, value) for name, value in rules.items() if value not in (default[name], "fit", "penalty")]
    return claim + (f", with {' '.join(flags)}" if flags else "")


def _as_flag(name: str, value: Any) -> str:
    if isinstance(value, bool):
        return flag(name if value else f"no_{name}")
    if isinstance(value, Weights):
        value = ",".join(f"{term}={weight}" for term, weight in value._asdict().items())
    return f"{flag(name)} {value}"
