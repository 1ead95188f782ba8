"""Tables as operators keep them, and tables that only the user can explain."""

import csv
import io

import openpyxl
import pytest

from tests.formats.reported import FOLDER, reported, trp_new
from trpcore.edit import new_scenario
from trpcore.formats import File, Guesses, read
from trpcore.model import InputError

RING = FOLDER / "ticket-titles"
PLACES = {"Alder": (8.12, 50.11), "Birch": (8.62, 50.16), "Cedar": (8.71, 49.83)}


@pytest.fixture
def added(tmp_path):
    """Runs `trp new` on the ring Alder, Birch, Cedar, Dunmore (L1 to L4), with a table."""

    def added(text, *corrections):
        (tmp_path / "t.csv").write_text(text, encoding="utf-8")
        network = ["--network", "nodes.csv", "--network", "links.csv", "--vns", "0", "-o", "-"]
        sets = (word for each in corrections for word in ("--set", each))
        return trp_new(RING, "new", *network, "--table", str(tmp_path / "t.csv"), *sets)

    return added


def network_in(*texts, **corrections):
    files = [File(f"{i}.csv", text.encode()) for i, text in enumerate(texts)]
    return read(files, Guesses(corrections), "network")


def lengths(scenario):
    return [scenario.network.length_km(link) for link in scenario.network.links]


def jobs(scenario):
    return [(each.id, each.link, each.repair_hours) for each in scenario.failures]


def paths(scenario):
    return {vn.id: [link.path[0] for link in vn.links] for vn in scenario.virtual_networks}


@pytest.mark.parametrize(
    ("case", "km"),
    [
        ("length-feet", [41.48, 42.84, 44.03, 41.22]),
        ("lang-length", [62, 58, 63, 52]),
        ("netbox-cables", [62, 58, 63, 52]),
        ("merged-header", [42, 44, 45, 41]),
        ("wkt-reversed", [36.07, 37.25, 38.29, 35.84]),
        ("wkt-only", [36.07, 37.25, 38.29, 35.84]),
        ("utm-csv", [36.16, 37.25, 38.39, 35.84]),
    ],
)
def test_a_ring_of_four_has_its_lengths(case, km):
    scenario, _ = reported(case)
    assert len(scenario.network.nodes) == 4
    assert lengths(scenario) == pytest.approx(km, abs=0.02)


@pytest.mark.parametrize(
    ("case", "more", "places"),
    [
        ("lang-swap", (), {"Pedra": (-47.91, -15.78)}),
        ("wkt-reversed", (), PLACES),
        ("merged-header", (), PLACES),
        ("utm-csv", ("--set", "crs=EPSG:25832"), PLACES),
    ],
)
def test_sites_are_where_they_belong(case, more, places):
    network = reported(case, *more).scenario.network
    assert (network.coordinates, len(network.links)) == ("geographic", 4)
    for node, place in places.items():
        assert network.node[node].xy == pytest.approx(place, abs=1e-4)


def test_a_route_in_parts_is_chained_by_its_ends():
    network = reported("wkt-multi").scenario.network
    link = network.link["L1"]
    assert network.line(link) == [(8.12, 50.11), (8.25, 50.25), (8.45, 50.27), (8.62, 50.16)]
    assert network.length_km(link) == pytest.approx(49.70, abs=0.01)


def test_cables_go_by_their_labels_and_those_not_built_are_left_out():
    text = (FOLDER / "netbox-cables" / "cables.csv").read_text()
    reading = network_in(text.replace("Connected", "Planned", 1))
    assert list(reading.network.link) == ["TRK-2", "TRK-3", "TRK-4"]
    assert "Left out, as not in service: row 2 (TRK-1)." in reading.warnings


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("ticket-titles", [("INC-1", "L1", 4, 8.37, 50.135), ("INC-2", "L2", 6, 8.665, 49.995)]),
        ("ticket-dms", [("T1", "L1", 5, 8.37, 50.135)]),
        ("ticket-points", [("T1", "L1", 5, 8.37, 50.135), ("T2", "L2", 3, 8.665, 49.995)]),
        ("otdr", [("T1", "L1", 5, 8.1755, 50.1155), ("T2", "L3", 3, 8.2077, 49.7921)]),
    ],
)
def test_tickets(case, expected):
    scenario, _ = reported(case)
    assert jobs(scenario) == [each[:3] for each in expected]
    for failure, (*_, x, y) in zip(scenario.failures, expected, strict=True):
        assert (failure.x, failure.y) == pytest.approx((x, y), abs=1e-4)


