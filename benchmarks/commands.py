"""`python -m benchmarks.commands FOLDER` times whole commands: start-up, and a batch on one core and on two."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

INSTANCES = Path(__file__).parents[1] / "instances"
SATSTOW = ("-m", "satstow")


def seconds(repeats: int, *arguments: object) -> float:
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        done = subprocess.run([sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL, check=False)
        times.append(time.perf_counter() - started)
        assert done.returncode in (0, 1), arguments
    return median(times)


def main(data: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        deck, plan = INSTANCES / "deck.json", Path(folder, "plan.json")
        seconds(1, *SATSTOW, "solve", deck, "-o", plan)
        batch = (
            *SATSTOW,
            "solve",
            data / "slot/delgado",
            "--time-limit",
            20,
            "--again",
            "-o",
            Path(folder, "all.jsonl"),
        )
        commands = {
            "a bare interpreter": (11, "-c", "pass"),
            "`satstow --help`": (11, *SATSTOW, "--help"),
            "`satstow verify`, 14 items": (11, *SATSTOW, "verify", deck, plan),
            "`slot/delgado` as a batch, `--jobs 1`": (1, *batch, "--jobs", 1),
            "the same, `--jobs 2`": (1, *batch, "--jobs", 2),
        }
        print("| command | seconds |\n|---|---:|")
        for name, arguments in commands.items():
            print(f"| {name} | {seconds(*arguments):.3f} |", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
