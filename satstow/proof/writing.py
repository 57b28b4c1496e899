"""Has CaDiCaL refute the formula for "a better plan than this, or any", and writes down its steps."""

from decimal import Decimal
from functools import partial
from pathlib import Path

from satstow.encodings.cnf import ClauseList
from satstow.exports.encoders import INEXACT, Scores, encode_problem, estimate_clauses, is_exact
from satstow.exports.manifest import Manifest, fingerprint
from satstow.exports.streams import write_compressed
from satstow.model.errors import InputError, SolverError
from satstow.model.options import Rules, Tuning
from satstow.model.outcome import Problem
from satstow.solvers.race.processes import within

FORMAT = "drat"
MOST_CLAUSES = 5_000_000


def write_proof(
    problem: Problem, rules: Rules, tuning: Tuning, optimum: Decimal | None, path: Path, deadline: float
) -> str | None:
    """Certify that there is no plan, or none better than the optimum. Returns why not, if no proof is written."""
    scores = Scores(problem, rules)
    if optimum is not None and not scores.ordered:
        return "optimality can be certified only where the objective is one number"
    if optimum is not None and scores.cost(optimum) == 0:
        return "no plan could be better, so there is nothing to refute"
    bound = None if optimum is None else scores.objective(scores.cost(optimum) - 1)
    try:
        steps = within(deadline, partial(_refute, problem, rules, tuning, bound))
    except InputError as error:
        return error.cause
    if steps is None:
        return "the time limit came first"
    manifest = Manifest(FORMAT, fingerprint(problem), rules, tuning, bound, None)
    with write_compressed(path) as stream:
        stream.write("".join(f"c {line}\n" for line in manifest.lines("proof")).encode())
        stream.write(steps)
    return None


def clauses_of(problem: Problem, rules: Rules, tuning: Tuning, bound: Decimal | None) -> ClauseList:
    """The very clauses of the DIMACS export. Proofs are written and checked on these, so they must admit every plan."""
    if not is_exact(problem, rules):
        raise InputError(INEXACT)
    if (estimate := estimate_clauses(problem, rules, tuning, bound)) > MOST_CLAUSES:
        raise InputError(f"the formula would have about {estimate:,} clauses; proofs go up to {MOST_CLAUSES:,}")
    formula = ClauseList()
    encode_problem(formula, problem, rules, tuning, bound)
    return formula


def _refute(problem: Problem, rules: Rules, tuning: Tuning, bound: Decimal | None) -> bytes:
    from pysat.solvers import Cadical195

    with Cadical195(with_proof=True) as solver:
        for clause in clauses_of(problem, rules, tuning, bound).stored:
            solver.add_clause(clause)
        if solver.solve():
            raise SolverError("the formula has a solution that the search had ruled out")
        steps = [step.strip() for step in solver.get_proof() or ()]
    # The solver may leave out the empty clause, or go on deleting after it.
    return "\n".join([*steps[: steps.index("0") if "0" in steps else None], "0\n"]).encode()
