"""Operators' maps as they come: in layers, in parts, with their own fields and repeated pins."""

import json
import math
import struct

import numpy as np
import pyproj
import pytest
from shapely import LineString, MultiLineString, Point, box

from tests.formats.map_files import geopackage, layer, opened, shape
from tests.formats.reported import FOLDER, reported, trp_new
from tests.formats.service_files import gnpy_topology
from tests.formats.test_writers import awkward
from tests.fuzz.mutations import unzipped, zipped
from trpcore.edit import new_scenario
from trpcore.formats import File, read
from trpcore.formats.parsing.document import Document
from trpcore.formats.parsing.gis.arcs import along_arcs
from trpcore.formats.writers import EXPORTS
from trpcore.geo.geometry import distance_km
from trpcore.model import InputError, Network

A, B, C, D = (8.12, 50.11), (8.62, 50.16), (8.71, 49.83), (8.18, 49.79)
BEND = (8.4, 50.3)
TOWNS = ["Alder", "Birch", "Cedar", "Dunmore"]


def pin(xy, **fields):
    return shape("Point", xy, **fields)


def cable(*points, **fields):
    return shape("LineString", points, **fields)


PINS = [pin(A, name="A"), pin(B, name="B"), pin(C, name="C")]


def links(network):
    return {link.id: (link.source, link.target) for link in network.links}


@pytest.mark.parametrize("case", ["kml-twins", "three-files", "gpkg"])
def test_a_ring_of_four_towns(case):
    network = reported(case).scenario.network
    assert (list(network.node), network.coordinates) == (TOWNS, "geographic")
    assert list(links(network).values()) == list(zip(TOWNS, [*TOWNS[1:], "Alder"], strict=True))
    assert network.node["Alder"].xy == pytest.approx(A, abs=1e-5)


def test_sites_and_cables_keep_the_operators_codes():
    network = reported("shp-fields").scenario.network
    assert list(network.node) == ["ND001", "ND002", "ND003", "ND004"]
    assert network.node["ND001"].xy == pytest.approx((2.92, 47.11), abs=1e-4)
    assert network.node["ND001"].name == "Aulne"
    assert list(network.link) == ["CL001", "CL002", "CL003", "CL004"]
    assert read([File.read(FOLDER / "shp-fields/reseau.zip")]).network == network


def test_any_field_can_be_chosen():
    sites = [pin(A, k="a", name="Alder"), pin(B, k="b", name="Birch")]
    fibres = layer(*sites, cable(A, B, id=1, tag="K7", u="b", v="a"))
    fields = {"node_id": "K", "link_id": "tag", "link_source": "u", "link_target": "v"}
    network = opened(fibres, **{f"{key}_column": title for key, title in fields.items()}).network
    assert links(network) == {"K7": ("b", "a")}
    with pytest.raises(InputError, match=r'"x" will not do. Use one of none, k and name'):
        opened(fibres, node_id_column="x")


def test_a_code_that_is_shared_or_a_sites_is_no_cables_id():
    fibres = [
        cable(A, B, name="North", owner_id="7", a_site_code="A"),
        cable(B, C, name="East", owner_id="7", a_site_code="B"),
    ]
    assert list(opened(layer(*PINS, *fibres)).network.link) == ["North", "East"]


def test_the_links_of_one_cable_are_numbered_under_its_name():
    network = opened(layer(*PINS, cable(A, B, C, name="K7"))).network
    assert links(network) == {"K7/1": ("A", "B"), "K7/2": ("B", "C")}


def test_layers_can_be_left_out():
    files = [layer(*PINS, name="sites, all"), layer(cable(A, B), name="fibre"), layer(cable(B, C))]
    assert "network_layers" in opened(*files).warnings[0]
    assert len(opened(*files).network.links) == 2
    assert links(opened(*files, network_layers='"Sites, all", map2').network) == {"L1": ("B", "C")}
    with pytest.raises(InputError, match=r'"x" will not do. List one or more of .* fibre and map2'):
        opened(*files, network_layers="fibre,x")


def test_the_maps_of_an_archive_load_together_unless_one_is_chosen():
    parts = {"a": layer(*PINS), "b": layer(cable(A, B)), "c": layer(cable(B, C))}
    archive = zipped({name: json.dumps(part) for name, part in parts.items()})
    assert len(opened(archive).network.links) == 2
    assert len(opened(archive, file="c").network.links) == 1


def test_a_map_packed_with_shapefiles_is_not_lost_without_a_word():
    parts = unzipped((FOLDER / "shp-fields/reseau.zip").read_bytes())
    reading = opened(zipped(parts | {"spur.geojson": json.dumps(layer(cable(A, B)))}))
    assert "Left out spur.geojson" in reading.warnings[0]


