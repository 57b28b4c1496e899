"""Results on disk, one JSON line each, and the check of one answer against another."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass
from decimal import Decimal
from pathlib import Path


@dataclass(frozen=True)
class Claim:
    """What someone says of a case. `objective` belongs to a plan; `bound` holds for plans with as many ashore."""

    status: str
    objective: str | None = None
    bound: str | None = None
    ashore: int = 0

    @property
    def has_plan(self) -> bool:
        return self.status in ("optimal", "feasible")


@dataclass(frozen=True, kw_only=True)
class Record(Claim):
    """One run. Besides satstow's four, the status may be `skipped`, or `failed` with its cause in `faults`.

    `reference` is the figure from the data that the objective is measured against.
    """

    case: str
    contender: str
    objective_name: str
    time_limit: float
    cores: int
    seconds: float
    megabytes: int
    settled_by: str | None = None
    placed: int | None = None
    seconds_to_best: float | None = None
    seconds_to_first: float | None = None
    faults: tuple[str, ...] = ()
    commit: str = ""
    reference: str | None = None

    @property
    def decided(self) -> bool:
        return self.status in ("optimal", "infeasible") or (self.has_plan and self.objective_name == "fit")


def append(path: Path, record: Record) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    torn = path.exists() and path.read_bytes()[-1:] not in (b"", b"\n")
    with path.open("a") as file:
        file.write("\n" * torn + json.dumps(asdict(record)) + "\n")


def load(path: Path) -> list[Record]:
    """The latest run of each case, contender and setting. A line torn by an interruption is passed over."""
    latest = {}
    for line in path.read_text().splitlines() if path.exists() else ():
        try:
            fields = json.loads(line)
        except ValueError:
            continue
        record = Record(**fields | {"faults": tuple(fields["faults"])})
        latest[record.case, record.contender, record.time_limit, record.cores] = record
    return list(latest.values())


def score(claim: Claim, objective_name: str) -> tuple[int, Decimal]:
    """Of a claim with a plan. Less is better."""
    return claim.ashore, _sign(objective_name) * Decimal(claim.objective or 0)


def contradicts(first: Claim, second: Claim, objective_name: str) -> bool:
    return _refutes(first, second, objective_name) or _refutes(second, first, objective_name)


def disagreements(record: Record, others: Iterable[Record]) -> Iterator[str]:
    for other in others:
        if other.case == record.case and contradicts(record, other, record.objective_name):
            yield f"says {words(record)}, but {other.contender} says {words(other)}"


def words(claim: Claim) -> str:
    parts = [claim.status, claim.objective, f"with {claim.ashore} ashore" if claim.ashore else None]
    return " ".join(
        filter(None, [*parts, f"(bound {claim.bound})" if claim.bound not in (None, claim.objective) else None])
    )


def _refutes(plan: Claim, proof: Claim, objective_name: str) -> bool:
    if not plan.has_plan:
        return False
    if proof.status == "infeasible":
        return True
    if plan.objective is None:
        return False
    if proof.status == "optimal" and score(plan, objective_name) < score(proof, objective_name):
        return True
    if proof.bound is None or plan.ashore != proof.ashore:
        return False
    return score(plan, objective_name)[1] < _sign(objective_name) * Decimal(proof.bound)


def _sign(objective_name: str) -> int:
    return -1 if objective_name == "value" else 1
