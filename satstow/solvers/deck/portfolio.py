"""Which methods run, from which side, and on which core."""

import math
from dataclasses import replace
from functools import partial

from satstow.encodings.deck.packing import Packing, X, Y
from satstow.model.options import Search, Tuning
from satstow.solvers.deck.bounds import pattern_bound
from satstow.solvers.deck.bounds.bar_relaxation import by_bars
from satstow.solvers.deck.bounds.counting import by_cliques, by_scalings, by_totals
from satstow.solvers.deck.bounds.halos import by_halos
from satstow.solvers.deck.bounds.hosts import too_few_hosts
from satstow.solvers.deck.bounds.largest import by_largest
from satstow.solvers.deck.bounds.lifting import on_reduced
from satstow.solvers.deck.bounds.materials import by_materials
from satstow.solvers.deck.bounds.pattern_worth import APPRAISING
from satstow.solvers.deck.bounds.reach import by_reach
from satstow.solvers.deck.exact import choice
from satstow.solvers.deck.exact.insertion import Insertion
from satstow.solvers.deck.exact.methods import Exact
from satstow.solvers.deck.exact.perfect_packing import Tiling
from satstow.solvers.deck.exact.perfect_packing_kernel import PERFECT_PACKING
from satstow.solvers.deck.exact.sweep import SWEEPING, by_sweep
from satstow.solvers.deck.questions import Ask, Costs, Method, by_mixes
from satstow.solvers.deck.search import beam, blocks, column_generation, overlap, ruin, sheet_by_sheet
from satstow.solvers.deck.search.blocks_pallet import PARTITIONING
from satstow.solvers.deck.search.large_neighbourhood import Windows
from satstow.solvers.deck.search.multi_start import LocalSearch
from satstow.solvers.deck.search.pricing import PRICING
from satstow.solvers.deck.search.selection import Shortlist
from satstow.solvers.deck.search.skyline_kernel import SKYLINE
from satstow.solvers.race.lanes import Lane
from satstow.solvers.race.turns import Paced

_MOST_LANES = 8
_FEW_PIECES = 15
# Beyond these, a single step may take too long for the caller's process: pieces and obstacles; unlike sheets; and for
# a method that lifts sizes, pieces times the longer side.
_MOST_BOXES, _MOST_UNLIKE_SHEETS, _MOST_TO_LIFT = 64, 4, 50_000
# In seconds. Interpreted code is worth no more than the time that it takes to start the processes.
_OPENING, _COMPILED_OPENING = 0.004, 0.02
_FEW_CELLS = 20_000  # Of the sheet, times the pieces.
_MANY_PIECES = 1000
KERNELS = (
    *(choice.CHOOSING, PRICING, APPRAISING, ruin.RUINING, SKYLINE, SWEEPING),
    *(beam.BEAM, PARTITIONING, PERFECT_PACKING, overlap.SEPARATING),
)


