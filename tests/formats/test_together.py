"""Files and sheets that belong together load together, and a part is not taken for the whole."""

import csv
import json

import pytest
from pyproj import Transformer

from tests.cases import FIXTURES
from tests.formats.map_files import layer, opened, shape
from tests.formats.reported import trp_new
from tests.formats.test_other_tools import zipped
from tests.formats.test_tables import workbook
from trpcore.formats import File, read
from trpcore.formats.batches import in_batches
from trpcore.model import InputError

A, B, C, BEND = (8.12, 50.11), (8.62, 50.16), (8.66, 49.82), (8.39, 50.2)
PLACES = {"Alder": A, "Birch": B, "Cedar": C}
TO_UTM = Transformer.from_crs(4326, 25832, always_xy=True).transform
CYCLONE = FIXTURES / "cyclone"
SHEETS = ("tickets", "sites", "crews", "circuits", "spans", "roads")
NEW = ("new", "-o", "-", "--name", "Cyclone", "--start", "2023-02-14 06:00")


def cable(name, *points, **fields):
    return shape("LineString", points, name=name, **fields)


def sites(titles, cells):
    return "\n".join([titles, *(f"{name},{cells(*xy)}" for name, xy in PLACES.items())])


def ends(reading):
    return [f"{link.id} {link.source[0]}{link.target[0]}" for link in reading.network.links]


def said(reading):
    return " ".join(reading.warnings)


ROUTES = layer(cable("K1", A, BEND, B), cable("K2", B, C))
PINS = layer(*(shape("Point", xy, name=name) for name, xy in PLACES.items()))
SITES = sites("Site,Longitude,Latitude,Subscribers", lambda x, y: f"{x},{y},70")
SPANS = "Span,From,To,Length km\nK1,Alder,Birch,45\nK2,Birch,Cedar,44"


@pytest.mark.parametrize(
    ("files", "corrections"),
    [
        ([ROUTES, SITES], {}),
        ([zipped({"sites.csv": SITES, "routes.geojson": ROUTES})], {}),
        ([sites("Name,X,Y", lambda x, y: f"{y},{x}"), ROUTES], {}),
        ([sites("Site,X,Y", lambda *xy: "{},{}".format(*TO_UTM(*xy))), ROUTES], {"crs": "25832"}),
        (
            [
                sites("Site,geom", lambda *xy: "SRID=25832;POINT({} {})".format(*TO_UTM(*xy))),
                ROUTES,
            ],
            {},
        ),
        ([PINS, SPANS], {}),
        ([SPANS, ROUTES], {}),
        ([SITES, SPANS, ROUTES, PINS], {}),
        ([SITES, SPANS, layer(cable("x", B, BEND, A), cable("y", B, C))], {}),
    ],
)
def test_tables_and_maps_make_one_network(files, corrections):
    reading = opened(*files, **corrections)
    assert ends(reading) == ["K1 AB", "K2 BC"]
    assert {node.id: node.xy for node in reading.network.nodes} == {
        name: pytest.approx(xy, abs=1e-6) for name, xy in PLACES.items()
    }


def test_each_file_adds_what_the_others_lack():
    counts = "id,name,subscribers\nALD,Alder,70\nBIR,Birch,5\nCED,Cedar,0"
    network = opened(counts, PINS, SPANS, ROUTES).network
    assert (network.node["ALD"].xy, network.node["ALD"].subscribers) == (A, 70)
    assert (network.link["K1"].length_km, network.link["K1"].route) == (45, (A, BEND, B))


def test_sites_in_an_unnamed_system_are_not_snapped_to_a_map():
    with pytest.raises(InputError, match="Name their coordinate system"):
        opened(sites("Site,X,Y", lambda *xy: "{},{}".format(*TO_UTM(*xy))), ROUTES)


