import pytest

import satstow


def read(tmp_path, heading, held):
    path = tmp_path / "list.csv"
    path.write_text(f"Length,Width,Qty,{heading}\n" + "".join(f"600,400,2,{v}\n" for v in held.split()), "utf-8")
    return satstow.read(path, deck="1220x2440")


@pytest.mark.parametrize("held", ["18 18 6", "18.0 6.0", "3/4 1/2 3/4", "18mm 6mm"])
def test_thicknesses_under_an_unknown_heading_stop_the_run(tmp_path, held):
    with pytest.raises(satstow.InputError, match="may be the thickness"):
        read(tmp_path, "Grubość", held)


@pytest.mark.parametrize(
    ("heading", "held"),
    [("Grubość", "18 18"), ("Cena", "18 6"), ("Lp", "1 2 3"), ("Kwota", "18.99 6"), ("Bin", "3 4 4")],
)
def test_other_numbers_are_passed_over(tmp_path, heading, held):
    assert heading in read(tmp_path, heading, held).notes[0]


@pytest.mark.parametrize(("heading", "held"), [("Carton No.", "1-10 11-15"), ("Case no", "1 2-3"), ("Sets", "3 3")])
def test_a_column_that_makes_more_of_a_row_stops_the_run(tmp_path, heading, held):
    with pytest.raises(satstow.InputError, match=heading):
        read(tmp_path, heading, held)


def test_carton_numbers_may_agree_with_the_quantity(tmp_path):
    assert len(read(tmp_path, "Carton No.", "1-2 3-4").items) == 4
