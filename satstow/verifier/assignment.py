"""The rule that decks and bays share: everything is accounted for exactly once."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from satstow.model.outcome import Violation


def each_once(
    must_go: Mapping[str, str | None], placed: Sequence[str], unplaced: Sequence[str] | None
) -> Iterator[Violation]:
    """`must_go` maps every id to the reason why it cannot be left out, or to None if it can."""
    times_placed, left_out = Counter(placed), Counter(unplaced or ())
    for name in times_placed | left_out:
        if name not in must_go:
            yield Violation("assignment", (name,), f"{name} is in the plan but not in the instance")
    for name, reason in must_go.items():
        if times_placed[name] > 1:
            yield Violation("assignment", (name,), f"{name} is placed {times_placed[name]} times")
        elif times_placed[name] and left_out[name]:
            yield Violation("assignment", (name,), f"{name} is both placed and listed as unplaced")
        elif not times_placed[name] and reason:
            yield Violation("assignment", (name,), f"{name} is not placed, and {reason}")
        elif not times_placed[name] and unplaced is not None and not left_out[name]:
            yield Violation("assignment", (name,), f"{name} is neither placed nor listed as unplaced")
