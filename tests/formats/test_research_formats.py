"""The formats of the packing libraries, of two course projects and of CSPLib's models, and how each is told apart."""

import json
import random
from decimal import Decimal

import pytest

import satstow
from satstow.formats.instances import parse_problem, read_problem
from satstow.model.deck import Deck, DeckProblem, Item, Separation
from satstow.model.errors import InputError
from satstow.model.options import Reading
from tests.formats.test_instances import mutated
from tests.support.data import DATA, needs_data

PIECES = (Item("1", 7, 3), Item("2", 2, 8), Item("3", 1, 4))
WRAPPING = "10 9\n3\n7 3\n2 8\n1 4\n"
COURSE = "w = 10;\nn = 3;\ndims = [|7, 3|2, 8|1, 4|];\n"
INS2D = "2\n10 4\n1 6 4 1 2 1\n2 5 4 0 2 50\n"
KNAPSACK = "2\n10 4\n1 6 4 2 1\n2 5 4 2 50\n"
VESSEL = {"deck_width": 9, "deck_length": 7.5, "n_containers": 2, "n_classes": 2, "width": [5, 2], "length": [1, 4]}
VESSEL |= {"name": "small", "classes": [1, 2], "separation": [[0, 3], [3, 0]]}
CPMPY = json.dumps([VESSEL])
PYCSP3 = """{"deckWidth": 9, "deckHeight": 7.5, "separations": [{"type1": 1, "type2": 2, "distance": 3}],
"containers": [{"width": 5, "height": 1, "type": 1}, {"width": 2, "height": 4, "type": 2}]}"""
RANGED = """{"Objects": [{"Length": 10, "Height": 4, "Stock": null, "Cost": 40}],
"Items": [{"Length": 6, "Height": 4, "Demand": 1, "DemandMax": 2, "Value": 1},
          {"Length": 5, "Height": 4, "Demand": 0, "DemandMax": 2, "Value": 50}]}"""


def parse(text, **reading):
    return parse_problem(text.encode(), Reading(**reading))


@pytest.mark.parametrize(
    "text",
    [
        WRAPPING,
        WRAPPING.replace(" ", ","),
        "paper_shape = [10,9];\nn = 3;\npresent_shape = [|7,3,|2,8,|1,4,|];",
        "% roll\nrollWidth = 10; rollHeight = 9; n_pieces = 3; pieces = array2d(1..3, 1..2, [7, 3, 2, 8, 1, 4])",
        "W = 10; H = 9; w = [7, 2, 1]; h = [3, 8, 4];",
    ],
)
def test_present_wrapping(text):
    assert parse(text) == DeckProblem((Deck(10, 9),), PIECES)


@pytest.mark.parametrize(
    "text",
    [
        COURSE,
        "width = 10;\nn = 3;\nDX = [7, 2, 1];\nDY = [3, 8, 4];",
        "plate_w=10;\nn=3;\nheight=[3, 8, 4];\nwidth=[7, 2, 1];",
        "max_width = 10; n_circuits = 3; x_sizes = [7, 2, 1]; y_sizes = [3, 8, 4];",
        "W = 10;\nN = 3;\nCIRCUITS = [| 7, 3 |\n 2, 8 |\n 1, 4 |];",
    ],
)
def test_vlsi(text):
    assert parse(text) == DeckProblem((Deck(10, None),), PIECES)


@pytest.mark.parametrize("text", [CPMPY, json.dumps(VESSEL), PYCSP3])
def test_vessel_loading_in_json(text):
    items = (Item("1", 5, 1, "1"), Item("2", 2, 4, "2"))
    assert parse(text) == DeckProblem((Deck(9, 7.5),), items, (Separation(("1", "2"), 3),))


def test_one_of_several_instances_must_be_chosen():
    text = json.dumps([VESSEL, VESSEL | {"name": "wide", "deck_width": 30}])
    assert parse(text, sheet="wide").decks == (Deck(30, 7.5),)
    with pytest.raises(InputError, match="'small', 'wide'; choose one with --sheet"):
        parse(text)
    with pytest.raises(InputError, match="no instance 'wida'"):
        parse(text, sheet="wida")


@pytest.mark.parametrize(("text", "best"), [(INS2D, 1), (RANGED, 1), (KNAPSACK, 100)])
def test_the_least_copies_must_go_and_the_rest_may(text, best):
    result = satstow.solve(parse(text), jobs=1)
    assert (result.status, result.objective) == ("optimal", best)
    assert "--objective value" in parse(text).notes[0]


