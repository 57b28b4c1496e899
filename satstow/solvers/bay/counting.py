"""The counting bound, and plans built to its counts."""

import math
from collections.abc import Iterator, Sequence
from random import Random

from satstow.encodings.bay.stowage import Stowage
from satstow.model.options import Tuning
from satstow.solvers.bay.anneal import WARM, Annealer
from satstow.solvers.bay.construct import realise
from satstow.solvers.bay.draft import Draft
from satstow.solvers.bay.relaxation import Detail, Relaxation
from satstow.solvers.board import Board

_FIRST_NODES = 300
_NO_SHARES = "the stacks' cells, plugs, heights and weights allow no way to share the containers out"


def count_and_build(stowage: Stowage, tuning: Tuning, seed: int, board: Board) -> Iterator[float]:
    """Solve the relaxation, and bring in more of the rules only while no plan meets its bound."""
    random, size = Random(seed), 0
    for detail in Detail:
        relaxation = Relaxation(stowage, tuning, detail)
        if relaxation.size == size:
            continue
        size, nodes, finished = relaxation.size, _FIRST_NODES, False
        while not finished:
            finished, seconds, draft = _solve(relaxation, nodes, seed, board)
            yield seconds
            if draft:
                yield from Annealer(draft, random).run(board, 40 * len(stowage.loose), WARM)
            nodes = min(8 * nodes, 2**30)


def _solve(relaxation: Relaxation, nodes: int, seed: int, board: Board) -> tuple[bool, float, Draft | None]:
    stowage, step = relaxation.stowage, relaxation.stowage.prices.step
    draft = None

    def build(solution: Sequence[float]) -> None:
        nonlocal draft
        draft = realise(stowage, relaxation.shares(solution))
        draft.offer(board, "construction")

    def prove(bound: float) -> bool:
        hint = "" if stowage.rules.roll else "; --roll lets containers stay ashore"
        board.prove(bound * step, "counting", _NO_SHARES + hint if bound == math.inf else None)
        return board.settled

    below = math.inf if board.plan is None else board.cost // step
    result = relaxation.program.solve(below, nodes, seed, build, prove)
    prove(result.bound)
    return result.finished, result.seconds, draft
