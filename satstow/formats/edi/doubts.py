"""Warnings, gathered so that a fault made a thousand times takes one line."""

from collections import Counter

from satstow.formats.edi.syntax import place


class Doubts:
    def __init__(self) -> None:
        self._first: dict[str, str] = {}
        self._counts = Counter[str]()

    def add(self, index: int, kind: str, example: str = "") -> None:
        """`kind` is the warning's text, with {} where the example goes."""
        self._counts[kind] += 1
        if kind not in self._first:
            self._first[kind] = f"{place(index)}: {kind.replace('{}', example)}"

    def lines(self) -> tuple[str, ...]:
        return tuple(
            line + (f" (and {more:,} more like it)" if (more := self._counts[kind] - 1) else "")
            for kind, line in self._first.items()
        )