def test_a_shapes_own_system_is_followed():
    def wkt(*points):
        return ",".join("{} {}".format(*TO_UTM(*each)) for each in points)

    spans = f'from,to,geom\nAlder,Birch,"SRID=25832;LINESTRING({wkt(A, BEND, B)})"'
    in_utm = sites("Site,X,Y", lambda *xy: "{},{}".format(*TO_UTM(*xy)))
    line = cable("K1", *(TO_UTM(*each) for each in (A, BEND, B)))
    line["geometry"]["crs"] = {"type": "name", "properties": {"name": "EPSG:25832"}}
    for files in ([spans], [SITES, spans], [in_utm, spans], [layer(line)]):
        network = opened(*files).network
        assert network.nodes[0].xy == pytest.approx(A, abs=1e-6)
        assert network.links[0].route[1] == pytest.approx(BEND, abs=1e-6)


def test_sheets_of_links_add_up_but_for_copies_and_other_lists():
    titles = ["Span", "From", "To", "Length km"]
    book = workbook(
        East=[titles, ["1", "Alder", "Birch", 41], ["2", "Birch", "Cedar", 44]],
        West=[titles, ["2", "Cedar", "Birch", 44], ["3", "Cedar", "Dunmore", 39]],
        Spur=[["Cable", "A end", "Z end", "Length (m)"], ["4", "Dunmore", "Elm", 2500]],
        Sheet1=[titles, ["7", "Alder", "Birch", 41], ["8", "Birch", "Cedar", 44]],
        Demands=[["From", "To"], ["Alder", "Elm"]],
    )
    reading = opened(book)
    assert [link.length_km for link in reading.network.links] == [41, 44, 39, 2.5]
    assert 'and not from "Sheet1" and "Demands"' in said(reading)
    assert ends(opened(book, links_sheet="West")) == ["2 CB", "3 CD"]


def test_a_zips_other_lists_are_no_links():
    files = {"sites.csv": SITES, "spans.csv": SPANS, "demands.csv": "from,to\nAlder,Cedar"}
    assert ends(read([File("all.zip", zipped(files))])) == ["K1 AB", "K2 BC"]


def test_one_network_in_two_forms_is_read_once():
    about = {"id": "s", "network": {"id": "n"}, "start": {"id": "a"}, "end": {"id": "b"}}
    forms = {"all.json": {"networks": [OFDS]}, "spans.json": layer(cable("s", A, B, **about))}
    assert ends(opened(zipped(forms))) == ["s ab"]


@pytest.mark.parametrize("titles", ["", "Dari,Ke,Jarak\n", "from,to,km\n"])
def test_a_file_for_each_ring_is_no_list_of_nodes(titles):
    rings = ["Alder,Birch,41\nBirch,Cedar,44", "Cedar,Dunmore,39\nDunmore,Alder,37"]
    network = opened(*(titles + ring for ring in rings)).network
    assert (len(network.nodes), len(network.links)) == (4, 4)


def test_rings_of_numbered_nodes_are_told_from_a_list_of_nodes():
    first = "1,2,40\n2,3,50"
    assert len(opened(first, "3,4,41\n4,1,52").network.links) == 4
    network = opened(first, "1,2,7\n2,3,9\n3,1,8").network
    assert (len(network.links), network.node["3"].y > network.node["1"].y) == (2, True)


def test_two_sites_of_one_id_in_two_tables_are_refused():
    with pytest.raises(InputError, match='"Alder" is used more than once'):
        opened(SITES, "Site,Longitude,Latitude\nAlder,9.5,51.5", SPANS)


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    rows = {n: csv.reader((CYCLONE / f"{n}.csv").read_text().splitlines()) for n in SHEETS}
    path = tmp_path_factory.mktemp("book") / "book.xlsx"
    path.write_bytes(workbook(Notes=[["Kept by the NOC"]], **rows))
    return path


def test_one_workbook_reads_as_its_sheets_do_in_files(book):
    given = (f"--{'network' if n in ('sites', 'spans') else 'table'}={n}.csv" for n in SHEETS)
    expected = trp_new(CYCLONE, *NEW, *given).scenario
    assert (len(expected.virtual_networks), len(expected.crews)) == (8, 6)
    assert trp_new(book.parent, *NEW, "--network", book.name).scenario == expected


