"""`python -m benchmarks.encoding` times DIMACS exports, each in a fresh process, and gives their peak memory."""

import multiprocessing
import random
import resource
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import satstow
import satstow.exports

ITEM_COUNTS = (50, 160)  # Clauses grow with the square of this: the second formula is ten times the first.


def measure(count: int) -> str:
    chance = random.Random(count)
    items = [{"width": chance.randint(3, 20), "length": chance.randint(3, 20)} for _ in range(count)]
    problem = satstow.read({"deck": {"width": 200, "length": 200}, "items": items})
    with tempfile.TemporaryDirectory() as folder:
        started = time.perf_counter()
        clauses = satstow.encode(problem, Path(folder, "deck.cnf")).constraints
        seconds = time.perf_counter() - started
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    return f"| {count} | {clauses:,} | {seconds:.2f} | {clauses / seconds / 1e6:.2f} | {megabytes} |"


if __name__ == "__main__":
    print("| items | clauses | seconds | million a second | peak MB |\n|---:|---:|---:|---:|---:|")
    for count in ITEM_COUNTS:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            print(pool.submit(measure, count).result())