def test_a_value_may_be_as_fine_as_an_area():
    sizes = {"Length": 14.10577, "Height": 21.41732}
    items = [sizes | {"Value": value} for value in (14.10577 * 21.41732, 302.1077899364, 0.1234567891)]
    problem = satstow.read({"Objects": [{"Length": 50, "Height": 50, "Cost": 0.1234567891}], "Items": items})
    assert [item.worth for item in problem.items] == [Decimal("302.1077899364")] * 2 + [Decimal("0.1234567891")]


@pytest.mark.parametrize(("stock", "status"), [(None, "optimal"), (3, "optimal"), (2, "infeasible"), (0, "infeasible")])
def test_stock_limits_the_objects(stock, status):
    objects = [
        {"Length": 5, "Height": 5, "Stock": stock, "Cost": 25},
        {"Length": 2, "Height": 2, "Stock": 2, "Cost": 4},
    ]
    problem = satstow.read({"Objects": objects, "Items": [{"Length": 4, "Height": 4, "Demand": 3}]})
    assert satstow.solve(problem, objective="decks", jobs=1).status == status
    assert any("Cost" in note for note in problem.notes)


@pytest.mark.parametrize(
    "text",
    [
        "id,width,length,note\na,2,3,sling length = 4 m; check\n",
        "length = 40;\nid;width;length\na;2;3\n",
        'id,width,length,note\na,2,3,"hold\nletting width be 3"\n',
        "Letting agent's list\nid,width,length\na,2,3\n",
        'id,width,length,note\na,2,3,"see\n#STACKS\n#CELLS\nbelow"\n',
        "#POD\nid,width,length\na,2,3\n",
    ],
)
def test_a_list_is_a_list_whatever_it_says(text):
    assert [(item.width, item.length) for item in parse(text, deck="9x9").items] == [(2, 3)]


@pytest.mark.parametrize(
    ("text", "old", "new", "message"),
    [
        (WRAPPING, "10 9", "10,5", "line 1: the comma in '10,5' is ambiguous; write 10.5 for a strip"),
        (WRAPPING, "10 9", "10 9 8", "line 1: expected 1 or 2 values"),
        (COURSE, "n = 3", "n = 4", "line 3, dims: there are 4 pieces, but 3 are listed"),
        (COURSE, "n = 3", "max_height = 30", "line 2: unknown parameter 'max_height'"),
        (COURSE, "n = 3", "rotation = true", "unknown parameter 'rotation'"),
        (COURSE, "n = 3", "width = 3", "gives the sheet's width again"),
        (COURSE, "dims", "positions", "unknown parameter 'positions'"),
        (COURSE, "w = 10;", "", "no parameter gives the sheet's width"),
        (COURSE, "[|7, 3|2, 8|1, 4|]", "array2d(1..2, 1..3, [7, 2, 1, 3, 8, 4])", "in a row for each piece"),
        (INS2D, "1 2 1", "3 2 1", "line 3: at least 3 copies are asked for, but at most 2"),
        (INS2D, "0 2 50", "2 50", "line 4: expected 6 values"),
        (INS2D, "2 5 4", "1 5 4", "the id '1#1' is already used by line 3"),
        (INS2D, "2\n10", "3\n10", "line 1: 3 item types are declared, but 2 are listed"),
        (RANGED, '"Value": 50', '"Value": -0.1234567891', "Items[1].Value"),
        (RANGED, '"Cost": 40', '"Cost": "dear"', "Objects[0].Cost: expected a number"),
        (CPMPY, "[3, 0]]", "[2, 0]]", "not symmetric"),
        (CPMPY, "[1, 2]", "[0, 1]", "there is no class 0"),
        (PYCSP3, '"separations"', '"separation"', "unknown key 'separation'"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_input_is_explained(text, old, new, message):
    with pytest.raises(InputError) as raised:
        parse(text.replace(old, new))
    assert message in str(raised.value)


@pytest.mark.parametrize("text", [WRAPPING, COURSE, INS2D, KNAPSACK, CPMPY, PYCSP3, RANGED], ids=range(7))
def test_any_bytes_give_a_model_or_a_short_message(text):
    chance = random.Random(text)
    for _ in range(400):
        try:
            assert isinstance(parse_problem(mutated(text, chance)), DeckProblem)
        except InputError as error:
            assert len(str(error)) < 400 and "\n" not in str(error)


@needs_data
def test_the_public_sets_are_read():
    folders = {"knapsack": 48, "fine": 90, "bins": 200, "real-valued": 12, "many-copies": 5}
    read = {name: [read_problem(path) for path in (DATA / "deck" / name).iterdir()] for name in folders}
    assert {name: len(problems) for name, problems in read.items()} == folders
    assert all(item.required for problem in read["fine"] for item in problem.items)
    assert not any(item.required for problem in read["knapsack"] for item in problem.items)
