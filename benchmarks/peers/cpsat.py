"""Running a CP-SAT model within what is left of a time limit."""

import time
from typing import Any

from ortools.sat.python import cp_model

from satstow.model.outcome import Status

_STATUSES: dict[Any, Status] = {
    cp_model.OPTIMAL: "optimal",
    cp_model.FEASIBLE: "feasible",
    cp_model.INFEASIBLE: "infeasible",
    cp_model.UNKNOWN: "unknown",
}


def run(model: cp_model.CpModel, deadline: float, workers: int, **parameters: Any) -> tuple[Status, cp_model.CpSolver]:
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(deadline - time.monotonic(), 0.001)
    solver.parameters.num_workers = workers
    for name, value in parameters.items():
        setattr(solver.parameters, name, value)
    status = solver.solve(model)
    if status not in _STATUSES:
        raise RuntimeError(f"CP-SAT refused the model: {model.validate()}")
    return _STATUSES[status], solver
