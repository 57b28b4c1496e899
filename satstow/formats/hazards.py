"""Dangerous goods in JSON: a list of classes, each alone or with its subsidiary hazards and UN number."""

from collections.abc import Mapping

from satstow.formats.fields import Fields, label, labels, sequence
from satstow.model.errors import InputError
from satstow.model.imdg import Hazard, hazard


def hazards(value: object) -> tuple[Hazard, ...]:
    """From such as ["8", {"class": "3", "subsidiary": ["6.1"], "un": "1230"}]."""
    try:
        return tuple(map(_substance, sequence(value)))
    except InputError as error:  # The caller names the field, and would drop the place inside it.
        raise InputError(str(error)) from None


def _substance(value: object) -> Hazard:
    if isinstance(value, Hazard):
        return value
    if not isinstance(value, Mapping):
        return hazard(label(value))
    entry = Fields(value, ("class", "subsidiary", "un"))
    return hazard(entry.need("class", label), entry.get("subsidiary", labels, ()), entry.get("un", label, ""))
