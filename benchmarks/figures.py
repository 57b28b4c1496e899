"""The figures by which a suite is judged. Each is taken from one contender's runs, beside everyone's."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from statistics import mean, median

from benchmarks.records import Claim, Record, score

Runs = Sequence[Record]


def _reached(own: Runs, _: Runs) -> str:
    """A plan may better the best known, where that is not proved."""
    known = [run for run in own if run.reference]
    good = (
        score(run, run.objective_name) <= score(Claim("feasible", run.reference), run.objective_name)
        for run in _plans(known)
    )
    return f"{sum(good)} of {len(known)}"


def _sum_of_decks(own: Runs, _: Runs) -> str:
    counted = [run for run in own if run.objective_name == "decks"]
    return _of_plans(str(sum(int(run.objective or 0) for run in _plans(counted))), counted)


def _fewer_than_packingsolver(own: Runs, everyone: Runs) -> str:
    theirs = {run.case: run for run in _plans(everyone) if run.contender == "packingsolver" and run.objective}
    if not theirs or own[0].contender == "packingsolver":
        return ""
    fewer = (score(run, "decks") < score(theirs[run.case], "decks") for run in _plans(own) if run.case in theirs)
    return f"{sum(fewer)} of {len(theirs)}"


def _gaps(own: Runs, everyone: Runs) -> str:
    bounds = {run.case: run.bound for run in everyone if run.contender == "satstow" and Decimal(run.bound or 0)}
    runs = sorted((run for run in own if run.case in bounds), key=lambda run: run.case)
    return ", ".join(f"{r.case} {_excess(r, bounds[r.case]):.2%}" for r in _plans(runs))


def _mean_excess(own: Runs, _: Runs) -> str:
    excesses = [_excess(run, run.reference) for run in _plans(own) if run.reference]
    return _of_plans(f"{mean(excesses):.2%}" if excesses else "", own)


def _fitted(own: Runs, _: Runs) -> str:
    asked = [run for run in own if run.objective_name == "fit"]
    return f"{len(_plans(asked))} of {len(asked)}"


def _excess(run: Record, base: str | None) -> Decimal:
    return Decimal(run.objective or 0) / Decimal(base or 1) - 1


def _plans(runs: Runs) -> list[Record]:
    return [run for run in runs if run.has_plan and not run.faults]


def _of_plans(figure: str, runs: Runs) -> str:
    """A case without a plan must not flatter a sum or a mean."""
    lacking = len(runs) - len(_plans(runs))
    return f"{figure} (no plan for {lacking})".strip() if lacking else figure


def _median_seconds(own: Runs, _: Runs) -> str:
    seconds = [run.seconds for run in own if run.status != "skipped"]
    return f"{median(seconds):.3f}" if seconds else ""


FIGURES: dict[str, Callable[[Runs, Runs], object]] = {
    "best known reached": _reached,
    "proved": lambda own, _: sum(run.status == "optimal" for run in _plans(own)),
    "decided": lambda own, _: sum(run.decided and not run.faults for run in own),
    "sum of decks": _sum_of_decks,
    "fewer decks than PackingSolver": _fewer_than_packingsolver,
    "gap to satstow's bound": _gaps,
    "fit": _fitted,
    "mean excess over the side": _mean_excess,
    "median s": _median_seconds,
}
