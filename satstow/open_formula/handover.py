"""An open formula in other solvers' terms, and their models in ours. Every variable keeps its number."""

import hashlib
import operator
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from satstow.encodings.formula import Term, normalised
from satstow.encodings.literals.named import OpenClauses
from satstow.exports import Statistics, dialect_of
from satstow.exports.manifest import OPEN_FORMULA
from satstow.exports.streams import read_lines, scratch_files, write_compressed
from satstow.model.errors import InputError, located, quoted


def to_pysat(formula: OpenClauses, penalties: list[Term]) -> Any:
    from pysat.formula import CNF, WCNF

    hard, (soft, _) = [list(clause) for clause in formula.stored + formula.users], normalised(penalties)
    if soft:
        made = WCNF()
        made.hard, made.soft, made.wght = hard, [[-literal] for _, literal in soft], [weight for weight, _ in soft]
        made.topw = sum(made.wght) + 1
    else:
        made = CNF()
        made.clauses = hard
    made.nv = formula.variables
    return made


def to_z3(formula: OpenClauses, penalties: list[Term]) -> Any:
    """As text, which Z3 reads far faster than Python builds terms."""
    import z3

    def spelt(literal: int) -> str:
        return f"v{literal}" if literal > 0 else f"(not v{-literal})"

    text = [f"(declare-const v{number} Bool)" for number in range(1, formula.variables + 1)]
    text += [f"(assert (or {' '.join(map(spelt, clause))}))" for clause in formula.stored + formula.users]
    text += [f"(assert-soft {spelt(-literal)} :weight {weight})" for weight, literal in normalised(penalties)[0]]
    optimiser = z3.Optimize()
    optimiser.from_string("".join(text))
    return optimiser


def save(formula: OpenClauses, penalties: list[Term], path: Path, format: str, max_clauses: int) -> Statistics:
    writer = dialect_of(format).formula
    with write_compressed(path) as stream, scratch_files(path) as scratch:
        file = writer(scratch, max_clauses)
        file.family("open formula")
        formula.copy_to(file)
        file.penalise(penalties)
        digest = hashlib.sha256(f"{formula.variables} {file.constraints_by_family.total()}".encode()).hexdigest()
        file.write(stream, [OPEN_FORMULA, f"checksum {digest}"])
    variables, constraints = file.variables_by_family, file.constraints_by_family
    return Statistics(file.variables, constraints.total(), dict(+variables), dict(+constraints))


def true_in_output(path: Path, format: str) -> frozenset[int]:
    with located(source=str(path)), read_lines(path) as lines:
        answer = dialect_of(format).read_answer(lines)
        if not answer.has_values:
            raise InputError(f"holds no model: the solver's answer is {answer.status}")
    return frozenset(variable for variable, value in answer.values.items() if value)


def true_in(model: Any) -> frozenset[int]:
    """The variables that a list of literals or a Z3 model sets."""
    if hasattr(model, "decls"):
        import z3

        named = ((re.fullmatch(r"v(\d+)", each.name()), each) for each in model.decls())
        return frozenset(int(match[1]) for match, each in named if match and z3.is_true(model[each]))
    if not isinstance(model, Iterable):
        raise InputError(f"expected a list of integers or a Z3 model, got {quoted(model)}")
    literals = {integer(literal, "a model's literal") for literal in model} - {0}
    for literal in literals:
        if -literal in literals:
            raise InputError(f"the model has both {literal} and {-literal}")
    return frozenset(literal for literal in literals if literal > 0)


def integer(value: Any, what: str) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputError(f"{what} must be an integer, got {type(value).__name__} {quoted(value)}")
    return operator.index(value)