def test_merged_cells_and_unseen_differences_split_no_vn(added):
    merged = reported("merged-rows").scenario
    assert paths(merged) == {"Bank": ["L1", "L2"], "Clinic": ["L3"]}
    assert [vn.priority for vn in merged.virtual_networks] == [5, 1]
    assert paths(reported("nbsp").scenario) == {"River Bank": ["L1", "L2"]}
    scenario, messages = added("vn,from,to\nBank,Alder,Birch\nBANK,Birch,Cedar")
    assert paths(scenario) == {"Bank": ["L1", "L2"]}
    assert 'Taken as one, as only their case or spacing differs: "Bank" and "BANK"' in messages


@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
def test_workbooks_with_merged_cells_read_the_same_when_saved_as_csv(added, delimiter):
    def saved(path):
        out = io.StringIO()
        csv.writer(out, delimiter=delimiter).writerows(openpyxl.load_workbook(path).active.values)
        return out.getvalue()

    spans = network_in(saved(FOLDER / "merged-header" / "spans.xlsx")).network
    assert spans == reported("merged-header").scenario.network
    vns = added(saved(FOLDER / "merged-rows" / "vns.xlsx")).scenario.virtual_networks
    assert vns == reported("merged-rows").scenario.virtual_networks


def test_a_gap_in_a_header_is_no_group_of_columns():
    network = network_in("source,target,,note\nAsh,Elm,x,\nElm,Oak,y,new\nOak,Ash,z,").network
    assert len(network.links) == 3


def test_an_unknown_table_is_asked_the_right_question_and_can_be_mapped(added):
    scenario, messages = added("Ticket,Link,ETR (h)\nINC-1,L1,4")
    assert jobs(scenario) == [("INC-1", "L1", 6)]
    assert 'The repair time may be in "ETR (h)"' in messages
    assert "--set repair_hours_column=TITLE" in messages
    spanish = (
        "Incidencia;Tramo;Tiempo (min);Estado\nI1;L1;90;Abierta\nI2;L2;;Cerrada\nI3;L3;30;Abierta"
    )
    columns = (
        "id_column=Incidencia",
        "link_column=Tramo",
        "t.csv:repair_hours_column=Tiempo (min)",
    )
    scenario, messages = added(spanish, *columns)
    assert jobs(scenario) == [("I1", "L1", 1.5), ("I3", "L3", 0.5)]
    assert "Marked as closed, so not planned: row 3 (I2)." in messages


def test_any_kind_of_table_can_be_mapped(added):
    crews, _ = added("Equipo,Sede\nNorte,Birch\nSur,Cedar", "id_column=Equipo", "depot_column=Sede")
    assert [(crew.id, crew.depot) for crew in crews.crews] == [("Norte", "Birch"), ("Sur", "Cedar")]
    columns = ("vn_column=Kunde", "source_column=Hier", "target_column=Dort")
    vns, _ = added("Kunde,Hier,Dort\nBank,Alder,Birch\nBank,Birch,Cedar", *columns)
    assert paths(vns) == {"Bank": ["L1", "L2"]}
    bare = ("kind=failures", "link_column=column 1", "repair_hours_column=column 2")
    assert jobs(added("L1,4\nL2,6\nL3,1", *bare).scenario)[1] == ("P2", "L2", 6)
    wide = "Typ,Eins,Farbe,Zwei\nk,Ash,rot,Elm\nk,Oak,blau,Fir"
    network = network_in(wide, link_source_column="Eins", link_target_column="Zwei").network
    assert [(link.source, link.target) for link in network.links] == [
        ("Ash", "Elm"),
        ("Oak", "Fir"),
    ]


def test_tickets_in_a_projected_system(added):
    scenario, _ = added("id,X,Y,repair_hours\nT1,454967,5553861,2", "crs=25832")
    assert (jobs(scenario), scenario.failures[0].x) == (
        [("T1", "L1", 2)],
        pytest.approx(8.37, abs=0.01),
    )


@pytest.mark.parametrize("last", ["COUNT,3,3", "Count,,", "=COUNTA(A2:A4),3,3", "Anzahl,3,"])
def test_a_last_row_that_counts_is_no_node(last):
    rows = "".join(f"{name},{x},{y}\n" for name, (x, y) in PLACES.items())
    assert list(network_in(f"name,lon,lat\n{rows}{last}").network.node) == list(PLACES)


