"""Dangerous goods in a list of containers. An IMO group says how far apart they stand; a hazard class does not."""

import re

from satstow.formats.tables import values
from satstow.formats.tables.columns import Columns, Entry
from satstow.formats.tables.headings import TEXT, Column, folded, heading_words
from satstow.formats.tables.rows import Table
from satstow.model.errors import InputError, quoted

COLUMNS = {
    "imo_group": Column(TEXT, "imogroup dggroup > imo"),
    "hazard_class": Column(
        TEXT,
        "hazardclass > imoclass > imdgclass > dgclass > unclass > hazclass > imcoclass > imdg > imdgcode > imco > "
        "class > clase > classe > klasse > claseimo > classeimo > imoklasse > gefahrgutklasse > gevarenklasse",
        hints="imo imdg imco dg hazard* hazmat haz dangerous gefahr* gevaar* peligro* dangereu* pericolos* perigos*",
    ),
    "un_number": Column(
        TEXT,
        "unnumber > unno > un > unna > unnr > undg > unnummer > uncode > onu > nonu > noonu > numeroonu > "
        "packinggroup > pg > propershippingname > psn > flashpoint > ems",
        hints="un onu",
    ),
}
_UN_NUMBER = re.compile(r"\b(UN|ONU)[ -]?\d{4}\b", re.IGNORECASE)
_GROUP = re.compile(r"([0-4])(?:[.,]0+)?")


def grouped(table: Table, columns: Columns) -> tuple[list[Entry], list[str]]:
    """The entries, each with its `imo_group`, and notes."""
    heading = columns.headings.get("imo_group")
    outright = heading is not None and (heading.choice is not None or heading_words(heading.text)[0] != "imo")
    said = {key: [e for e in columns.entries if _says(e, key)] for key in COLUMNS}
    cells = (cell for _, cells in table.body for cell in cells if isinstance(cell, str))
    signs = [columns.headings["un_number"].text] if said["un_number"] else filter(_UN_NUMBER.search, cells)
    sign = next(iter(signs), None)
    if not outright:
        for entry in said["hazard_class"]:
            _refuse(columns, entry, "hazard_class", "is a hazard class")
        for entry in said["imo_group"]:
            if sign:
                _refuse(columns, entry, "imo_group", f"is a hazard class, since {quoted(sign)} stands beside it")
            if not _GROUP.fullmatch(entry.values["imo_group"]):
                _refuse(columns, entry, "imo_group", "is no IMO group from 0 to 4, so it may be a hazard class")
        for entry in said["un_number"]:
            _refuse(columns, entry, "un_number", "marks dangerous goods, which have a hazard class")
    notes = []
    if heading and said["imo_group"] and not outright:
        notes.append(
            f"{quoted(heading.text)} is read as IMO groups 0 to 4; if it holds hazard classes, the plan is unsafe"
        )
    return [entry.adding(imo_group=entry.get("imo_group", _group, None)) for entry in columns.entries], notes


def _says(entry: Entry, key: str) -> bool:
    return key in entry and folded(entry.values[key]) not in values.NO


def _group(text: str) -> int:
    if folded(text) in values.NO:
        return 0
    if not (group := _GROUP.fullmatch(text)):
        raise InputError(f"must be an IMO group from 0 to 4, which is no hazard class, got {quoted(text)}")
    return int(group[1])


def _refuse(columns: Columns, entry: Entry, key: str, what: str) -> None:
    advice = (
        "satstow does not segregate by class: add a column 'IMO group' of 0 to 4, "
        f"or plan without it by --column '{columns.headings[key].text}=ignore'"
    )
    raise InputError(f"{quoted(entry.values[key])} {what}; {advice}", entry.at(key))
