"""Stack weights, apart from the placement, so that a solver may add them only for the stacks that need them."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import pairwise

from satstow.encodings.bay.variables import BayVariables
from satstow.encodings.formula import Term


class WeightLimits:
    """`carried[kind, weight][stack]` counts in unary the stack's containers of that kind and weight.

    Stacks without a limit, and the quay, take whichever containers of a kind are left.
    """

    def __init__(self, bay: BayVariables) -> None:
        self._bay = bay
        self._stock = [Counter(box.weight for box in kind) for kind in bay.stowage.kinds]
        self.carried: dict[tuple[int, int], dict[int, list[int]]] = defaultdict(dict)
        self.limited: set[int] = set()

    def add(self, stacks: Iterable[int]) -> None:
        self._bay.formula.family("weight")
        for number in sorted(set(stacks) - self.limited):
            self._limit(number)
        for (kind, weight), by_stack in self.carried.items():
            taken = [(1, carries) for counter in by_stack.values() for carries in counter]
            self._bay.formula.at_most(taken, self._stock[kind][weight])

    def _limit(self, number: int) -> None:
        bay, column = self._bay, self._bay.stowage.columns[number - 1]
        if column.max_weight is None:
            return
        self.limited.add(number)
        load: list[Term] = []
        for kind, puts in enumerate(bay.by_kind(bay.stacks[number - 1])):
            load += self._weigh(number, kind, puts)
        bay.formula.at_most(load, column.max_weight - sum(box.weight for box in column.fixed))

    def _weigh(self, number: int, kind: int, puts: list[int]) -> list[Term]:
        formula, stock = self._bay.formula, self._stock[kind]
        if len(stock) == 1:
            return [(weight, put) for weight in stock for put in puts]
        load = []
        for weight, count in stock.items():
            counter = [formula.variable() for _ in range(min(count, len(puts)))]
            formula.clauses([[-more, fewer] for fewer, more in pairwise(counter)])
            self.carried[kind, weight][number] = counter
            load += [(weight, carries) for carries in counter]
        formula.exactly([*((1, carries) for _, carries in load), *((-1, put) for put in puts)], 0)
        return load