def test_loose_shapefiles_load_with_other_maps():
    parts = unzipped((FOLDER / "shp-fields/reseau.zip").read_bytes())
    spur = json.dumps(layer(cable((2.92, 47.11), (2.5, 47.5), name="spur"))).encode()
    network = read([*map(File, parts, parts.values()), File("spur.json", spur)]).network
    assert (len(network.links), network.link["spur"].source) == (5, "ND001")


def test_a_geographic_datum_is_turned_into_wgs_84():
    kashi = reported("prj-geogcs").scenario.network.node["Kashi"]
    assert distance_km(kashi.xy, (139.52, 35.71), "geographic") < 0.02


@pytest.mark.parametrize(
    ("system", "place"),
    [
        ("EPSG:4807", (2.337 + 0.9 * 139.523, 0.9 * 35.707)),
        ("ESRI:104047", (139.523, 35.707)),
    ],
    ids=["grads from Paris", "a sphere"],
)
def test_a_geographic_system_may_have_its_own_meridian_unit_or_shape(system, place):
    parts = unzipped((FOLDER / "prj-geogcs/network.zip").read_bytes())
    parts["sites.prj"] = pyproj.CRS(system).to_wkt("WKT1_ESRI")
    features = Document(File("z", zipped(parts))).features
    assert next(f for f in features if f.points).points[0] == pytest.approx(place, abs=0.01)


def test_pins_of_one_name_are_one_site_only_if_near():
    again = pin((B[0] + 0.003, B[1]), name="b", subscribers=40)
    fibres = [cable(A, B), cable(again["geometry"]["coordinates"], C)]
    network = opened(layer(*PINS, again, pin(D, name="A"), *fibres)).network
    assert list(network.node) == ["A 1", "B", "C", "A 2"]
    assert (len(network.links_at["B"]), network.node["B"].subscribers) == (2, 40)
    assert len(opened(layer(*PINS, again, *fibres), same_site_km="0.1").network.nodes) == 4


def test_pins_on_one_spot_are_one_site_unless_lines_tell_them_apart():
    pins = [pin(A, id="A", subscribers=5), pin(A, id="A2", subscribers=2), pin(B, id="B")]
    nodes = opened(layer(*pins, cable(A, B))).network.nodes
    assert [(node.id, node.subscribers) for node in nodes] == [("A", 7), ("B", 0)]
    assert "A2" in opened(layer(*pins, cable(A, B)), merge_stacked="no").network.node
    named = layer(*pins, cable(A, B, source="A2", target="B"))
    assert links(opened(named).network) == {"L1": ("A2", "B")}


@pytest.mark.parametrize("pins", [[], PINS[:1]], ids=["no site", "one site"])
@pytest.mark.parametrize("ends", [{}, {"source": "A", "target": "A"}], ids=["bare", "named"])
def test_a_closed_ring_is_kept(pins, ends):
    network = opened(layer(*pins, cable(A, B, C, D, A, name="R", **ends))).network
    assert (len(network.nodes), list(network.link)) == (2, ["R/1", "R/2"])
    assert sum(map(network.length_km, network.links)) == pytest.approx(147.5, abs=1)


@pytest.mark.parametrize("ends", [{}, {"source": "A", "target": "C"}], ids=["bare", "named"])
def test_a_line_in_parts_is_one_link(ends):
    parts = [[C, B], [A, BEND], [B, (BEND[0] + 1e-4, BEND[1])]]
    fibre = shape("MultiLineString", parts, id="K", length_km=90, **ends)
    network = opened(layer(PINS[0], PINS[2], fibre)).network
    [link] = network.links
    assert (link.id, link.length_km, {link.source, link.target}) == ("K", 90, {"A", "C"})
    assert network.drawn_km(link) == pytest.approx(88.3, abs=1)


def test_parts_that_branch_stay_apart():
    fibre = shape("MultiLineString", [[A, BEND], [B, BEND], [BEND, D]], id="K")
    assert list(opened(layer(fibre)).network.link) == ["K/1", "K/2", "K/3"]


def test_lines_drawn_backwards_do_not_misplace_their_nodes():
    fibres = [cable(B, BEND, A, source="A", target="B"), cable(C, B, source="B", target="C")]
    network = opened(layer(*fibres)).network
    assert {node.id: node.xy for node in network.nodes} == {"A": A, "B": B, "C": C}
    assert [network.line(link) for link in network.links] == [[A, BEND, B], [B, C]]


def test_kml_positions_may_be_joined_by_commas():
    network = reported("kml-commas").scenario.network
    assert links(network) == {"Span 1": ("Alder", "Birch"), "Span 2": ("Birch", "Cedar")}
    assert len(network.nodes) == 3


