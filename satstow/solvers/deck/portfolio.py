"""Which methods run, from which side, and on which core."""

from functools import partial

from satstow.encodings.deck.packing import Packing, X, Y
from satstow.model.options import Search, Tuning
from satstow.solvers.board import Paced
from satstow.solvers.deck.bars import by_bars
from satstow.solvers.deck.bounds import by_cliques, by_scalings, by_totals
from satstow.solvers.deck.exact import Exact
from satstow.solvers.deck.lifting import on_reduced
from satstow.solvers.deck.local_search import LocalSearch
from satstow.solvers.deck.questions import Ask, Costs, Method
from satstow.solvers.deck.tiling import Tiling
from satstow.solvers.deck.windows import Windows
from satstow.solvers.race import Lane


def lanes(packing: Packing, tuning: Tuning, search: Search) -> list[Lane]:
    costs, exact, deciding = Costs(packing), Exact(tuning, search), packing.objective == "fit"

    def upwards(method: Method, share: float = 1, delay: float = 0) -> Paced:
        return Paced(Ask(costs, method, from_below=True), share, delay)

    def downwards(method: Method, share: float = 1, delay: float = 0) -> Paced:
        return Paced(Ask(costs, method, from_below=False), share, delay)

    if search.engine == "z3":
        proving, finding = [upwards(exact.quantities)], [] if deciding else [downwards(exact.quantities)]
    elif search.engine == "sat":
        proving = [upwards(exact.counted), upwards(partial(exact.coarse, False))]
        finding = [downwards(exact.plain_if_different if deciding else exact.plain)]
        finding += [downwards(partial(exact.coarse, True)), downwards(exact.quantities)]
    else:
        skyline = LocalSearch(search.seed)
        flair = min(2.0, len(packing.pieces) / 12)  # Few pieces are work for the exact methods.
        proving = [
            upwards(by_totals, share=100),
            upwards(by_scalings, share=4, delay=0.001),
            upwards(exact.counted, delay=0.02),
            upwards(partial(on_reduced, Tiling(search.seed)), share=3, delay=0.01),
            upwards(by_cliques, delay=0.3),
            upwards(by_bars, share=2, delay=0.3),
            upwards(partial(exact.one_axis, X), share=0.7, delay=0.015),
            upwards(partial(exact.one_axis, Y), share=0.3, delay=0.2),
            upwards(partial(exact.coarse, False), share=0.5, delay=0.5),
        ]
        finding = [
            downwards(skyline, share=flair),
            downwards(Windows(skyline.draft, search), share=0.25, delay=0.5),
            upwards(LocalSearch(search.seed + 1), share=flair, delay=0.02),
            downwards(exact.plain_if_different if deciding else exact.plain, share=0.5, delay=0.05),
            downwards(partial(exact.coarse, True), share=0.25, delay=1),
            downwards(exact.quantities, share=0.5, delay=0.05),
        ]
    if search.cores == 1 or not finding:
        return [finding + proving]
    return [proving, finding]
