"""Solves the materials of an order one by one, where nothing ties them together. Costs and bounds then add up."""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from satstow.encodings.deck.packing import Layout, Packing, Piece, Spot
from satstow.solvers.deck.portfolio import load_kernels_if_compiled
from satstow.solvers.race.incumbent import Board
from satstow.solvers.race.lanes import Finish, Lane, race

# A search that takes this long has loaded the compiled code, and those after it had better inherit it.
_LONG_SEARCH = 0.5


@dataclass
class Part:
    """One material, with the numbers that its pieces and sheets have in the whole.

    `sheets` is None where all sheets are open and alike, so that the part may use any.
    """

    packing: Packing
    pieces: list[int]
    sheets: list[int] | None
    board: Board = field(default_factory=Board)


def independent_parts(packing: Packing) -> list[Part]:
    """The smallest first. None if a piece may go with any material, or if it matters which material gets a sheet."""
    if not packing.mixed or len(packing.sheets) == 1 or not all(piece.material for piece in packing.pieces):
        return []
    if all(sheet.material for sheet in packing.sheets):
        materials = sorted({*packing.materials, *(sheet.material for sheet in packing.sheets)})
        parts = [_on_its_own_sheets(packing, material) for material in materials]
    elif packing.objective == "decks" and not packing.first_spare_sheet:
        parts = [_on_any_sheets(packing, material) for material in packing.materials]
    else:
        return []
    return sorted(parts, key=lambda part: len(part.pieces))


def _members(packing: Packing, material: int) -> list[int]:
    return [n for n, piece in enumerate(packing.pieces) if piece.material == material]


def _on_any_sheets(packing: Packing, material: int) -> Part:
    numbers = _members(packing, material)
    pieces = tuple(packing.pieces[n]._replace(material=0) for n in numbers)
    return Part(replace(packing, pieces=pieces, sheets=packing.sheets[: len(pieces)]), numbers, None)


def _on_its_own_sheets(packing: Packing, material: int) -> Part:
    numbers, own = _members(packing, material), [n for n, s in enumerate(packing.sheets) if s.material == material]

    def renumbered(piece: Piece) -> Piece:
        zones = tuple(piece.sheet_zones[n] for n in own) if piece.sheet_zones else ()
        only = own.index(piece.only_sheet) if piece.only_sheet in own else len(own)
        return piece._replace(material=0, sheet_zones=zones, only_sheet=None if piece.only_sheet is None else only)

    pieces = tuple(renumbered(packing.pieces[n]) for n in numbers)
    part = Part(replace(packing, pieces=pieces, sheets=tuple(packing.sheets[n] for n in own)), numbers, own)
    if not pieces or not own:
        empty = [None] * len(pieces)
        if not any(piece.required for piece in pieces):
            part.board.offer(empty, part.packing.cost(empty), None)
        part.board.prove(part.board.cost, "inspection", "no deck is of an item's material")
    return part


class _Enough(Exception):
    pass


def race_parts(
    packing: Packing,
    parts: Sequence[Part],
    lanes: Callable[[Packing], list[Lane]],
    deadline: float,
    watch: Callable[[Board], None],
) -> Finish:
    """First a plan for each part, so that the whole has one early. Then the parts share the time that is left."""
    whole = Finish(Board())

    def run(part: Part, until: float, first_plan: bool) -> None:
        def report(board: Board) -> None:
            _add_up(packing, parts, whole)
            watch(whole.board)
            if whole.board.settled or (first_plan and board.plan is not None):
                raise _Enough

        with suppress(_Enough):
            whole.interrupted = race(lanes(part.packing), part.board, until, report).interrupted

    waiting, first_round = [part for part in parts if not part.board.settled], True
    _add_up(packing, parts, whole)
    try:
        while waiting:
            unfinished = []
            for done, part in enumerate(waiting):
                if whole.board.settled or whole.interrupted or (started := time.monotonic()) >= deadline:
                    return whole
                # Until every part has a plan there is none at all, so the first round does not ration the time evenly.
                shares = min(len(waiting) - done, 2) if first_round else len(waiting) - done
                until = started + (deadline - started) / shares
                run(part, until, first_round)
                if not part.board.settled and (first_round or time.monotonic() >= until):
                    unfinished.append(part)
                if time.monotonic() - started > _LONG_SEARCH < deadline - time.monotonic() and not whole.board.settled:
                    load_kernels_if_compiled()
            waiting, first_round = unfinished, False
    except KeyboardInterrupt:
        whole.interrupted = True
    return whole


def _add_up(packing: Packing, parts: Sequence[Part], whole: Finish) -> None:
    boards = [part.board for part in parts]
    most = len(packing.sheets) if packing.objective == "decks" else math.inf
    if all(board.plan is not None for board in boards):
        cost = sum(int(board.cost) for board in boards)
        if cost < whole.board.cost and cost <= most:
            whole.board.offer(_joined(packing, parts), cost, _names([board.found_by for board in boards]))
            whole.found_at = time.monotonic()
    for board in boards:
        if board.bound == math.inf:
            return whole.board.prove(math.inf, board.proved_by, board.reason)
    bound, by = sum(int(board.bound) for board in boards), _names([board.proved_by for board in boards if board.bound])
    if bound > most:
        return whole.board.prove(
            math.inf, by, "a deck takes one material, and the materials need more decks than there are"
        )
    return whole.board.prove(bound, by)


def _names(methods: list[str | None]) -> str | None:
    return " + ".join(dict.fromkeys(filter(None, methods))) or None


def _joined(packing: Packing, parts: Sequence[Part]) -> Layout:
    layout: list[Spot | None] = [None] * len(packing.pieces)
    taken = 0
    for part in sorted(parts, key=lambda part: part.pieces):
        used = sorted({spot.sheet for spot in part.board.plan if spot})
        sheets = dict(enumerate(part.sheets)) if part.sheets is not None else {s: n for n, s in enumerate(used, taken)}
        taken += len(used)
        for n, spot in zip(part.pieces, part.board.plan):
            layout[n] = spot and spot._replace(sheet=sheets[spot.sheet])
    return layout
