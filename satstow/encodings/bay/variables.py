"""The variables that say what stands where."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from satstow.encodings.bay.stowage import ON_BOARD, SIDES, Box, Column, Stowage
from satstow.encodings.formula import FALSE, TRUE, Formula

Option = tuple[Box, int]  # A container that stands for its kind, and the literal that puts one there.


@dataclass(frozen=True)
class CellVariables:
    """`sides` has the options fore and aft, a 40' being in both. The other literals sum them up."""

    stack: int
    tier: int
    plugs: int
    sides: tuple[list[Option], list[Option]]
    filled: tuple[int, int]
    forty: int
    used: int

    @property
    def options(self) -> list[Option]:
        return self.sides[0] + [(box, put) for box, put in self.sides[1] if box.size == 1]

    def puts(self, wanted: Callable[[Box], object]) -> list[int]:
        return [put for box, put in self.options if wanted(box)]


class BayVariables:
    def __init__(self, formula: Formula, stowage: Stowage) -> None:
        self.formula, self.stowage = formula, stowage
        formula.family("placement")
        self.stacks = [[self._cell(column, level) for level in range(len(column.plugs))] for column in stowage.columns]
        self.cells = [cell for stack in self.stacks for cell in stack]
        self.ashore = [
            [formula.variable(f"ashore_k{number}_n{count}") for count, box in enumerate(kind, 1) if box.may_stay]
            for number, kind in enumerate(stowage.kinds)
        ]

    def any_of(self, literals: Iterable[int], name: str = "") -> int:
        """A literal that holds exactly when one of these does."""
        literals = [literal for literal in dict.fromkeys(literals) if literal != FALSE]
        if TRUE in literals:
            return TRUE
        if len(literals) <= 1:
            return literals[0] if literals else FALSE
        either = self.formula.variable(name)
        self.formula.clauses([[-literal, either] for literal in literals] + [[-either, *literals]])
        return either

    def by_kind(self, cells: Iterable[CellVariables]) -> list[list[int]]:
        """For each kind, the literals that put it in one of the cells."""
        puts: list[list[int]] = [[] for _ in self.stowage.kinds]
        for cell in cells:
            for box, put in cell.options:
                if box.kind != ON_BOARD:
                    puts[box.kind].append(put)
        return puts

    def _cell(self, column: Column, level: int) -> CellVariables:
        tier = column.floor + level
        place = f"s{column.number}_t{tier}"
        fore, aft = ([(box, TRUE)] if box else [] for box in column.on_board[level])
        for (box, *_), mask in zip(self.stowage.kinds, column.open_to):
            if box.size == 2 and mask >> 2 * level & 1:
                option = (box, self.formula.variable(f"put_k{box.kind}_{place}"))
                fore.append(option)
                aft.append(option)
            elif box.size == 1:
                for side, options in enumerate((fore, aft)):
                    if mask >> (2 * level + side) & 1:
                        options.append((box, self.formula.variable(f"put_k{box.kind}_{place}_{SIDES[side]}")))
        forty = self.any_of((put for box, put in fore if box.size == 2), f"forty_{place}")
        fore_filled, aft_filled = (
            self.any_of([forty, *(put for box, put in options if box.size == 1)], f"{side}_{place}")
            for side, options in zip(SIDES, (fore, aft))
        )
        filled = (fore_filled, aft_filled)
        used = self.any_of(filled, f"used_{place}") if self.stowage.rules.singles else fore_filled
        return CellVariables(column.number, tier, column.plugs[level], (fore, aft), filled, forty, used)
