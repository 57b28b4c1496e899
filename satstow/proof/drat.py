"""A forward DRAT checker (Wetzler, Heule and Hunt, 2014), with no code in common with any solver or encoder.

It holds a formula: the clauses not yet deleted, and a unit clause for each literal that unit propagation has fixed.
If that formula has a solution before a step, it has one after it. A deletion only removes a clause, a RUP clause
follows from the rest, and a solution that breaks a RAT clause is mended by flipping the pivot. So the empty clause
is accepted only if the first formula has no solution.
"""

from collections import defaultdict
from collections.abc import Iterable

# Literals are numbered as they first appear, a variable's two side by side, so that `^ 1` negates.
Clause = list[int]


class DratChecker:
    """Clauses come as DIMACS literals. Any variable may be named, whether the formula has it or not."""

    def __init__(self, clauses: Iterable[Iterable[int]]) -> None:
        self._numbers: dict[int, int] = {}
        self._true: list[bool] = []
        self._trail: list[int] = []
        self._watchers: list[list[Clause]] = []
        self._copies: defaultdict[tuple[int, ...], list[Clause]] = defaultdict(list)
        self._occurrences: defaultdict[int, list[Clause]] | None = None
        self._refuted = False
        for clause in clauses:
            self._store(self._numbered(clause))

    def add(self, literals: Iterable[int]) -> bool:
        """Whether the clause is RUP, or RAT on its first literal. Only then is it added."""
        clause = self._numbered(literals)
        sound = self._refuted or self._is_rup(clause) or self._is_rat(clause)
        if sound:
            self._store(clause)
        return sound

    def delete(self, literals: Iterable[int]) -> None:
        """A fixed literal stays fixed, even if this clause was the reason for it."""
        key = tuple(sorted(self._numbered(literals)))
        if copies := self._copies.get(key):
            copies.pop().clear()  # The lists that hold it pass over an empty clause.
            if not copies:
                del self._copies[key]

    def _numbered(self, literals: Iterable[int]) -> Clause:
        numbers, clause = self._numbers, []
        for literal in dict.fromkeys(literals):
            if literal not in numbers:
                numbers[literal], numbers[-literal] = len(self._true), len(self._true) + 1
                self._true += (False, False)
                self._watchers += ([], [])
            clause.append(numbers[literal])
        return clause

    def _store(self, clause: Clause) -> None:
        """A clause that a fixed literal satisfies is not kept, since that literal's unit clause implies it."""
        true = self._true
        if self._refuted or any(true[literal] for literal in clause):
            return
        free = [literal for literal in clause if not true[literal ^ 1]]
        if len(free) < 2:
            self._refuted = not free or self._conflicts(free)
            return
        self._copies[tuple(sorted(clause))].append(free)
        self._watchers[free[0]].append(free)
        self._watchers[free[1]].append(free)
        if self._occurrences is not None:
            for literal in free:
                self._occurrences[literal].append(free)

    def _is_rup(self, clause: Clause) -> bool:
        fixed = len(self._trail)
        conflict = self._conflicts([literal ^ 1 for literal in clause])
        for literal in self._trail[fixed:]:
            self._true[literal] = False
        del self._trail[fixed:]
        return conflict

    def _is_rat(self, clause: Clause) -> bool:
        # A pivot that is fixed false meets a unit clause. Their resolvent is the clause itself, which is not RUP.
        if not clause or self._true[opposite := clause[0] ^ 1]:
            return False
        return all(
            self._is_rup(clause + [literal for literal in other if literal != opposite])
            for other in self._clauses_with(opposite)
        )

    def _clauses_with(self, wanted: int) -> list[Clause]:
        """Most proofs have no RAT step, so the index is built at the first."""
        if self._occurrences is None:
            self._occurrences = defaultdict(list)
            for clause in (clause for copies in self._copies.values() for clause in copies):
                for literal in clause:
                    self._occurrences[literal].append(clause)
        return [clause for clause in self._occurrences[wanted] if clause]

    def _conflicts(self, literals: Clause) -> bool:
        """Make the literals true and propagate."""
        true, trail = self._true, self._trail
        head = len(trail)
        for literal in literals:
            if true[literal ^ 1]:
                return True
            if not true[literal]:
                true[literal] = True
                trail.append(literal)
        while head < len(trail):
            if self._falsifies_a_clause(trail[head] ^ 1):
                return True
            head += 1
        return False

    def _falsifies_a_clause(self, false: int) -> bool:
        """Visit the clauses that watch a literal which has become false. Each watches its first two literals."""
        true, watchers = self._true, self._watchers
        waiting = iter(watchers[false])
        kept = watchers[false] = []
        for clause in waiting:
            if not clause:
                continue
            other = clause[0] ^ clause[1] ^ false
            if true[other]:
                kept.append(clause)
                continue
            for place in range(2, len(clause)):
                if not true[(literal := clause[place]) ^ 1]:
                    clause[0], clause[1], clause[place] = other, literal, false
                    watchers[literal].append(clause)
                    break
            else:
                kept.append(clause)
                if true[other ^ 1]:
                    kept.extend(waiting)
                    return True
                true[other] = True
                self._trail.append(other)
        return False
