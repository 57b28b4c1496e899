"""`python -m benchmarks.cactus OUTPUT.svg RESULTS.jsonl...` draws the cases decided against time."""

import sys
from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure

from benchmarks import records

_LOOKS = {"satstow": ("#0072B2", "-"), "satstow-sat": ("#009E73", "-."), "cpsat": ("#D55E00", "--")}


def draw(output: Path, results: list[Path]) -> None:
    figure = Figure((3.1 * len(results), 3.1), layout="constrained")
    for axes, path in zip(figure.subplots(1, len(results), squeeze=False)[0], results):
        runs = [run for run in records.load(path) if run.status != "skipped"]
        limit = max(run.time_limit for run in runs)
        for name in dict.fromkeys(run.contender for run in runs):
            times = sorted(run.seconds for run in runs if run.contender == name and run.decided)
            colour, dashes = _LOOKS.get(name, ("#666666", ":"))
            counts = [0, *range(1, len(times) + 1), len(times)]
            axes.step([1e-3, *times, limit], counts, where="post", label=name, color=colour, linestyle=dashes)
        cases = len({run.case for run in runs})
        axes.set(title=path.stem, xscale="log", xlim=(5e-3, limit), ylim=(0, cases + 1), xlabel="seconds")
        axes.set_ylabel(f"cases decided, of {cases}")
        axes.legend(loc="lower right", fontsize="small")
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "cactus"}):
        figure.savefig(output, metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    draw(Path(sys.argv[1]), [Path(name) for name in sys.argv[2:]])
