"""The errors that satstow raises on purpose."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Bad input or usage. The message names the file, the place in it and the cause."""

    def __init__(self, cause: str, place: str = "", source: str = "") -> None:
        super().__init__(cause, place, source)
        self.cause, self.place, self.source = cause, place, source

    def __str__(self) -> str:
        return ": ".join(part for part in (self.source, self.place, self.cause) if part)


class SolverError(RuntimeError):
    """A solver failed, or gave a plan that the verifier refused. No fault of the input."""


@contextmanager
def located(*, place: str = "", source: str = "") -> Iterator[None]:
    """Give an InputError raised inside the place and the file that it does not name yet."""
    try:
        yield
    except InputError as error:
        raise InputError(error.cause, error.place or place, error.source or source) from None


def quoted(text: object) -> str:
    """A user's words, short and on one line, for a message."""
    text = str(text)
    return repr(text if len(text) <= 40 else text[:37] + "...")


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, or all of them."""
    from difflib import get_close_matches

    known = list(known)
    nearest = get_close_matches(word[:100].lower(), known, n=1)
    return f"did you mean {nearest[0]!r}?" if nearest else "expected one of " + ", ".join(known[:30])
