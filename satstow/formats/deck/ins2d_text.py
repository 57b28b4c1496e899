"""The .ins2D files of 2DPackLib (Iori, de Lima, Martello and Monaci), and the five-column form of the knapsack sets."""

from itertools import islice

from satstow.formats.deck.demands import Demand, demanded
from satstow.formats.fields import label
from satstow.formats.lines import Line, counted, data_lines
from satstow.model.deck import Deck, DeckProblem, Item
from satstow.model.numbers import non_negative, positive, whole

_FULL = ("id", "width", "length", "least copies", "most copies", "value")
_KNAPSACK = ("id", "width", "length", "most copies", "value")


def recognises(text: str) -> bool:
    counts = [len(line.words) for line in islice(data_lines(text), 3)]
    return len(counts) == 3 and counts[:2] == [1, 2] and counts[2] > 2


def read(text: str) -> DeckProblem:
    lines = data_lines(text)
    count, size = next(lines), next(lines).columns("deck width", "deck length")
    deck = Deck(size.read("deck width", positive), size.read("deck length", positive))
    types = counted(count, lines, "item types")
    names = _KNAPSACK if len(types[0].words) == len(_KNAPSACK) else _FULL
    return demanded((deck,), (_demand(line, names) for line in types))


def _demand(line: Line, names: tuple[str, ...]) -> Demand:
    row = line.columns(*names)
    sizes = row.read("width", positive), row.read("length", positive)
    item = Item(row.read("id", label), *sizes, value=row.read("value", non_negative))
    least = row.read("least copies", whole) if "least copies" in names else 0
    return Demand(line.place, item, least, row.read("most copies", whole))
