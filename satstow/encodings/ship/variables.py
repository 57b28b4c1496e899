"""Which kind of container each slot of a ship holds, and what follows from that for its cell."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from satstow.encodings.formula import TRUE, Formula
from satstow.encodings.ship.stowage import EMPTY, ENDS, Box, Column, Hatch, Load, ShipStowage, boxes_in
from satstow.encodings.ship.sums import Circuit, Sum, weighted
from satstow.model.bay import BOTH

SLOTS = (*ENDS, BOTH)


class Option(NamedTuple):
    """The slot holds this container, or one of its kind, if the literal holds."""

    box: Box
    slot: str
    literal: int


def kinds_of(boxes: Iterable[Box], grouped: bool = True) -> dict[Box, list[Box]]:
    """Containers that no rule or price tells apart, under the first of them."""
    kinds = defaultdict(list)
    for b in boxes:
        kinds[(b.size, b.height, b.weight, b.port, b.reefer, b.container.required) if grouped else b].append(b)
    return {kind[0]: kind for kind in kinds.values()}


def open_slots(box: Box, load: Load, plugs: int) -> Sequence[str]:
    if box.reefer and not plugs:
        return ()
    if box.size == 2:
        return (BOTH,) if load == EMPTY else ()
    return [end for end, held in zip(ENDS, load) if not held]


class Cell:
    """`puts` are the options that the formula decides; `options` include what is there for certain."""

    def __init__(self, ship: "ShipVariables", tier: int, plugs: int, load: Load, puts: list[Option]) -> None:
        self._circuit, self._stowage = ship.circuit, ship.stowage
        self.tier, self.plugs, self.load, self.puts = tier, plugs, load, puts
        slots = (BOTH if box.size == 2 else ENDS[load.index(box)] for box in boxes_in(load))
        self.options = [*(Option(box, slot, TRUE) for box, slot in zip(boxes_in(load), slots)), *puts]
        self.taken = {slot: self._circuit.any_of(o.literal for o in self.options if o.slot == slot) for slot in SLOTS}

    def holds(self, such: Callable[[Box], bool]) -> int:
        return self._circuit.any_of(option.literal for option in self.options if such(option.box))

    @cached_property
    def used(self) -> int:
        return self._circuit.any_of(self.taken.values())

    @cached_property
    def full(self) -> int:
        return self._circuit.any_of([self.taken[BOTH], self._circuit.both(*(self.taken[end] for end in ENDS))])

    @cached_property
    def has_new(self) -> int:
        return self.used if self.load == EMPTY else self.holds(lambda box: box.new)

    @cached_property
    def ports(self) -> dict[tuple[str, int], int]:
        """For a slot and a port, whether the one holds a container for the other."""
        literals = defaultdict(list)
        for box, slot, literal in self.options:
            literals[slot, box.port].append(literal)
        return {key: self._circuit.any_of(each) for key, each in literals.items()}

    @cached_property
    def weight(self) -> Sum:
        return weighted(((o.box.weight, o.literal) for o in self.options), self._stowage.weight_unit)

    @cached_property
    def height(self) -> Sum:
        """It rises by a step for each height that one of its containers reaches."""
        heights = sorted({option.box.height for option in self.options})
        reached = (self._circuit.any_of(o.literal for o in self.options if o.box.height >= h) for h in heights[1:])
        rises = (high - low for low, high in zip([0, *heights], heights))
        return weighted(zip(rises, [self.used, *reached]), self._stowage.height_unit)


class ShipVariables:
    """The cells of some hatches, open to the `kinds`. Sections in `settled` keep the loads given there."""

    def __init__(
        self,
        formula: Formula,
        stowage: ShipStowage,
        kinds: dict[Box, list[Box]],
        hatches: Sequence[Hatch],
        settled: Mapping[Column, Sequence[Load]],
    ) -> None:
        self.formula, self.circuit, self.stowage = formula, Circuit(formula), stowage
        self.kinds, self.hatches = kinds, hatches
        formula.family("put")
        self.sections = {
            column: list(self._cells(column, settled.get(column, column.on_board), {} if column in settled else kinds))
            for hatch in hatches
            for column in (*hatch.hold, *hatch.deck)
        }
        self.open = {column: cells for column, cells in self.sections.items() if any(cell.puts for cell in cells)}
        formula.family("ashore")
        self.ashore = {
            box: [formula.variable(f"ashore_{number}_{n + 1}") for n in range(len(kind)) if not box.container.required]
            for number, (box, kind) in enumerate(kinds.items(), 1)
        }

    def cells_of(self, columns: Iterable[Column]) -> list[Cell]:
        return [cell for column in columns for cell in self.sections[column]]

    def _cells(self, column: Column, loads: Sequence[Load], kinds: Iterable[Box]) -> Iterator[Cell]:
        section = column.section
        for cell, load in zip(section.cells, loads):
            place = f"{section.bay}_{section.stack}_{cell.tier}".replace("-", "m")
            puts = [
                Option(box, slot, self.formula.variable(f"put_{number}_{place}_{slot}"))
                for number, box in enumerate(kinds, 1)
                for slot in open_slots(box, load, cell.plugs)
            ]
            yield Cell(self, cell.tier, cell.plugs, load, puts)
