"""Ducts, distances, circuits and subscribers, as an operator's sheets state them."""

import io

import openpyxl
import pytest

from tests.cases import FIXTURES, added, metro
from trpcore import InputError, new_scenario, read_network
from trpcore.damage.state import state_of
from trpcore.edit.progress import follow, set_hour
from trpcore.edit.sites import distances_km, is_guessed
from trpcore.formats import File, read
from trpcore.formats.writers import EXPORTS

NODES = "id,longitude,latitude,{}\nA,8.1,50.1,{}\nB,8.6,50.2,{}\n"
LINK = File("links.csv", b"source,target\nA,B\n")


def only_failure(text, **corrections):
    scenario = added(metro(), text, **corrections).scenario
    (failure,) = scenario.failures
    return failure, dict(distances_km(scenario.network, failure))


def test_the_metro_sheets_give_one_job_for_the_duct():
    scenario = metro("circuits", "cuts")
    assert {job.id: job.cut_links for job in scenario.failures} == {
        "INC-1001": ("S01", "S12"),
        "INC-1002": ("S08",),
        "INC-1003": ("S10",),
    }
    hospital, *_, backhaul = scenario.virtual_networks
    assert [link.path for link in hospital.links] == [
        ("S13", "S07", "S08"),
        ("S12", "S11", "S10", "S09"),
    ]
    assert (hospital.priority, hospital.due_hours, hospital.links[1].bandwidth) == (10, 4, 10)
    assert (backhaul.priority, len(backhaul.links)) == (3, 2)


@pytest.mark.parametrize(
    ("titles", "cells", "links"),
    [
        ("Span", "S12", {"S01", "S12"}),
        ("Span", "d-city", {"S01", "S12"}),
        ("Duct", "D-CITY", {"S01", "S12"}),
        ("Span", "S02;S03", {"S02", "S03"}),
        ("Spans", "S02 + S12", {"S01", "S02", "S12"}),
        ("Duct,From site,Distance km", "D-CITY,Hunslet DC,1", {"S01", "S12"}),
    ],
)
def test_a_ticket_names_a_span_a_duct_or_several_spans(titles, cells, links):
    assert set(only_failure(f"{titles},Repair hours\n{cells},6\n")[0].cut_links) == links


def test_the_rows_of_a_ticket_are_one_job_with_the_longest_repair():
    edit = added(metro(), "Ticket,Span,Repair hours\nT,S02,4\nU,S05,1\nT,S03,6\n")
    job = edit.scenario.failure["T"]
    assert (job.cut_links, job.repair_hours) == (("S02", "S03"), 6)
    assert "the longest is taken: T" in " ".join(edit.notes)


@pytest.mark.parametrize(
    ("titles", "cells", "km"),
    [
        ("From site,Distance km", "Seacroft,1.3", 3.2),
        ("Measured from,Distance (m)", "roundhay,3200", 3.2),
        ("Site,OTDR distance ft", "Roundhay,10000", 3.048),
        ("From,To,Distance mi", "Roundhay,Seacroft,2", 3.2187),
        ("From,Distance,Unit", "Roundhay,800,metres", 0.8),
        ("From,Distance", 'Roundhay,"1,200 ft"', 0.3658),
        ("Distance", "0.5 miles from Seacroft", 3.6953),
        ("From,Distance", "Roundhay,2.25", 2.25),
        ("From,Distance", "Roundhay,4.6", 4.5),
    ],
)
def test_a_distance_is_along_the_stated_length(titles, cells, km):
    failure, distances = only_failure(f"Span,{titles},Repair hours\nS08,{cells},4\n")
    assert distances["Roundhay"] == pytest.approx(km, abs=0.002)
    assert not is_guessed(metro().network, failure)


