"""A deck's separation rules, along with what they were made from."""

from collections.abc import Iterable, Sequence

from satstow.model.deck import Separation


class Distances(tuple[Separation, ...]):
    """The rules in force. The rest lets a later flag make them anew, whatever was given first.

    `pairs` are all that the user gave, at 0 too. `code` is one of SEGREGATION_CODES. With `by_hazard`, a pair also
    holds for items that have its class as one of several hazards. `notes` are the problem's notes on all this.
    """

    pairs: tuple[Separation, ...]
    code: str | None
    by_hazard: bool
    notes: tuple[str, ...]

    def __new__(
        cls,
        rules: Iterable[Separation],
        pairs: Iterable[Separation] = (),
        code: str | None = None,
        by_hazard: bool = False,
        notes: Sequence[str] = (),
    ) -> "Distances":
        self = super().__new__(cls, rules)
        self.pairs, self.code, self.by_hazard, self.notes = tuple(pairs), code, by_hazard or bool(code), tuple(notes)
        return self

    @classmethod
    def of(cls, rules: tuple[Separation, ...]) -> "Distances":
        return rules if isinstance(rules, Distances) else cls(rules, rules)
