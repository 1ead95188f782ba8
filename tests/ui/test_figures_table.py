import json
from xml.etree import ElementTree

import pytest
from streamlit.testing.v1 import AppTest

from trpcore.ui.figures_table import table_html


def cells(rows, formats=None):
    """Each row's texts, with ">" before those that stand on the right."""
    box = ElementTree.fromstring(table_html(rows, 'The "plans"', formats or {}))
    assert box.get("aria-label") == 'The "plans"'
    return [
        [">" * (cell.get("class") == "number") + "".join(cell.itertext()) for cell in row]
        for row in box.iter("tr")
    ]


def test_a_title_stands_on_the_side_of_its_numbers():
    rows = [
        {"Solver": "Plan", "Damage": 1234.56, "Solve (s)": None, "Proof": "proven best"},
        {"Solver": "Greedy", "Damage": -0.01, "Solve (s)": -0.0126, "Proof": "not the best"},
    ]
    assert cells(rows, {"Solve (s)": ".3f"}) == [
        ["Solver", ">Damage", ">Solve (s)", "Proof"],
        ["Plan", ">1,234.6", ">–", "proven best"],
        ["Greedy", ">0.0", ">−0.013", "not the best"],
    ]


def test_worded_figures_go_right_and_names_left():
    rows = [
        {"VN": "7", "Back": "12.5 h", "Site": "1 – 2"},
        {"VN": "8", "Back": "never", "Site": "2 – 3", "Cost": 5},
    ]
    assert cells(rows) == [
        ["VN", ">Back", "Site", ">Cost"],
        ["7", ">12.5 h", "1 – 2", ">–"],
        ["8", ">never", "2 – 3", ">5.0"],
    ]


def test_names_stay_text():
    name = "<img src=x> **a** & :smile:"
    assert cells([{name: name}]) == [[name], [name]]


def page(length):
    from trpcore.ui.figures_table import figures_table

    figures_table([{"Link": f"L{i}", "Hours": i} for i in range(length)], "Links")


@pytest.mark.parametrize(
    ("length", "in_html", "in_grid"), [(0, 0, []), (200, 200, []), (201, 0, [201])]
)
def test_a_long_table_goes_whole_into_the_grid(length, in_html, in_grid):
    app = AppTest.from_function(page, args=(length,), default_timeout=180).run()
    assert sum(each.proto.body.count('scope="row"') for each in app.get("html")) == in_html
    assert [len(each.value) for each in app.dataframe] == in_grid


def test_a_long_table_keeps_its_formats():
    def page():
        from trpcore.ui.figures_table import figures_table

        row = {"VN": "a", "Hours": 1.0, "Gain": 2.0, "Subscribers": 1200, "Bandwidth": 0.05}
        formats = {"Gain": "+,.1f", "Subscribers": ",.0f", "Bandwidth": ",.10g"}
        figures_table([row] * 201, "Customers", formats)

    (grid,) = AppTest.from_function(page, default_timeout=180).run().dataframe
    columns = json.loads(grid.proto.columns)
    titles = ("Hours", "Gain", "Subscribers", "Bandwidth")
    found = [columns[title]["type_config"]["format"] for title in titles]
    assert found == ["%,.1f", "%+,.1f", "%,.0f", "plain"]
