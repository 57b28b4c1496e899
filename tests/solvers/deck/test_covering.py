"""Set covering over given patterns."""

from satstow.encodings.deck.packing import Packing, Piece, Sheet
from satstow.solvers.deck.search.covering import Covering
from satstow.solvers.deck.search.patterns import Order, Pattern
from tests.support.decks import answer

SHEETS = (Sheet((10, 1), cost=3),) * 4 + (Sheet((6, 1), cost=2),) * 30
ORDER = Order(Packing((Piece(((6, 1),)),) * 7 + (Piece(((4, 1),)),) * 5, SHEETS, objective="cost"))
PATTERNS = [
    Pattern.of(0, [(0, 0, 0, 0), (1, 6, 0, 0)]),
    Pattern.of(0, [(1, 0, 0, 0), (1, 4, 0, 0)]),
    Pattern.of(1, [(0, 0, 0, 0)]),
]


def test_whole_solutions_keep_the_limits_and_drop_the_surplus():
    covering = Covering(ORDER)
    assert covering.add(PATTERNS * 2) == 3
    relaxation = answer(covering.relax())
    assert covering.least(relaxation) == 20
    for uses in (answer(covering.dive(99)), answer(covering.branch(relaxation, 99, 10, 10))):
        layout = ORDER.layout(uses)
        assert all(layout) and len(set(layout)) == 12
        assert ORDER.packing.cost(layout) == ORDER.cost(uses) == 20
        assert {pattern.counts for pattern in ORDER.patterns(layout)} == {pattern.counts for pattern in PATTERNS}


def test_a_pool_that_cannot_meet_the_demands_gives_no_plan():
    covering = Covering(ORDER)
    covering.add(PATTERNS[:2])
    assert answer(covering.dive(float("inf"))) is None
    assert answer(covering.branch(answer(covering.relax()), 10**6, 10, 10)) is None
