import pytest

from tests.formats.service_files import (
    applied,
    gnpy_topology,
    load,
    paths,
    survives_damage,
    workbook,
)
from trpcore.model import InputError

NORTH, SOUTH, SPUR = "A – N – B", "A – S – B", "B – C"
SHEETS = {
    "Nodes": [
        ["City", "Latitude", "Longitude", "Type"],
        ["A", 50.1, 8.1, "ROADM"],
        ["B", 50.1, 9.1, ""],
        ["C", 50.6, 9.1, "ILA"],
        ["N", 50.2, 8.6, ""],
        ["S", 50.0, 8.6, "FUSED"],
    ],
    "Links": [
        ["Node A", "Node Z", "Distance (km)", "Fiber type", "Distance (km)"],
        *(["A", "N", 40], ["B", "n", "40,0"], ["B", "S", ""], ["S", "A", 20], ["B", "C", 70]),
    ],
    "Service": [
        ["route id", "Source", "Destination", "TRX type", "routing: path", "path bandwidth"],
        [3.0, "C", "A", "x", "B | S", 200],
    ],
}


def hops(*names):
    return [{"index": i, "num-unnum-hop": {"node-id": name}} for i, name in enumerate(names)]


REQUESTS = {
    "path-request": [
        {
            "request-id": 1,
            "source": "trx A",
            "destination": "trx C",
            "path-constraints": {"te-bandwidth": {"path_bandwidth": 1e11}},
            "explicit-route-objects": {"route-object-include-exclude": hops("east edfa in S to B")},
        },
        {"request-id": "2", "source": "trx A", "destination": "trx B"},
    ]
}
WAY_BACK = hops("any", "roadm B", "fiber (B → S)-", "fiber (S → A)-", "roadm A", "other")
RESPONSES = {
    "response": [
        {
            "response-id": "1",
            "path-properties": {"path-route-objects": [{"path-route-object": h} for h in WAY_BACK]},
        },
        {"response-id": "2", "no-path": {"no-path": "NO_SPECTRUM"}},
    ]
}


def lengths(reading):
    return {link.id: link.length_km for link in reading.network.links}


def test_parallel_lines_stay_apart_and_their_directions_pair():
    assert lengths(load(gnpy_topology())) == {NORTH: 80, SOUTH: 100, SPUR: 70}


def test_the_yang_form_reads_the_same():
    topology = gnpy_topology()
    for element in topology["elements"]:
        if "params" in element:
            element["params"]["length"] = f"{element['params']['length']}.0"
    nested = {"gnpy-network-topology:topology": topology}
    assert load(nested).network == load(gnpy_topology()).network


def test_a_line_without_roadms_is_called_that():
    with pytest.raises(InputError, match="no ROADM"):
        load({"elements": [{"uid": "a", "type": "Transceiver"}], "connections": []})


def test_a_topology_gets_all_its_problems():
    topology = gnpy_topology()
    topology["elements"][-1]["params"] = {"length": "far", "length_units": "yards"}
    topology["connections"][0]["to_node"] = "nowhere"
    with pytest.raises(InputError, match=r'(?s)3 problems.*"yards".*"far".*connection 1'):
        load(topology)


def test_requests_follow_their_waypoints():
    edit = applied(load(REQUESTS), load(gnpy_topology()).network)
    assert paths(edit) == {"1": [(SOUTH, SPUR)], "2": [(NORTH,)]}
    assert edit.scenario.virtual_networks[0].links[0].bandwidth == 100


@pytest.mark.parametrize("network_file", [gnpy_topology(), workbook(SHEETS)], ids=["json", "excel"])
def test_a_response_keeps_the_longer_of_two_parallel_lines(network_file):
    reading = load(RESPONSES)
    assert paths(applied(reading, load(network_file).network)) == {"1": [(SOUTH,)]}
    assert "2 (NO_SPECTRUM)" in reading.warnings[0]


def test_a_workbook_gives_the_network_and_its_services():
    reading = load(workbook(SHEETS))
    assert lengths(reading) == {NORTH: 80, SOUTH: 100, SPUR: 70}
    assert reading.network.link[SOUTH].route == ((8.6, 50.0),)
    assert paths(applied(reading)) == {"3": [(SPUR, SOUTH)]}


def test_a_workbook_of_services_alone():
    reading = load(workbook({"Service": SHEETS["Service"]}))
    assert reading.kind == "services"
    assert paths(applied(reading, load(gnpy_topology()).network)) == {"3": [(SPUR, SOUTH)]}


def test_totals_rows_are_not_data():
    summed = {name: [*rows, ["Total"]] for name, rows in SHEETS.items()}
    assert applied(load(workbook(summed))) == applied(load(workbook(SHEETS)))


def test_an_unknown_type_is_reported():
    topology = gnpy_topology()
    topology["elements"][-1]["type"] = "Fibre"
    assert "unknown type, and so taken as amplifiers: fiber (C → B)" in load(topology).warnings[0]


def test_a_workbook_names_sheet_and_row():
    links = [*SHEETS["Links"], ["A", "Z", 1], ["A", "C", "far"]]
    with pytest.raises(InputError, match=r'(?s)"Links", row 11.*"Z".*"Links", row 12.*"far"'):
        load(workbook(SHEETS | {"Links": links}))


def test_broken_files_never_crash():
    network = load(gnpy_topology()).network
    assert survives_damage(gnpy_topology())
    assert survives_damage(REQUESTS, network)
    assert survives_damage(RESPONSES, network)
