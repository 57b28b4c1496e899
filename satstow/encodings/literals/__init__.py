"""Encodings that keep every plan, with literals for sentences about a plan. `satstow.formula` is built on them."""

from collections.abc import Callable, Mapping

from satstow.encodings.literals.bay import BayLiterals
from satstow.encodings.literals.deck import DeckLiterals
from satstow.encodings.literals.named import NamedLiterals

LITERALS: Mapping[str, Callable[..., NamedLiterals]] = {"deck": DeckLiterals, "bay": BayLiterals}