@pytest.mark.parametrize("text", ["8,50,9,51,10,50", "8,50,0, 9,51,0, 10,50,0,", "8,50 9,51,10,50"])
def test_joined_positions_may_have_heights_or_none(text):
    kml = f"<kml><Placemark><LineString><coordinates>{text}</coordinates></LineString></Placemark>"
    [feature] = Document(File("k", f"{kml}</kml>".encode())).features
    assert feature.lines[0].tolist() == [[8, 50], [9, 51], [10, 50]]


def test_a_track_may_have_empty_positions():
    network = reported("kml-track-empty").scenario.network
    assert (len(network.nodes), links(network)) == (2, {"walk": ("Alder", "Birch")})
    assert len(network.links[0].route) == 3


@pytest.mark.parametrize(
    ("points", "length"),
    [
        ([(1, 0), (0, 1), (-1, 0)], math.pi),
        ([(1, 0), (0, -1), (0, 1)], 1.5 * math.pi),
        ([(1, 0), (-1, 0), (1, 0)], 2 * math.pi),
        ([(1, 0), (0, 1), (-1, 0), (0, -1), (1, 0)], 2 * math.pi),
        ([(-1, 0), (0, 0), (1, 0)], 2),
    ],
)
def test_an_arc_is_followed_through_its_middle_point(points, length):
    line = LineString(along_arcs(np.array(points, dtype=float) + 50))
    assert line.length == pytest.approx(length, rel=0.001)
    assert line.distance(Point(points[1][0] + 50, points[1][1] + 50)) < 0.001


def test_a_geopackage_has_shapes_of_every_kind():
    arc = struct.pack(">BII6d", 0, 8, 3, *A, *BEND, *B)
    curve = struct.pack("<BII", 1, 9, 2) + arc + LineString([B, C]).wkb
    shapes = [Point(*A, 90), MultiLineString([[(*A, 1), (*B, 2)]]), box(*A, *B), curve, Point()]
    data = geopackage({'my "map"': [(each, {"photo": b"\xff", "n": 1}) for each in shapes]})
    point, line, area, bent, empty = Document(File("g", data)).features
    assert (point.layer, point.properties) == ('my "map"', {"fid": 1, "n": 1})
    assert [tuple(point.points[0]), *map(tuple, line.lines[0])] == [A, A, B]
    assert [tuple(each) for each in bent.lines[0][[0, -3, -2, -1]]] == [A, B, B, C]
    assert LineString(bent.lines[0]).distance(Point(BEND)) < 1e-3
    assert (len(area.polygons[0][0]), list(empty.arrays())) == (5, [])


def test_a_geopackage_may_define_its_own_system():
    system = ("NONE", 100000, "+proj=utm +zone=32 +datum=WGS84")
    data = geopackage({"sites": [(Point(500_000, 0), {})]}, system)
    assert Document(File("g", data)).features[0].points[0] == pytest.approx((9, 0))


def test_a_geopackage_may_hold_a_hazard_or_roads():
    assert opened(geopackage({"flood": [(box(*D, *B), {})]})).kind == "hazard"
    assert opened(geopackage({"r": [(LineString([A, B]), {"highway": "trunk"})]})).kind == "roads"


@pytest.mark.parametrize(
    ("then", "message"),
    [
        ("DROP TABLE gpkg_contents", "a database but no GeoPackage"),
        ("DROP TABLE gpkg_spatial_ref_sys", "GeoPackage is damaged"),
        ("DROP TABLE gpkg_geometry_columns", "holds no points, lines or polygons"),
        ("UPDATE sites SET geom = substr(geom, 1, 50)", "sites, feature 1: its geometry is dam"),
        ("DROP TABLE sites; CREATE VIEW sites AS SELECT 1", '"sites" is a view'),
    ],
)
def test_a_faulty_geopackage_is_refused_in_words(then, message):
    with pytest.raises(InputError, match=message):
        opened(geopackage({"sites": [(Point(A), {})]}, then=then))


def test_proposed_and_microwave_spans_are_no_working_fibre():
    package = json.loads((FOLDER / "other-tools/ofds_status.json").read_text())
    reading = opened(package)
    assert (list(reading.network.link), len(reading.network.nodes)) == (["AC"], 3)
    assert "AB-proposed" in reading.warnings[0] and "CB" in reading.warnings[1]
    assert list(opened(package, keep_planned="yes").network.link) == ["AC", "AB-proposed"]
    [network] = package["networks"]
    network["nodes"][1]["status"] = "proposed"
    assert list(opened(package).network.node) == ["A", "C"]
    network["spans"][1]["transmissionMedium"].append("fibre")
    assert list(opened(package).network.link) == ["AC", "CB"]


def test_a_map_of_planned_cables_says_how_to_keep_them():
    plans = layer(cable(A, B, STATUS="Under construction"))
    with pytest.raises(InputError, match=r"none of its spans is working fibre.*keep_planned"):
        opened(plans)
    assert len(opened(plans, keep_planned="yes").network.links) == 1


