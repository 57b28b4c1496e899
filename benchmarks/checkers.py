"""`python -m benchmarks.checkers FOLDER` certifies each infeasible Clautiaux case, and times other checkers too."""

import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import dratify

import satstow
from benchmarks.suites import clautiaux
from satstow.solvers.race.processes import within

PATIENCE = 20  # Seconds. A checker that needs more for one proof is dropped.


def by_dratify(engine: str, formula: Path, proof: Path) -> bool:
    if engine == "native":
        import cdclkit  # noqa: F401 (importing it registers the compiled checker, in this child process only)
    return dratify.check_proof(dratify.parse_dimacs(formula.read_text()), proof.read_text(), engine=engine).ok


def by_drup(formula: Path, proof: Path) -> bool:
    import drup

    def bare(path: Path) -> str:
        """It takes neither comments nor deletions."""
        return "".join(line for line in path.read_text().splitlines(keepends=True) if line[0] not in "cd")

    return drup.check_proof_from_strings(bare(formula), bare(proof)).outcome == drup.Outcome.VALID


def main(data: Path) -> None:
    checkers = {"dratify": partial(by_dratify, "python")}
    checkers |= {"dratify, compiled": partial(by_dratify, "native")} if find_spec("cdclkit") else {}
    checkers |= {"drup": by_drup} if find_spec("drup") else {}
    seconds, accepted, slowest = Counter(), Counter(), Counter()

    def timed(name: str, work: Callable[..., object], *arguments: object) -> None:
        started = time.perf_counter()
        accepted[name] += bool(work(*arguments))
        seconds[name] += (spent := time.perf_counter() - started)
        slowest[name] = max(slowest[name], spent)

    with tempfile.TemporaryDirectory() as folder:
        formula, proof = Path(folder, "deck.cnf"), Path(folder, "deck.drat")
        for case in (case for case in clautiaux(data) if case.known.status == "infeasible"):
            timed("solve --proof", lambda path: satstow.solve(path, rotation=False, proof=proof).proof, case.instance)
            timed("verify --proof", lambda path: satstow.verify(path, proof=proof).valid, case.instance)
            satstow.encode(case.instance, formula, rotation=False)
            for name, checker in checkers.items():
                if slowest[name] < PATIENCE:
                    timed(name, within, time.monotonic() + PATIENCE, partial(checker, formula, proof))
    print("| step | succeeded | total s | slowest s |\n|---|---:|---:|---:|")
    for name in seconds:
        print(f"| {name} | {accepted[name]} | {seconds[name]:.1f} | {slowest[name]:.2f} |")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
