"""Results as Markdown tables."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from statistics import median

from benchmarks.records import Record, disagreements, score, words

_HEADINGS = ("contender", "cases", "decided", "within 1 s", "plans", "best plans", "total s", "median s", "peak MB")


def report(records: list[Record], each_case: bool = False) -> str:
    """A table for each time limit and number of cores, then every fault."""
    settings = defaultdict(list)
    for record in records:
        if record.status != "skipped":
            settings[record.time_limit, record.cores].append(record)
    blocks = []
    for (limit, cores), runs in sorted(settings.items()):
        blocks += [f"Limit {limit:g} s, {cores} core{'s' * (cores > 1)}.", _summary(runs)]
        blocks += [_cases(runs)] if each_case else []
    wrong = "\n".join(f"- {fault}" for fault in faults(records))
    return "\n\n".join([*blocks, wrong or "Every plan was verified, and no answer contradicts the data or another."])


def faults(records: list[Record]) -> Iterator[str]:
    for position, record in enumerate(records):
        for fault in (*record.faults, *disagreements(record, records[:position])):
            yield f"{record.case}: {record.contender}: {fault.splitlines()[-1]}"


def _summary(runs: list[Record]) -> str:
    """A best plan is one that no contender bettered. Times are as measured, so a time-out counts as its limit."""
    scores = defaultdict(list)
    for run in runs:
        if run.has_plan:
            scores[run.case].append(score(run, run.objective_name))
    rows = []
    for name in dict.fromkeys(run.contender for run in runs):
        own = [run for run in runs if run.contender == name]
        decided = [run for run in own if run.decided and not run.faults]
        plans = [run for run in own if run.has_plan]
        best = sum(score(run, run.objective_name) == min(scores[run.case]) for run in plans)
        seconds = [run.seconds for run in own]
        counts = (len(own), len(decided), sum(run.seconds <= 1 for run in decided), len(plans), best)
        rows.append((name, *counts, f"{sum(seconds):.2f}", f"{median(seconds):.3f}", max(r.megabytes for r in own)))
    return _table(_HEADINGS, rows)


def _cases(runs: list[Record]) -> str:
    names = list(dict.fromkeys(run.contender for run in runs))
    cells: dict[str, dict[str, str]] = defaultdict(dict)
    for run in runs:
        placed = "" if run.placed is None else f", {run.placed} placed"
        found = "" if run.seconds_to_best is None else f" (plan at {run.seconds_to_best:.2f} s)"
        cells[run.case][run.contender] = f"{words(run)}{placed}, {run.seconds:.2f} s{found}"
    return _table(("case", *names), [(case, *(row.get(name, "") for name in names)) for case, row in cells.items()])


def _table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [headings, ["---", *["---:"] * (len(headings) - 1)], *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)
