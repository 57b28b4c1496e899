"""What --column says that columns mean."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from satstow.formats.tables.headings import Schema, heading_words, meanings
from satstow.model.errors import InputError, quoted, suggestion

IGNORE = "ignore"


class Choice(NamedTuple):
    """`meaning` is any known heading, as one word."""

    heading: str
    meaning: str
    unit: str | None

    @property
    def column(self) -> int | None:
        """A column with no heading is chosen by its number, as #5."""
        return int(self.heading[1:]) - 1 if re.fullmatch(r"#[1-9][0-9]{0,3}", self.heading) else None


class Choices:
    """Keeps track of which have been used, since they may be for the list or for the stock."""

    def __init__(self, texts: Sequence[str] = (), schemas: Sequence[Schema] = ()) -> None:
        self.all = [_choice(text, schemas) for text in texts]
        self._used: set[Choice] = set()

    def of(self, texts: Sequence[str], beside: Iterable[object]) -> Choice | None:
        """For the column under these texts. Case counts only where it tells two headings apart, such as L and l."""
        for choice in reversed(self.all):
            spellings = {" ".join(texts), *texts}
            if choice.heading in spellings:
                return choice
            name, unit = heading_words(choice.heading)
            named = any(words == name and unit in (None, its) for words, its in map(heading_words, spellings))
            if texts and choice.column is None and named and choice.heading not in beside:
                return choice
        return None

    def use(self, choices: Iterable[Choice]) -> None:
        self._used.update(choices)

    def refuse_unused(self, titles: Sequence[str]) -> None:
        for choice in self.all:
            if choice.heading not in {used.heading for used in self._used}:
                advice = suggestion(choice.heading, filter(None, titles))
                raise InputError(f"no column is headed {quoted(choice.heading)}; {advice}", "--column")


NO_CHOICES = Choices()


def _choice(text: str, schemas: Sequence[Schema]) -> Choice:
    heading, _, meaning = (" ".join(part.split()) for part in text.rpartition("="))
    if not heading or not meaning:
        raise InputError(f"expected HEADING=meaning, such as 'Stk=quantity', got {quoted(text)}", "--column")
    name, unit = heading_words(meaning)
    if name != IGNORE and not any(name in meanings(schema) for schema in schemas):
        known = dict.fromkeys([IGNORE, *(key.replace("_", " ") for schema in schemas for key in schema)])
        raise InputError(f"{quoted(meaning)} is not known; {suggestion(meaning, known)}", "--column")
    return Choice(heading, name, unit)
