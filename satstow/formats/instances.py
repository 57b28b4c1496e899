"""Reads an instance in any format. The content decides which, never the file's name."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from satstow.formats import (
    bay_json,
    deck_json,
    essence_data,
    json_text,
    minizinc_data,
    or_datasets,
    slot_text,
    strip_text,
)
from satstow.formats.fields import Fields, one_of
from satstow.formats.files import FilePath, decode_text, read_bytes
from satstow.model.errors import InputError, located
from satstow.model.outcome import Problem

# A slot file starts with a number too, so the strip format is tried last.
_TEXT_FORMATS = (slot_text, essence_data, minizinc_data, strip_text)
_FORMAT_NAMES = "deck or bay JSON, OR-Datasets JSON, MiniZinc or Essence data, strip text or slot text"


def read_problem(source: FilePath | Mapping[str, Any], deck: str | None = None) -> Problem:
    """Read a file, or a JSON document that is already parsed. `deck` is WIDTHxLENGTH, for a bare cargo list."""
    if isinstance(source, Mapping):
        return _from_json(source, deck)
    name = os.fspath(source)
    with located(source=name):
        return replace(parse_problem(read_bytes(source), deck), source=name)


def parse_problem(data: bytes, deck: str | None = None) -> Problem:
    text = decode_text(data)
    if not text.strip():
        raise InputError("the file is empty")
    if text.lstrip().startswith(("{", "[", "//")):
        document = json_text.loads(text)
        return _from_json({"items": document} if isinstance(document, list) else document, deck)
    for module in _TEXT_FORMATS:
        if module.recognises(text):
            _refuse_deck(deck)
            problem: Problem = module.read(text)
            return problem
    raise InputError(f"the format is not recognised; expected {_FORMAT_NAMES}")


def _from_json(document: Mapping[str, Any], deck: str | None) -> Problem:
    if "placements" in document:
        raise InputError("this is a plan, not an instance; the instance comes first")
    if or_datasets.recognises(document):
        _refuse_deck(deck)
        return or_datasets.read(document)
    likely = "bay" if "stacks" in document or "ports" in document else "deck"
    if Fields(document).get("kind", one_of(("deck", "bay", "stowage")), likely) != "deck":
        _refuse_deck(deck)
        return bay_json.read(document)
    if deck_json.has_deck(document):
        _refuse_deck(deck)
    return deck_json.read(document, None if deck is None else deck_json.parse_deck(deck))


def _refuse_deck(deck: str | None) -> None:
    if deck is not None:
        raise InputError("is for a bare cargo list, and this instance has its own deck or bay", "--deck")
