"""Results as Markdown tables."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from statistics import median

from benchmarks.figures import FIGURES
from benchmarks.records import Record, disagreements, score, words
from satstow.report.words import counted

_HEADINGS = ("contender", "cases", "decided", "within 1 s", "plans", "best plans", "total s", "median s", "peak MB")


def report(records: list[Record], each_case: bool = False, figures: Sequence[str] = ()) -> str:
    """Tables for each time limit and number of cores, then every fault."""
    settings = defaultdict(list)
    for record in records:
        settings[record.time_limit, record.cores].append(record)
    blocks = []
    for (limit, cores), runs in sorted(settings.items()):
        samples = list(_samples(runs))
        for sample in samples:
            cases = counted(len({run.case for run in sample}), "case")
            scope = f", on the {cases} that each of these was given" * (len(samples) > 1)
            blocks += [f"Limit {limit:g} s, {counted(cores, 'core')}{scope}.", _summary(_taken(sample))]
            blocks += [_figures(sample, figures)] if figures else []
        blocks += [_cases(_taken(runs))] if each_case else []
    wrong = "\n".join(f"- {fault}" for fault in faults(records))
    return "\n\n".join([*blocks, wrong or "Every plan was verified, and no answer contradicts the data or another."])


def faults(records: list[Record]) -> Iterator[str]:
    for position, record in enumerate(records):
        for fault in (*record.faults, *disagreements(record, records[:position])):
            yield f"{record.case}: {record.contender}: {fault.splitlines()[-1]}"


def _samples(runs: list[Record]) -> Iterator[list[Record]]:
    """Totals compare only over the same cases. So each set of cases has a table, with all who were given that set."""
    given = defaultdict(set)
    for run in runs:
        given[run.contender].add(run.case)
    sets = dict.fromkeys(map(frozenset, [*given.values(), set.intersection(*given.values())]))
    for cases in sorted(filter(None, sets), key=len, reverse=True):
        yield [run for run in runs if run.case in cases and cases <= given[run.contender]]


def _taken(runs: list[Record]) -> list[Record]:
    return [run for run in runs if run.status != "skipped"]


def _figures(runs: list[Record], figures: Sequence[str]) -> str:
    rows = []
    for name in dict.fromkeys(run.contender for run in runs):
        own = [run for run in runs if run.contender == name]
        rows.append((name, len(own), *(FIGURES[figure](own, runs) for figure in figures)))
    return _table(("contender", "cases", *figures), rows)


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