def test_a_gnpy_site_where_a_service_ends_stays_a_node():
    scenario = reported("gnpy-degree2").scenario
    assert list(scenario.network.node) == TOWNS[:3]
    assert [link.length_km for link in scenario.network.links] == [41, 44]
    assert len(scenario.virtual_networks) == 2


@pytest.mark.parametrize("unit", ["km", "m"])
def test_a_gnpy_unit_may_carry_its_modules_name(unit):
    plain = json.dumps(gnpy_topology()).replace('"m"', f'"{unit}"')
    prefixed = plain.replace(f'"{unit}"', f'"gnpy-network-topology:{unit}"')
    assert prefixed != plain
    assert opened(prefixed).network == opened(plain).network


def test_a_net2plan_backup_route_is_protection():
    arguments = ["new", "--network", "protected.n2p", "-o", "-"]
    [vn] = trp_new(FOLDER / "other-tools", *arguments).scenario.virtual_networks
    assert [link.path for link in vn.links] == [("10",), ("11", "12")]


def exported(coordinates, a, b, route):
    nodes = [{"id": name, "x": x, "y": y} for name, (x, y) in (("a", a), ("b", b))]
    link = {"id": "K", "source": "a", "target": "b", "route": route}
    network = Network(coordinates=coordinates, nodes=nodes, links=[link])
    data = EXPORTS["geojson"].write(new_scenario(network, "x"))
    assert opened(data).network == network
    return json.loads(data)["features"][-1]["geometry"]["coordinates"]


def test_geojson_keeps_a_route_of_one_bend():
    assert exported("geographic", A, B, [BEND]) == [list(A), list(BEND), list(B)]


@pytest.mark.parametrize("route", [None, [(180, 11)]])
def test_geojson_is_cut_at_the_antimeridian(route):
    parts = exported("geographic", (179, 10), (-179, 12), route)
    assert parts == [[[179, 10], [180, 11]], [[-180, 11], [-179, 12]]]


@pytest.mark.parametrize("far", [290.1, 1e7 / 3])
def test_geojson_of_a_plane_stays_within_degrees(far):
    line = exported("plane", (0.1, 0), (-far, far), [(7, 0.3)])
    assert len(line) == 3 and max(abs(number) for xy in line for number in xy) <= 20


def test_geojson_of_a_plane_in_km_still_loads():
    old = layer(pin((0, 0), id="a"), pin((5, 290), id="b")) | {"trp": {"coordinates": "plane"}}
    assert opened(old).network.node["b"].xy == (5, 290)


def test_exported_crews_keep_their_first_jobs_through_trp_new(tmp_path):
    scenario = awkward()
    for part in ("graphml", "crews", "failures"):
        (tmp_path / part).write_bytes(EXPORTS[part].write(scenario))
    tables = ["--table", "crews", "--table", "failures", "--vns", "0", "-o", "-"]
    outcome = trp_new(tmp_path, "new", "--network", "graphml", *tables)
    assert (outcome.scenario.crews, outcome.scenario.failures) == (
        scenario.crews,
        scenario.failures,
    )
    assert "Load this table again" not in outcome.messages


@pytest.mark.parametrize("mark", ["hardened", "temporary"])
@pytest.mark.parametrize(
    ("kind", "lines"),
    [
        ("LineString", [[8, 50], [9, 50], [10, 50]]),
        ("MultiLineString", [[[8, 50], [9, 50]], [[9, 50.5], [10, 50]]]),
    ],
)
def test_the_parts_of_a_cable_keep_its_marks_and_its_lost_duct_is_named(mark, kind, lines):
    sites = [shape("Point", [x, 50], name=f"Site {x}") for x in (8, 9, 10)]
    reading = opened(layer(*sites, shape(kind, lines, id="K7", duct="D1", **{mark: "yes"})))
    links = [(link.id, getattr(link, mark), link.duct) for link in reading.network.links]
    assert links == [("K7/1", True, None), ("K7/2", True, None)]
    assert any(warning.endswith("their duct was left out: K7.") for warning in reading.warnings)


def test_too_many_cables_side_by_side_are_read_without_their_trench(monkeypatch):
    line = [[8, 50], [8.5, 50.1], [9, 50]]
    cables = layer(*(shape("LineString", line, id=f"K{i}") for i in range(25)))
    assert {link.duct for link in opened(cables).network.links} == {"D1"}
    monkeypatch.setattr("trpcore.formats.network.trenches._MAX_SAMPLES_ALONGSIDE", 1000)
    reading = opened(cables)
    assert [link.duct for link in reading.network.links] == [None] * 25
    assert any(warning.startswith("Too many cables") for warning in reading.warnings)
