"""What runs in the caller's process, and how the lanes go on from there."""

import os
import subprocess
import sys
import time
from collections import defaultdict

import pytest

import satstow
from satstow import solvers
from satstow.model.errors import SolverError
from satstow.solvers import deck
from satstow.solvers.race import lanes
from satstow.solvers.race.incumbent import Incumbent
from satstow.solvers.race.notices import notify
from satstow.solvers.race.opening import end_opening
from satstow.solvers.race.turns import Paced
from tests.support.examples import CRATES


def race(strategy, opening, seconds=60, watch=None):
    return lanes.race([[Paced(strategy, opening=opening)]], Incumbent(), time.monotonic() + seconds, watch)


def ten_steps(incumbent):
    processes = []
    for _ in range(10):
        processes.append(os.getpid())
        yield 1.0
    incumbent.offer(processes, 0, "test")


def needs_a_solver(incumbent):
    notify("topic", "slow")
    end_opening()
    yield 0.0
    incumbent.offer(os.getpid(), 0, "test")


def interrupted(incumbent):
    incumbent.offer("plan", 5, "test")
    yield 0.0
    raise KeyboardInterrupt


def endless(incumbent):
    while True:
        yield 0.0


def broken(incumbent):
    yield 1 / 0


@pytest.mark.skipif(not lanes.FORKS, reason="only a forked lane inherits work")
def test_a_lane_goes_on_where_the_opening_stopped():
    assert [process == os.getpid() for process in race(ten_steps, 4).incumbent.plan] == [True] * 4 + [False] * 6


def test_a_lane_that_is_not_forked_starts_afresh(monkeypatch):
    monkeypatch.setattr(lanes, "FORKS", False)
    assert os.getpid() not in race(ten_steps, 4).incumbent.plan


def test_no_solver_runs_in_the_callers_process_and_no_warning_is_lost():
    incumbent = race(needs_a_solver, 1).incumbent
    assert incumbent.plan not in (None, os.getpid())
    assert incumbent.warnings == {"topic": "slow"}


def test_ctrl_c_keeps_the_plan_which_was_reported():
    seen = []
    finish = race(interrupted, 1, watch=lambda incumbent: seen.append(incumbent.cost))
    assert (finish.interrupted, finish.incumbent.plan, seen) == (True, "plan", [5])


def test_the_deadline_holds_and_a_failure_is_told():
    assert race(endless, 1, seconds=0.01).status == "unknown"
    with pytest.raises(SolverError, match="ZeroDivisionError"):
        race(broken, 1)


def test_a_trifle_needs_neither_a_process_nor_numba():
    code = (
        "import sys, satstow, satstow.solvers.race.lanes as lanes; lanes.Child = None\n"
        f"assert satstow.solve({CRATES!r}, jobs=1).status == 'feasible' and 'numba' not in sys.modules"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.parametrize(("searched", "limit", "loads"), [(0, 60, 0), (9, 1, 0), (9, 60, 1)])
def test_a_process_that_has_searched_long_loads_the_kernels(searched, limit, loads, monkeypatch):
    calls = []
    monkeypatch.setattr(solvers, "_seconds_searched", defaultdict(lambda: searched))
    monkeypatch.setattr(deck, "preload", lambda: calls.append(1))
    satstow.solve(CRATES, time_limit=limit)
    assert len(calls) == loads