def test_a_distance_follows_the_route():
    folder = FIXTURES / "otdr"
    network = read_network(folder / "nodes.csv", folder / "links.csv")
    tickets = (folder / "tickets.csv").read_text()
    assert added(new_scenario(network), tickets).scenario.position("T1") == pytest.approx(
        (8.1755, 50.1155), abs=1e-4
    )
    bent = network.links[0].replace(route=[(8.12, 50.3)])
    network = network.replace(links=[bent, *network.links[1:]])
    assert added(new_scenario(network), tickets).scenario.position("T1") == pytest.approx(
        (8.12, 50.146), abs=1e-3
    )


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ("S08,Roundhay,3200", "row 2: 3200 km is past the end of Roundhay – Seacroft"),
        ("S08,Armley,1", 'row 2: "Armley" is no end of Roundhay – Seacroft'),
        ("S08,Roundhay,far", 'row 2: the distance is "far"'),
        ("S08,Roundhay,-1", 'row 2: Distance km is "-1"'),
        (",Roundhay,1", "row 2: it fits the links S07 and S08 alike"),
        ("D99,Roundhay,1", 'row 2: link "D99" does not exist'),
    ],
)
def test_a_ticket_that_fits_no_place_is_refused_by_its_row(cells, words):
    with pytest.raises(InputError) as refused:
        only_failure(f"Span,From site,Distance km,Repair hours\n{cells},4\n")
    assert words in str(refused.value)


def test_tiers_can_be_corrected():
    text = (FIXTURES / "metro/circuits.csv").read_text()
    vns = added(metro(), text, priority_gold="50").scenario.virtual_networks
    assert [vn.priority for vn in vns] == [50, 50, 50, 3, 1, 3]


def test_a_protected_circuit_without_a_second_path_gets_one_outside_the_duct():
    text = "Customer,A End,Z End,Protected\nBank,Central Exchange,Hunslet DC,yes\n"
    working, spare = added(metro(), text).scenario.virtual_networks[0].links
    assert (working.path, spare.path) == (("S12",), ("S13", "S07", "S08", "S09", "S10", "S11"))


def test_both_paths_in_one_duct_are_named():
    paths = "S12,S01;S02;S03;S04;S05;S06;S07;S08;S09;S10;S11"
    text = "Customer,A End,Z End,Working path,Protection path\n"
    text += f"Bank,Central Exchange,Hunslet DC,{paths}\n"
    assert "One cut would break both paths of Bank (duct D-CITY)." in added(metro(), text).notes


def test_net2plans_backup_route_is_protection():
    reading = read([File.read(FIXTURES / "protected.n2p")])
    (vn,) = reading.apply(new_scenario(reading.network)).scenario.virtual_networks
    assert [link.path for link in vn.links] == [("10",), ("11", "12")]


def test_of_several_risk_groups_the_largest_is_the_duct():
    text = b"source,target,SRLG\nA,B,1;2\nB,C,2\nC,D,2\nD,E,1\nE,F,\n"
    reading = read([File("links.csv", text)])
    assert [link.duct for link in reading.network.links] == ["2", "2", "2", "1", None]
    assert any("only the largest was kept: A – B" in line for line in reading.warnings)


def test_gnpy_spans_with_one_cable_id_share_a_duct():
    book, out = openpyxl.Workbook(), io.BytesIO()
    sheets = {
        "Nodes": [("City", "Type"), *((city, "ROADM") for city in "ABC")],
        "Links": [
            ("Node A", "Node Z", "Distance (km)", "Cable id"),
            ("A", "B", 9, "F1"),
            ("A", "C", 9, "F1"),
            ("B", "C", 9, "F2"),
        ],
    }
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(out)
    assert [link.duct for link in read([File("g.xlsx", out.getvalue())]).network.links] == [
        "F1",
        "F1",
        None,
    ]


@pytest.mark.parametrize("cell", ["12500", '"12,500"', "12.500", "12 500"])
def test_a_population_column_gives_subscribers(cell):
    nodes = File("nodes.csv", NODES.format("Population,Gateway", ",yes", f"{cell},").encode())
    assert read([nodes, LINK]).network.subscribers == {"B": 12500}


def test_subscribers_without_a_gateway_or_a_number_are_warned_of():
    nodes = File("nodes.csv", NODES.format("Subscribers", "many", "40").encode())
    warnings = " ".join(read([nodes, LINK]).warnings)
    assert "no number" in warnings and "of B are not counted: there is no gateway" in warnings


