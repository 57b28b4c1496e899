"""A mixed-integer program, solved by HiGHS on one thread."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

Sum = list[tuple[float, int]]  # (coefficient, variable)

_SECONDS_AN_ITERATION_AND_ROW = 2e-7
_OPTIONS = {
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 0.9,
    # These two cost more than they save on programs this small.
    "mip_allow_restart": False,
    "mip_heuristic_run_feasibility_jump": False,
}


class Result(NamedTuple):
    """`bound` is proved. With `finished`, more nodes would not raise it. `seconds` are nominal."""

    bound: float
    finished: bool
    seconds: float


class Program:
    """Minimises a sum that is a whole number at every solution."""

    def __init__(self) -> None:
        self.offset = 0
        self._costs: list[float] = []
        self._ranges: list[tuple[float, float]] = []
        self._whole: list[bool] = []
        self._rows: list[tuple[float, dict[int, float], float]] = []
        self.variable()  # HiGHS takes a model with no whole variable for a linear program, and gives it no dual bound.

    def variable(self, most: float = 1, cost: float = 0, least: float = 0, whole: bool = True) -> int:
        self._costs.append(cost)
        self._ranges.append((least, most))
        self._whole.append(whole)
        return len(self._costs) - 1

    def require(self, terms: Iterable[tuple[float, int]], least: float = -math.inf, most: float = math.inf) -> None:
        row: dict[int, float] = defaultdict(float)
        for coefficient, variable in terms:
            row[variable] += coefficient
        self._rows.append((least, {variable: value for variable, value in row.items() if value}, most))

    def solve(
        self,
        below: float,
        nodes: int,
        seed: int,
        found: Callable[[Sequence[float]], None],
        proved: Callable[[int], bool],
    ) -> Result:
        """Seek solutions that cost less than `below`. `proved` hears of each bound, and says whether to stop."""
        import highspy

        highs = self._highs()
        options = _OPTIONS | {"random_seed": seed % 2**31, "mip_max_nodes": nodes, "objective_bound": below - 0.5}
        for name, value in options.items():
            highs.setOptionValue(name, value)

        def report(event: Any) -> None:
            if math.isfinite(bound := event.data_out.mip_dual_bound):
                event.interrupt(proved(_rounded(min(bound, below))))

        highs.cbMipImprovingSolution.subscribe(lambda event: found(event.data_out.mip_solution))
        highs.cbMipInterrupt.subscribe(report)
        if highs.run() == highspy.HighsStatus.kError:  # The caller's own use of HiGHS may have left it more threads.
            highspy.Highs.resetGlobalScheduler(False)
            highs.run()
        status, info, statuses = highs.getModelStatus(), highs.getInfo(), highspy.HighsModelStatus
        work = max(info.simplex_iteration_count, 0) + 500
        seconds = work * (len(self._rows) + 200) * _SECONDS_AN_ITERATION_AND_ROW
        if status == statuses.kInfeasible:
            return Result(below if below == math.inf else _rounded(below), True, seconds)
        if status not in (statuses.kOptimal, statuses.kSolutionLimit, statuses.kInterrupt):
            return Result(0, True, seconds)
        if highs.getSolution().value_valid:
            found(highs.getSolution().col_value)
        bound = min(info.mip_dual_bound, below)
        return Result(_rounded(bound) if math.isfinite(bound) else 0, status != statuses.kSolutionLimit, seconds)

    def _highs(self) -> Any:
        import highspy

        model = highspy.HighsLp()
        model.num_col_, model.num_row_, model.offset_ = len(self._costs), len(self._rows), self.offset
        model.col_cost_ = self._costs
        model.col_lower_, model.col_upper_ = map(list, zip(*self._ranges))
        kinds = (highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger)
        model.integrality_ = [kinds[whole] for whole in self._whole]
        model.row_lower_, model.row_upper_ = [row[0] for row in self._rows], [row[2] for row in self._rows]
        starts = [0]
        for _, row, _ in self._rows:
            starts.append(starts[-1] + len(row))
        model.a_matrix_.format_, model.a_matrix_.start_ = highspy.MatrixFormat.kRowwise, starts
        model.a_matrix_.index_ = [variable for _, row, _ in self._rows for variable in row]
        model.a_matrix_.value_ = [value for _, row, _ in self._rows for value in row.values()]
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.passModel(model)
        return highs


def _rounded(bound: float) -> int:
    """Up to the next whole number, after giving back more than floating point can have added."""
    return math.ceil(bound - 0.01 - 1e-8 * abs(bound))
