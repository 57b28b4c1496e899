"""Whether an item may turn: a list says so outright, or locks it, or gives its grain."""

from satstow.formats.tables import values
from satstow.formats.tables.columns import Columns, Entry
from satstow.formats.tables.headings import SWITCH, TEXT, Column, words_of
from satstow.formats.tables.rows import Table, cell_at
from satstow.model.errors import InputError, quoted

COLUMNS = {
    "rotate": Column(
        SWITCH,
        "rotate rotation rotatable canrotate mayrotate allowrotation turn canturn mayturn > allowrotate turnable "
        "rotationallowed rotar girar giro rotacion girable tourner pivoter pivotable drehbar drehen drehung "
        "draaibaar draaien roteren rotatie ruotabile ruotare ruota rotazione rodar rotacao rotacionar",
        hints="rotat* rotac* rotaz* orient* dreh* draai* girar ausricht*",
    ),
    "locked": Column(
        SWITCH,
        "locked lock norotation norotate donotturn > oriented donotrotate noturn lockrotation rotationlock "
        "rotationlocked fixedorientation lockorientation orientationlocked keeporientation grainlock grainlocked "
        "bloqueado verrouille gesperrt vergrendeld bloccato",
    ),
    "grain": Column(
        TEXT,
        "grain graindirection graindir grained hasgrain followgrain matchgrain woodgrain veta sentidoveta beta "
        "fil sensfil veinage maserung faserrichtung maserrichtung faser laufrichtung nerf nerfrichting draadrichting "
        "houtnerf venatura vena sensovenatura veio sentidoveio fibra",
        hints="grain* veta maser* faser* nerf* venatura veio",
    ),
}


def _any_of(text: str) -> frozenset[str]:
    return frozenset(text.split())


_ALONG = _any_of(
    "length l long lengthwise lengthways along longitudinal largo longueur langs laengs lange lengte lunghezza "
    "longitudinale comprimento fixed locked"
)
_ACROSS = _any_of(
    "width w b short cross across crosswise widthwise transverse transversal ancho largeur travers quer breite "
    "breedte dwars larghezza trasversale largura"
)
_FREE = _any_of("any free either ninguna sin aucun sans libre keine ohne egal geen nessuna nenhum sem")
_UPRIGHT = _any_of("vertical v vertikal verticaal verticale")
_LEVEL = _any_of("horizontal h horizontaal horizontale orizzontale")
_FILLERS = _any_of("grain the with a lo al en in de side direction")


def is_direction(text: str) -> bool:
    return len(text) > 2 and _word(text) in _ALONG | _ACROSS | _FREE | _UPRIGHT | _LEVEL


def _word(text: str) -> str:
    words = [word for word in words_of(text) if word not in _FILLERS]
    return words[-1] if words and (len(words) == 1 or words[0] == "along") else text.casefold()


def settled(table: Table, columns: Columns) -> tuple[list[Entry], list[str]]:
    """The entries, each with `rotate`, and notes. An item whose grain runs across it is turned once and for all."""
    rotate, length = columns.headings.get("rotate"), columns.headings.get("length")
    ticked = rotate is not None and values.are_ticks([cell_at(row, rotate.column) for row in table.body])
    upright = length is not None and length.last_resort  # The sizes are a width and a height.
    entries, turned = [], 0
    for entry in columns.entries:
        grain = entry.get("grain", lambda text: _grain(text, upright), None)
        may = entry.values.get("rotate", True) if "rotate" in entry else False if ticked else None
        if "locked" in entry and may == entry.values["locked"]:
            raise InputError("one column says that it may turn, and another that it may not", entry.place)
        if grain == "across":
            entry, turned = entry.adding(width=entry.values.get("length"), length=entry.values.get("width")), turned + 1
        entries.append(entry.adding(rotate=not (grain or may is False or entry.values.get("locked")), grain=grain))
    note = f"the grain runs along the width in {turned} of the rows, so their width and length change places"
    return entries, [note] if turned else []


def _grain(text: str, upright: bool) -> str | None:
    """Cutting programs write 0 for none, 1 for along the length, and 2 for across it."""
    word = _word(text)
    if word in _ALONG or word in values.YES or (upright and word in {*_UPRIGHT, "height"}):
        return "along"
    if word in _ACROSS or word == "2" or (upright and word in _LEVEL - {"h"}):
        return "across"
    if word in _FREE or word in values.NO:
        return None
    raise InputError(f"expected a grain along the 'length' or the 'width', or 'none', got {quoted(text)}")