@pytest.mark.parametrize("parts", [["graphml"], ["geojson"], ["nodes", "links"]])
def test_exports_keep_ducts_subscribers_and_gateways(parts):
    network = metro().network
    nodes = [
        n.replace(subscribers=7 * i, gateway=not i, estimated=i == 2)
        for i, n in enumerate(network.nodes)
    ]
    scenario = new_scenario(network.replace(nodes=nodes))
    back = read([File(part, EXPORTS[part].write(scenario)) for part in parts]).network
    assert (back.nodes, back.ducts) == (scenario.network.nodes, network.ducts)


def test_exports_keep_promises_and_shared_cuts():
    whole = added(metro("circuits", "cuts"), "Ticket,Span,Hours\nT,S02;S05,1\n").scenario
    back = metro()
    for part in ("vns", "failures"):
        back = added(back, EXPORTS[part].write(whole).decode("utf-8-sig")).scenario
    assert back == whole


@pytest.mark.parametrize(
    ("title", "cell", "links"),
    [
        *(("Protection", cell, 2) for cell in ("1+1", "Yes", "1:1 SNCP", "Diverse")),
        ("Protection", "Unidirectional 1+1", 2),
        *(("Protection", cell, 1) for cell in ("not 1+1", "Unprotected (was 1+1)")),
        *(("Protection", cell, 1) for cell in ("Not protected", "Linear", "1+0", "whatever", "")),
        *(("SLA hours", "NBD", 1), ("due", "2025-01-03", 1), ("service level", "99.9%", 1)),
    ],
)
def test_a_circuit_is_protected_only_if_it_says_so_and_odd_terms_stop_nothing(title, cell, links):
    (vn,) = added(
        metro(), f"Customer,From,To,{title}\nBank,Armley,Holbeck,{cell}\n"
    ).scenario.virtual_networks
    assert (len(vn.links), vn.priority, vn.due_hours) == (links, 1, None)


def test_tier_1_goes_before_tier_3():
    text = "Customer,From,To,Tier\nA,Armley,Holbeck,1\nB,Armley,Holbeck,Tier 3\n"
    assert [vn.priority for vn in added(metro(), text).scenario.virtual_networks] == [10, 1]


def test_full_width_titles_and_tiers_read_as_plain_ones():
    text = "Customer,From,To,Ｔｉｅｒ\nA,Armley,Holbeck,Ｇｏｌｄ\nB,Armley,Holbeck,Silver\n"
    assert [vn.priority for vn in added(metro(), text).scenario.virtual_networks] == [10, 3]


@pytest.mark.parametrize(
    ("titles", "cells"),
    [
        ("From,To,Duct", "Armley,Holbeck,X7"),
        ("Span,Distance km", "S02,120"),
        ("Span,Distance,Unit", "S02,far,North team"),
    ],
)
def test_a_column_that_turns_out_to_mean_something_else_stops_no_ticket(titles, cells):
    failure, _ = only_failure(f"{titles},Repair hours\n{cells},4\n")
    assert failure.link == "S02" and is_guessed(metro().network, failure)


def test_a_later_row_of_a_ticket_may_give_the_place_and_leave_out_the_hours():
    text = "Ticket,Span,Measured from,Distance from site (m),Hours\nT,S02,,,4\nT,S08,Z,500,\n"
    failure, distances = only_failure(text)
    assert (failure.cut_links, failure.repair_hours) == (("S08", "S02"), 4)
    assert distances["Seacroft"] == pytest.approx(0.5, abs=0.002)


@pytest.mark.parametrize("cell", ["0", "aerial", "PVC"])
def test_a_value_that_every_link_has_is_no_duct(cell):
    rows = "".join(f"{i},{i + 1},{cell}\n" for i in range(6))
    assert read([File("links.csv", f"source,target,conduit\n{rows}".encode())]).network.ducts == {}


def test_a_ticket_that_is_sent_again_leaves_its_finished_work_alone():
    scenario = follow(metro("cuts"), {"crew-1": ["INC-1001"]}).scenario
    scenario = set_hour(scenario, 7).scenario
    again = added(scenario, "Ticket,Span,Hours\nINC-1001,S12,6\nINC-1001,S01,6\n").scenario
    assert state_of(again).done == state_of(scenario).done != {}
    with pytest.raises(InputError, match="INC-1001 is done, at another site"):
        added(scenario, "Ticket,Span,Hours\nINC-1001,S05,6\n")