def test_a_workbook_that_is_also_a_table_gives_only_the_chosen_sheet(book):
    both = ("--network", book.name, "--table", book.name)
    scenario = trp_new(book.parent, *NEW, *both, "--set", "sheet=tickets").scenario
    assert "INC-101" in scenario.failure
    assert len(scenario.crews) == 1


RING = {
    "Sites": [["id", "longitude", "latitude"], *([name, *xy] for name, xy in PLACES.items())],
    "Spans": [["id", "source", "target"], ["K1", "Alder", "Birch"], ["K2", "Birch", "Cedar"]],
}
TICKETS = [["id", "link", "repair_hours"], ["T1", "K1", 4]]
CREWS = [["crew", "depot"], ["North", "Alder"], ["South", "Cedar"]]


def new_from(folder, sheets, *more):
    (folder / "book.xlsx").write_bytes(workbook(**RING, **sheets))
    return trp_new(folder, "new", "-o", "-", "--network", "book.xlsx", *more)


@pytest.mark.parametrize(
    ("sheet", "rows", "cause"),
    [
        ("Tickets", [TICKETS[0], ["T1", "K1", "soon"]], '"soon"'),
        ("Tickets", [TICKETS[0], ["T1", "K9", 4]], '"K9"'),
        ("Circuits", [["vn", "source", "target"], ["bank", "Alder", "Nowhere"]], '"Nowhere"'),
        ("Roster", [["crew", "depot"], ["East", "Nowhere"]], '"Nowhere"'),
    ],
)
def test_an_unreadable_sheet_that_came_along_is_left_out(tmp_path, sheet, rows, cause):
    outcome = new_from(tmp_path, {sheet: rows})
    assert outcome.scenario == new_from(tmp_path, {}).scenario
    assert outcome.messages.count(f"Left out book.xlsx ({sheet}), which cannot be read") == 1
    assert cause in outcome.messages


def test_an_unreadable_sheet_that_was_asked_for_is_refused(tmp_path):
    sheets = {"Tickets": [TICKETS[0], ["T1", "K9", 4]]}
    assert new_from(tmp_path, sheets, "--table", "book.xlsx").scenario is None


@pytest.mark.parametrize("again", ["book.xlsx", "./book.xlsx"])
def test_the_networks_workbook_as_a_table_adds_one_sheet_once(tmp_path, again):
    outcome = new_from(tmp_path, {"Tickets": TICKETS, "Crews": CREWS}, "--table", again)
    assert (list(outcome.scenario.failure), len(outcome.scenario.crews)) == (["T1"], 1)
    assert outcome.messages.count("no distance is put mid-link") == 1
    assert outcome.messages.count('sheet "Crews"') == 1


def test_what_the_command_gives_wins_over_a_sheet_of_that_kind(tmp_path):
    (tmp_path / "today.csv").write_text("id,link,repair_hours\nT2,K2,3")
    sheets = {"Tickets": TICKETS, "Crews": CREWS}
    scenario = new_from(tmp_path, sheets, "--table", "today.csv", "--crews", "3").scenario
    assert (list(scenario.failure), len(scenario.crews)) == (["T2"], 3)


def test_a_workbook_is_previewed_sheet_by_sheet(book):
    batches = in_batches([File(book.name, book.read_bytes())], "scenario")
    assert [f"{kind}: {' '.join(files[0].sheets)}" for files, kind in batches] == [
        "network: Notes sites spans",
        "services: circuits",
        "crews: crews",
        "failures: tickets",
        "closures: roads",
    ]


def shifted(metres, *points):
    return [(x, y + metres / 111_195) for x, y in points]


