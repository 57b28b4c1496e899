"""Runs strategies in child processes, the only way to hold a deadline against a solver that cannot be interrupted.

What the opening settles needs none. Forked lanes go on from where it stopped; spawned ones keep its plan and bound.
"""

import math
import time
import traceback
from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import dataclass
from decimal import Decimal
from multiprocessing.connection import wait
from typing import Any

from satstow.model.errors import SolverError
from satstow.model.outcome import Outcome, Plan, Status
from satstow.solvers.race import notices
from satstow.solvers.race.incumbent import Incumbent
from satstow.solvers.race.opening import end_opening, is_open
from satstow.solvers.race.processes import FORKS, Child, Pipe, ProcessDied
from satstow.solvers.race.turns import Paced, Strategy, Turn, begin, go_on, open_turns

Lane = Sequence[Strategy]

_PROMPT_SECONDS = 1.0  # A search that is settled so soon was not slowed to speak of.


@dataclass
class Finish:
    """The incumbent when the race ended. `found_at` is the `time.monotonic()` of its best plan."""

    incumbent: Incumbent
    found_at: float | None = None
    interrupted: bool = False

    @property
    def status(self) -> Status:
        if self.incumbent.cost == math.inf:
            return "infeasible" if self.incumbent.settled else "unknown"
        return "optimal" if self.incumbent.settled else "feasible"

    @property
    def settled_by(self) -> str | None:
        """What found the plan and what proved the bound, as far as they matter to the status."""
        names = (self.incumbent.found_by, self.incumbent.proved_by if self.incumbent.settled else None)
        return " + ".join(dict.fromkeys(name for name in names if name)) or None

    def outcome(self, started: float, plan: Plan | None, bound: Decimal | None, method: str | None = None) -> Outcome:
        """`plan` and `bound` are the incumbent's, in the problem's own terms. `started` is a `time.monotonic()`."""
        prompt = self.incumbent.settled and time.monotonic() - started < _PROMPT_SECONDS
        return Outcome(
            self.status,
            plan,
            bound,
            self.settled_by,
            self.incumbent.reason if self.status == "infeasible" else None,
            interrupted=self.interrupted,
            seconds_to_best=None if self.found_at is None else self.found_at - started,
            method=method,
            warnings=() if prompt else tuple(self.incumbent.warnings.values()),
        )


def race(
    lanes: Sequence[Lane], incumbent: Incumbent, deadline: float, watch: Callable[[Incumbent], None] | None = None
) -> Finish:
    """Run each lane in a process of its own, until the incumbent is settled, the deadline passes or Ctrl-C comes.

    The deadline is a `time.monotonic()`. Strategies and plans must be picklable.
    """
    finish = Finish(incumbent, time.monotonic() if incumbent.cost < math.inf else None)
    children: list[Child] = []
    try:
        local, shared = _LaneIncumbent(incumbent), len(lanes) > 1
        begun = []
        if any(isinstance(each, Paced) and each.opening for lane in lanes for each in lane):
            begun = [begin(lane, local) for lane in (lanes if FORKS else deepcopy(lanes))]
            _open([turn for lane in begun for turn in lane], local, shared, finish, deadline, watch)
        if not incumbent.settled and (not begun or time.monotonic() < deadline):
            if begun and FORKS:
                children.extend(Child(_resume_lane, turns, local, shared) for turns in begun)
            else:
                children.extend(Child(_run_lane, lane, incumbent, shared) for lane in lanes)
        running = {child.pipe for child in children}
        while running and not incumbent.settled and (left := deadline - time.monotonic()) > 0:
            ready: list[Any] = wait(running, min(left, 0.25))
            for pipe in ready:
                if not incumbent.settled and not _serve(pipe, finish):
                    running.remove(pipe)
            if watch:
                watch(incumbent)
    except KeyboardInterrupt:
        finish.interrupted = True
    finally:
        for child in children:
            child.kill()
        for child in children:
            child.stop()
    if incumbent.bound > incumbent.cost:
        raise SolverError(f"{incumbent.proved_by} ruled out a plan that {incumbent.found_by} found")
    return finish


def _open(
    turns: Sequence[Turn],
    local: Incumbent,
    shared: bool,
    finish: Finish,
    deadline: float,
    watch: Callable[[Incumbent], None] | None,
) -> None:
    incumbent, steps = finish.incumbent, open_turns(turns, local, by_clock=shared)
    notices.pending.clear()
    is_open.set(True)
    try:
        while is_open.get() and time.monotonic() < deadline:
            try:
                next(steps)
            except StopIteration:
                return
            except Exception:
                raise SolverError(traceback.format_exc()) from None
            if (local.cost, local.bound) != (incumbent.cost, incumbent.bound):
                finish.found_at = time.monotonic() if local.cost < incumbent.cost else finish.found_at
                incumbent.offer(local.plan, local.cost, local.found_by)
                incumbent.prove(local.bound, local.proved_by, local.reason)
                if watch:
                    watch(incumbent)
    finally:
        end_opening()
        incumbent.warnings.update(notices.pending)
        notices.pending.clear()


def _serve(pipe: Pipe, finish: Finish) -> bool:
    """Take one message from a lane. False when the lane has finished."""
    incumbent = finish.incumbent
    try:
        kind, content = pipe.recv()
        if kind == "ask":
            # The parent writes only to a child that is waiting, so a full pipe can never hold it past the deadline.
            pipe.send(incumbent if (incumbent.cost, incumbent.bound) != content else None)
    except (EOFError, OSError):
        raise ProcessDied from None
    if kind == "failed":
        raise SolverError(content)
    if kind == "plan" and content[1] < incumbent.cost:
        incumbent.offer(*content)
        finish.found_at = time.monotonic()
    if kind == "bound":
        incumbent.prove(*content)
    if kind == "warnings":
        incumbent.warnings.update(content)
    return bool(kind != "done")


class _LaneIncumbent(Incumbent):
    def __init__(self, start: Incumbent) -> None:
        super().__init__(**vars(start))
        self.connect(None)

    def connect(self, pipe: Pipe) -> None:
        self._pipe, self._known_cost = pipe, self.cost

    def changed(self) -> None:
        if self._pipe is None:
            return
        if self.cost < self._known_cost:
            self._known_cost = self.cost
            self._pipe.send(("plan", (self.plan, self.cost, self.found_by)))
        else:
            self._pipe.send(("bound", (self.bound, self.proved_by, self.reason)))

    def pass_on_notices(self) -> None:
        if not notices.pending.items() <= self.warnings.items():
            self.warnings.update(notices.pending)
            self._pipe.send(("warnings", notices.pending))
        notices.pending.clear()

    def catch_up(self) -> None:
        self._pipe.send(("ask", (self.cost, self.bound)))
        if news := self._pipe.recv():
            vars(self).update(vars(news), _known_cost=news.cost)


def _run_lane(pipe: Pipe, lane: Lane, start: Incumbent, shared: bool) -> None:
    incumbent = _LaneIncumbent(start)
    _resume_lane(pipe, begin(lane, incumbent), incumbent, shared)


def _resume_lane(pipe: Pipe, turns: Sequence[Turn], incumbent: _LaneIncumbent, shared: bool) -> None:
    incumbent.connect(pipe)
    notices.pending.clear()
    for _ in go_on(turns, incumbent, by_clock=shared):
        incumbent.pass_on_notices()
        if shared:
            incumbent.catch_up()
    pipe.send(("done", None))