def lanes(packing: Packing, tuning: Tuning, search: Search) -> list[Lane]:
    """Half of the cores prove bounds and half find layouts."""
    portfolio, cores = _Portfolio(packing, tuning, search), min(search.cores, _MOST_LANES)
    proving, finding = {"auto": portfolio.everything, "sat": portfolio.sat, "z3": portfolio.z3}[search.engine]()
    if cores == 1 or not finding:
        return [finding + proving]
    provers = min(cores // 2, len(proving))
    spare = range(1, cores - provers) if search.engine == "auto" else ()
    more = [portfolio.heuristics(search.seed + 2 * n) for n in spare]
    return [*(proving[first::provers] for first in range(provers)), finding, *more]


def load_kernels() -> None:
    """Load what is compiled already, so that this process's later searches inherit it and need not each load it."""
    for kernel in KERNELS:
        kernel.preload()


class _Portfolio:
    """Delays keep what is dear to start from slowing the many cases that something cheap settles at once."""

    def __init__(self, packing: Packing, tuning: Tuning, search: Search) -> None:
        self.costs, self.exact, self.search = Costs(packing), Exact(tuning, search), search
        self.deciding = packing.objective == "fit"
        self.plain = self.exact.plain_if_different if self.deciding else self.exact.plain
        boxes = len(packing.pieces) + sum(len(sheet.obstacles) for sheet in packing.sheets)
        # On one core the turns must not depend on what happens to be loaded, or runs would not repeat.
        compiled = search.cores > 1 and SKYLINE.loaded and SWEEPING.loaded
        small = boxes <= _MOST_BOXES and len(set(packing.sheets)) <= _MOST_UNLIKE_SHEETS
        self.opening = small * (_COMPILED_OPENING if compiled else _OPENING)
        self.in_patterns = column_generation.applies(packing)
        # Whatever goes piece by piece would only hold up the patterns.
        self.in_bulk = self.in_patterns and not self.deciding and len(packing.pieces) > _MANY_PIECES
        self.lifts_quickly = len(packing.pieces) * max(packing.extent) <= _MOST_TO_LIFT

    def early(self, paced: Paced, part: float = 1) -> Paced:
        """For a strategy whose steps are all short, and that calls `before_solver` where it needs one."""
        return replace(paced, opening=part * self.opening)

    def upwards(self, method: Method, share: float = 1, delay: float = 0) -> Paced:
        return Paced(Ask(self.costs, method, from_below=True), share, delay)

    def downwards(self, method: Method, share: float = 1, delay: float = 0) -> Paced:
        return Paced(Ask(self.costs, method, from_below=False), share, delay)

    def z3(self) -> tuple[list[Paced], list[Paced]]:
        return [self.upwards(self.exact.quantities)], [] if self.deciding else [self.downwards(self.exact.quantities)]

    def sat(self) -> tuple[list[Paced], list[Paced]]:
        exact = self.exact
        proving: list[Method] = [exact.counted, partial(exact.coarse, False)]
        finding: list[Method] = [self.plain, partial(exact.coarse, True), exact.quantities]
        inserting = self.downwards(Insertion(exact.tuning, self.search), share=2)
        return list(map(self.upwards, proving)), [*map(self.downwards, finding), inserting]

    def everything(self) -> tuple[list[Paced], list[Paced]]:
        packing, seed = self.costs.packing, self.search.seed
        proving, finding = (
            ([self.upwards(by_totals, share=100)], self.heuristics(seed)) if self.in_bulk else self.piecewise()
        )
        if pattern_bound.applies(packing):
            share, delay = (4, 0.1) if self.deciding else (20, 0.005)
            proving.append(Paced(pattern_bound.PatternBound(packing, seed), share, delay))
        if choice.applies(packing):
            bands = Paced(choice.Choice(packing, self.exact, proving=True), share=20, delay=0.001)
            proving.append(self.early(bands, self.lifts_quickly))
            finding.append(Paced(choice.Choice(packing, self.exact, proving=False), share=10, delay=0.02))
        if blocks.applies(packing):
            proving.append(self.upwards(blocks.by_colouring, share=20))
            finding.append(self.downwards(blocks.by_blocks, share=16, delay=0.005))
        if len(packing.sheets) > 1:
            proving.append(Paced(partial(too_few_hosts, packing), share=20, delay=0.004))
        return proving, finding

    def piecewise(self) -> tuple[list[Paced], list[Paced]]:
        exact, upwards, downwards, early = self.exact, self.upwards, self.downwards, self.early
        # On a small grid, what the sweep leaves open in its opening the counters often decide at once.
        cells = len(self.costs.packing.pieces) * math.prod(self.costs.packing.extent)
        counting = self.deciding and self.search.cores > 1 and cells <= _FEW_CELLS
        proving = [
            early(upwards(by_totals, share=100)),
            early(upwards(partial(on_reduced, by_sweep), share=6, delay=0.001), self.lifts_quickly),
            early(upwards(by_largest, share=1, delay=0.001)),
            early(upwards(by_scalings, share=4, delay=0.001), 0.1 * self.lifts_quickly),
            upwards(exact.counted, share=4 if counting else 1.5, delay=-0.1 if counting else 0.002),
            upwards(partial(on_reduced, Tiling(self.search.seed)), share=3, delay=0.15),
            upwards(by_cliques, delay=0.3),
            upwards(by_bars, share=2, delay=0.3),
            upwards(partial(exact.one_axis, X), share=0.7, delay=0.1),
            upwards(partial(exact.one_axis, Y), share=0.3, delay=0.2),
            upwards(partial(exact.coarse, False), share=0.5, delay=0.5),
        ]
        if self.costs.packing.separated:
            proving.append(early(upwards(by_halos, share=20)))
        if self.costs.packing.balanced:
            proving.append(early(upwards(by_reach, share=20)))
        if self.costs.packing.mixed:
            proving += [
                upwards(partial(by_materials, (by_totals, by_scalings)), share=20),
                upwards(partial(by_materials, (by_totals, by_scalings, by_bars)), share=2, delay=0.3),
            ]
        finding = [
            *self.heuristics(self.search.seed, early=True),
            downwards(self.plain, share=0.5, delay=0.05),
            downwards(partial(exact.coarse, True), share=0.25, delay=1),
            downwards(exact.quantities, share=0.5, delay=0.05),
        ]
        return proving, finding

    def heuristics(self, seed: int, early: bool = False) -> list[Paced]:
        """The second search aims straight at the bound, which is often the optimum."""
        packing, descending = self.costs.packing, LocalSearch(seed)
        share = min(2.0, len(packing.pieces) / 12)  # Few pieces are work for the exact methods.
        choosing = packing.objective == "value" and len(packing.pieces) > _FEW_PIECES
        beaming = len(packing.pieces) > _FEW_PIECES and beam.applies(packing)
        shortlist, descent = (
            Shortlist(packing, LocalSearch(seed)),
            Ask(self.costs, descending, False, from_the_top=True),
        )
        patterns = [Paced(column_generation.ColumnGeneration(packing, seed), share=20)] * self.in_patterns
        if self.in_bulk:
            return [*patterns, Paced(descent, share, delay=3)]
        return [
            *patterns,
            *(
                [Paced(sheet_by_sheet.SheetBySheet(packing, seed), 4 * share)]
                if sheet_by_sheet.applies(packing)
                else []
            ),
            *([Paced(ruin.RuinAndRecreate(packing, seed), 8 * share, delay=0.005)] if ruin.applies(packing) else []),
            *([Paced(shortlist, share)] if choosing else []),
            self.early(Paced(descent, share), 0.25 * early),
            self.upwards(partial(by_mixes, LocalSearch(seed + 1), seed + 1), share, delay=0.02),
            *([Paced(beam.BeamSearch(packing, seed), 2 * share, delay=0.1)] if beaming else []),
            *([self.downwards(overlap.Overlap(seed), 4 * share, delay=0.05)] if overlap.applies(packing) else []),
            self.downwards(Windows(descending.near_miss, self.search), share=0.25, delay=0.5),
        ]