@pytest.mark.parametrize(
    "titles",
    ["Name;Breitengrad;Längengrad", "Nom;Latitude;Longitude", "Nome;Latitudine;Longitudine",
     "Naam;Breedtegraad;Lengtegraad", "Nazwa;Szerokość;Długość"],
)  # fmt: skip
def test_latitude_in_other_languages(titles):
    network = network_in(f"{titles}\nAlder;50,11;8,12\nBirch;50°09'36''N;8°37.2'E").network
    assert [node.xy for node in network.nodes] == [(8.12, 50.11), (8.62, 50.16)]


def test_points_in_well_known_text_are_sites():
    sites = "WKT,name\nPOINT (8.12 50.11),Alder\nPOINT (8.62 50.16),Birch"
    for links in ("from,to\nAlder,Birch", 'WKT,name\n"LINESTRING (8.12 50.11, 8.62 50.16)",S1'):
        network = network_in(sites, links).network
        assert (network.node["Birch"].xy, len(network.links)) == (PLACES["Birch"], 1)


@pytest.mark.parametrize(
    ("nodes", "length", "doubt"),
    [
        ("a,-15.78,-47.91\nb,-15.61,-47.42", "", "Longitude and latitude seem swapped"),
        ("a,-140.2,-35.3\nb,-140.6,-35.1", "", "mid-ocean"),
        ("a,8.12,50.11\nb,8.62,50.16", "900", "L1 (900.0 km, and 36.1 on the map)"),
        ("a,8.1,50.1\nb,8.6,50.2\nc,8.7,49.8\nd,49.8,8.2", "", "check the place: d."),
        ("a,8.12,50.11\nb,8.62,50.16", "42", None),
    ],
)
def test_what_is_implausible_is_doubted(nodes, length, doubt):
    reading = network_in(f"id,lon,lat\n{nodes}", f"from,to,km\na,b,{length}")
    assert doubt in " ".join(reading.warnings) if doubt else reading.warnings == ()


def test_a_network_wider_than_the_earth_is_doubted():
    messages = reported("utm-csv", "--set", "coordinate_unit=km").messages
    assert "wider than the Earth" in messages


def test_a_ticket_far_from_any_fibre(added):
    assert "Far from the link" in added("lat,lon,repair_hours\n50.5,8.4,2").messages
    scenario, messages = added("lat,lon,repair_hours\n8.37,50.135,2")
    assert scenario is None
    assert "near it with longitude and latitude swapped" in messages


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"%PDF-1.7\n\x00\xff\xfe", "a PDF document"),
        (b"\0\0\0\x0e\n\tOSMHeader\x18", "osmium"),
        (b"AC1032\0\0\0", "AutoCAD"),
        (b"  0\nSECTION\n  2\nHEADER\n", "DXF"),
        (b"II*\0\x08\0\0\0", "Polygonize"),
        (b'<?xml version="1.0"?><gpx version="1.1"></gpx>', "GPX"),
        (b'{"type": "Topology", "objects": {}}', "TopoJSON"),
        (b"<!DOCTYPE html><html><p>Not found</html>", "a web page"),
        (b"7z\xbc\xaf\x27\x1c\0\x04", "Unpack it"),
    ],
)
def test_a_format_that_is_not_read_is_named_with_the_way_to_convert_it(data, words):
    with pytest.raises(InputError, match=words):
        read([File("file", data)])


def test_a_ticket_finds_its_part_of_a_cable_that_passes_sites():
    links = "id,from,to,km\nK7/1,Alder,Birch,40\nK7/2,Birch,Cedar,40"
    nodes = "id,lon,lat\n" + "".join(f"{name},{x},{y}\n" for name, (x, y) in PLACES.items())
    scenario = new_scenario(network_in(nodes, links).network, "cable")

    def cut(titles, cells):
        text = f"link,repair_hours,{titles}\nK7,2,{cells}"
        (failure,) = read([File("t.csv", text.encode())]).apply(scenario).scenario.failures
        return failure.cut_links, pytest.approx((failure.x, failure.y), abs=1e-3)

    assert cut("distance", "60 km from Alder") == (("K7/2",), (8.665, 49.995))
    assert cut("distance", "60 km from Cedar") == (("K7/1",), (8.37, 50.135))
    assert cut("lon,lat", "8.665,49.995") == (("K7/2",), (8.665, 49.995))
    with pytest.raises(InputError, match=r"K7/1 \(Alder – Birch\)"):
        cut("note", "")