@pytest.mark.parametrize(
    ("twin", "corrections", "ducts"),
    [
        (cable("K9", B, BEND, A), {}, {"D1": ["K1", "K9"]}),
        (cable("K9", *shifted(3, A, (8.255, 50.155), BEND, B)), {}, {"D1": ["K1", "K9"]}),
        (cable("K9", A, BEND, B, C), {}, {"D1": ["K1", "K9/1"], "D2": ["K2", "K9/2"]}),
        (cable("K9", B, C, source="Birch", target="Cedar"), {}, {"D1": ["K9", "K2"]}),
        (cable("K9", A, BEND, B, duct="North"), {}, {"North": ["K1", "K9"]}),
        (cable("K9", *shifted(40, A, BEND, B)), {}, {}),
        (cable("K9", *shifted(40, A, BEND, B)), {"trench_m": "50"}, {"D1": ["K1", "K9"]}),
        (cable("K9", A, BEND, B), {"trench_m": "0"}, {}),
    ],
)
def test_cables_along_one_line_share_a_duct(twin, corrections, ducts):
    assert opened(PINS, ROUTES, layer(twin), **corrections).network.ducts == ducts


@pytest.mark.parametrize(("metres", "ducts"), [(8, {"D1": ["K1", "K2"]}), (12, {})])
def test_a_trench_is_as_wide_from_east_to_west_in_the_far_north(metres, ducts):
    east = 10 + 2 * metres / 111_195  # A degree of longitude is half as long at 60° north.
    cables = [cable(name, (x, 60), (x, 60.1)) for name, x in (("K1", 10), ("K2", east))]
    assert opened(layer(*cables)).network.ducts == ducts


def test_a_cable_that_leaves_a_trench_halfway_is_named():
    reading = opened(PINS, ROUTES, layer(cable("K9", A, BEND, (8.5, 50.25), B)))
    assert reading.network.ducts == {}
    assert "only a part of its way, and so cut apart from it: K1" in said(reading)


NEXT = [{"rel": "self", "href": "a"}, {"rel": "next", "href": "b"}]
NODES = [{"id": "a"}, {"id": "b"}]
OFDS = {"id": "n", "nodes": NODES, "spans": [{"id": "s", "start": "a", "end": "b"}]}
SPANS_API = [{"rel": "tag:opentelecomdata.net,2022:spansAPI", "href": "b"}]


@pytest.mark.parametrize(
    ("reply", "sign"),
    [
        (ROUTES | {"exceededTransferLimit": True}, "exceededTransferLimit"),
        (ROUTES | {"numberMatched": 1200, "numberReturned": 2}, "2 of 1,200 features"),
        (ROUTES | {"totalFeatures": 3}, "2 of 3 features"),
        (ROUTES | {"numberMatched": "unknown", "links": NEXT}, "a next page"),
        (layer(shape("Polygon", [[A, B, C, A]])) | {"links": NEXT}, "a next page"),
        ({"networks": [OFDS], "links": {"next": None, "prev": "a"}}, "a previous page"),
        ({"networks": [{"nodes": NODES, "links": SPANS_API}]}, "only links to a network's spans"),
    ],
)
def test_a_reply_that_was_cut_short_says_so(reply, sign):
    assert "only a part" in opened(reply).warnings[0]
    assert sign in opened(reply).warnings[0]


@pytest.mark.parametrize(
    "replies",
    [
        [ROUTES | {"exceededTransferLimit": False}],
        [ROUTES | {"numberMatched": 2, "links": NEXT}],
        [layer(each) | {"numberMatched": 2} for each in ROUTES["features"]],
        [{"networks": [OFDS | {"links": SPANS_API}], "links": {"next": ""}}],
    ],
)
def test_a_whole_reply_is_not_doubted(replies):
    assert "only a part" not in said(opened(*replies))


def test_a_refusal_tells_that_the_reply_is_a_part():
    with pytest.raises(InputError, match="only links to a network's spans"):
        opened(json.dumps({"networks": [{"id": "n", "links": SPANS_API}]}))
