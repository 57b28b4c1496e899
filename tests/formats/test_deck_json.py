from decimal import Decimal

import pytest

from satstow.formats.instances import parse_problem, read_problem
from satstow.model.deck import Area, Deck, DeckPlacement, DeckProblem, Item, Separation
from satstow.model.errors import InputError
from satstow.model.options import Reading
from tests.support.data import INSTANCES


def document(item=(), **top):
    return {"deck": {"width": 10, "length": 8}, "items": [{"width": 2, "length": 3, **dict(item)}], **top}


def test_the_example():
    problem = read_problem(INSTANCES / "deck.json")
    assert problem.source == str(INSTANCES / "deck.json")
    assert len(problem.items) == 14
    assert problem.items[1] == Item("container#2", Decimal("2.44"), Decimal("6.06"), rotate=False)
    assert problem.separation[0] == Separation(("flammable", "oxidiser"), 6)


def test_every_field():
    area = {"x": 1, "y": 0, "width": 4, "length": 5}
    problem = read_problem(
        {
            "version": 1,
            "decks": [
                {"width": 9, "length": 8, "name": "main", "max_weight": 50, "blocked": [area]},
                {"width": 6, "length": 7},
            ],
            "zones": [{"name": "aft", "deck": 2, **area}],
            "items": [
                {
                    "id": 7,
                    "width": 1,
                    "length": 2,
                    "class": 3,
                    "value": 5,
                    "weight": 4,
                    "required": True,
                    "zone": "aft",
                },
                {"width": 1, "length": 2, "zone": area, "fixed": {"x": 4, "y": 6, "rotated": True, "deck": 2}},
                {"width": 1, "length": 1, "quantity": 0},
            ],
            "separation": [{"classes": [3, 3], "distance": 2}],
            "gap": 0.5,
            "margin": 0.25,
            "plan": {"placements": [{"id": 7, "x": 1, "y": 1}]},
        }
    )
    assert problem == DeckProblem(
        (Deck(9, 8, (Area(1, 0, 4, 5),), 50, "main"), Deck(6, 7)),
        (
            Item("7", 1, 2, "3", True, 5, 4, True, Area(1, 0, 4, 5, "aft", 2)),
            Item("2", 1, 2, zone=Area(1, 0, 4, 5), fixed=DeckPlacement("2", 4, 6, 2, 1, True, 2)),
        ),
        (Separation(("3", "3"), 2),),
        Decimal("0.5"),
        Decimal("0.25"),
    )
    assert problem.plan.placements == (DeckPlacement("7", 1, 1, 1, 2),)


@pytest.mark.parametrize(
    ("text", "deck"), [("16x40.5", Deck(16, 40.5)), ("16 X 4", Deck(16, 4)), ("16", Deck(16, None))]
)
def test_a_bare_list_takes_its_deck_from_the_option(text, deck):
    problem = parse_problem(b'[{"width": 2.4399999999999999, "length": 1}]', Reading(text))
    assert problem == DeckProblem((deck,), (Item("1", Decimal("2.44"), 1),))


@pytest.mark.parametrize("text", ["", "x4", "16x4x2", "16 by 4", "0x4"])
def test_a_bad_deck_option(text):
    with pytest.raises(InputError, match=r"^--deck: "):
        read_problem({"items": []}, Reading(text))


def test_the_option_does_not_replace_a_deck():
    with pytest.raises(InputError, match="has its own deck"):
        read_problem(document(), Reading("4x4"))


def apart(used, listed):
    return document({"class": used}, separation=[{"classes": [used, listed], "distance": 1}])


@pytest.mark.parametrize(
    ("used", "listed"), [("A", "B"), ("IMO 2", "IMO 3"), ("class A", "class B"), ("flammable", "nonflammable")]
)
def test_a_class_without_items_is_a_note(used, listed):
    problem = read_problem(apart(used, listed))
    assert (problem.separation, problem.notes) == ((), (f"no item has the separation table's class '{listed}'",))


@pytest.mark.parametrize(
    ("used", "listed"), [("B", "b"), ("IMO 2", "imo-2"), ("flammable", "flamable"), ("oxidiser", "oxidizer")]
)
def test_a_misspelt_class_is_an_error(used, listed):
    with pytest.raises(InputError, match=f"no item has class '{listed}'; did you mean '{used}'"):
        read_problem(apart(used, listed))


@pytest.mark.parametrize("misspelt", ["Acid", "\uff41cid"])
def test_one_items_misspelt_class_is_a_note(misspelt):
    items = [{"width": 1, "length": 1, "class": name} for name in ("acid", misspelt, "food")]
    notes = read_problem(apart("acid", "acid") | {"items": items}).notes
    assert notes == (f"class '{misspelt}' is not in the separation table and keeps no distance; is it 'acid'?",)


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        ({"items": []}, "there is no deck; give --deck"),
        ({"deck": {"width": 1}}, "'items' is missing"),
        ({"placements": []}, "this is a plan, not an instance"),
        (document(kind="dock"), "kind: 'dock' is not known; did you mean 'deck'?"),
        (document(version=2), "version: this satstow reads version 1, not 2"),
        (document(items={}), "items: expected a list, got an object"),
        (document(items=[3]), "items[0]: expected an object, got '3'"),
        (document(decks=[]), "either 'deck' or 'decks'"),
        (document(deck=None, decks=[{"width": 1}] * 2), "decks[0]: with several decks, each needs a length"),
        (document({"lenght": 1}), "items[0]: unknown key 'lenght'; did you mean 'length'?"),
        (document({"width": 0}), "items[0].width: must be greater than 0, got 0"),
        (document({"width": True}), "items[0].width: expected a number"),
        (document({"width": float("nan")}), "items[0].width: expected a number"),
        (document({"width": 10**12 + 1}), "above the limit of 10^12"),
        (document({"width": 0.1234567891}), "more than 9 decimals"),
        (document({"quantity": 1.5}), "items[0].quantity: expected a whole number"),
        (document({"quantity": 10**9}), "1,000,000,000 items are more than the limit of 10,000"),
        (document({"rotate": "no"}), "items[0].rotate: expected true or false"),
        (document({"id": "a\nb"}), "holds a control character"),
        (document({"zone": "aft"}), "the file has no 'zones'"),
        (document({"zone": {"x": 10, "y": 0, "width": 1, "length": 1}}), "items[0].zone: the area lies wholly off"),
        (document({"fixed": {"x": 9, "y": 0}}), "items[0].fixed: 1 is fixed where it sticks out of the deck"),
        (document({"fixed": {"x": 0, "y": 0, "deck": 2}}), "items[0].fixed.deck: there is no deck 2"),
        (document({"fixed": {"x": 0, "y": 0}, "quantity": 2}), "2 copies cannot be fixed in one place"),
        (document({"fixed": {"x": 0, "y": 0, "rotated": True}, "rotate": False}), "fixed turned, but may not turn"),
        (
            document(items=[{"id": "a", "width": 1, "length": 1}] * 2),
            "items[1]: the id 'a' is already used by items[0]",
        ),
        (document(separation=[{"classes": ["A"], "distance": 1}]), "expected two classes, got 1"),
        (
            document(separation=[{"classes": ["A", "B"], "distance": 1}, {"classes": ["B", "A"], "distance": 2}]),
            "separation[1]: not symmetric: the distance between classes B and A is given as 1 and as 2",
        ),
    ],
)
def test_bad_input_is_explained(bad, message):
    with pytest.raises(InputError) as raised:
        read_problem(bad)
    assert message in str(raised.value)
