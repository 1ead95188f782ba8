"""Hazard maps, from the file to the failures."""

import io
import json
import math
import random
import zipfile

import numpy as np
import pytest
import shapefile

from trpcore import edit as edits
from trpcore.figures.maps.network import network_scene
from trpcore.formats.parsing.files import File
from trpcore.formats.parsing.guesses import Guesses
from trpcore.formats.registry import read
from trpcore.formats.scenario_file import scenario_json
from trpcore.model import CurvePoint, InputError, Network
from trpcore.model.cover import levels_at
from trpcore.ui.tables.disaster import ZONES
from trpcore.ui.tables.rows import EditedRow


def feature(kind, coordinates, **properties):
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def contour(level, *lines):
    return feature("MultiLineString", list(lines), value=level, units="mmi")


def ring(radius, x=0, turn=1):
    angles = [turn * i * math.pi / 32 for i in range(64)]
    points = [[x + radius * math.cos(a), radius * math.sin(a)] for a in angles]
    return [*points, points[0]]


def box(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


def reading(*features, **corrections):
    data = json.dumps({"type": "FeatureCollection", "features": features}).encode()
    return read([File("storm.json", data)], Guesses(corrections), "hazard")


def scenario(west=-4, east=4, coordinates="geographic"):
    nodes = [{"id": "A", "x": west, "y": 0}, {"id": "B", "x": east, "y": 0}]
    links = [{"id": "AB", "source": "A", "target": "B"}]
    network = Network.from_dict({"coordinates": coordinates, "nodes": nodes, "links": links})
    return edits.new_scenario(network, "Test")


def levels(hazard, *points):
    zone = hazard.apply(scenario()).scenario.zones[0]
    return np.nan_to_num(levels_at(zone, points), nan=-1).tolist()


def quake():
    return [contour(5, ring(3)), contour(6, ring(2, turn=-1)), contour(7, ring(1))]


def by_curve(cuts_per_km=0.02, node_probability=0):
    start = reading(feature("Polygon", [box(-5, -1, 2, 1)])).apply(scenario()).scenario
    point = CurvePoint(level=1, cuts_per_km=cuts_per_km, node_probability=node_probability)
    return edits.put_zone(start, start.zones[0].replace(rule="curve", curve=[point])).scenario


def test_levels_are_interpolated_whichever_way_the_lines_run():
    found = levels(reading(*quake()), (2.5, 0), (0, -1.25), (0, 0), (2.9, 2.9), (9, 0))
    assert found == pytest.approx([5.5, 6.75, 7.33, -1, -1], abs=0.01)


def test_an_open_contour_is_not_closed():
    # The chord between the ends of the 6 would put the hollow of its arc on the high side.
    low, high = [[0, -3], [0, 3]], [[1, -3], [3, 0], [1, 3]]
    hollow, beyond = levels(reading(contour(5, low), contour(6, high)), (2, 0), (2.8, 2.5))
    assert 5 < hollow < 6 < beyond


def test_a_ring_may_enclose_a_dip():
    hazard = reading(contour(5, ring(3)), contour(6, ring(2), ring(0.5)))
    dip, ridge = levels(hazard, (0, 0), (1.2, 0))
    assert dip < 6 < ridge


def test_a_link_is_cut_where_it_shakes_most():
    (cut,) = reading(*quake()).apply(scenario()).scenario.failures
    assert (cut.link, cut.zone, cut.x) == ("AB", "storm", pytest.approx(0, abs=0.02))


def test_only_a_guessed_threshold_comes_down():
    edge = scenario(2.5, 4)
    assert reading(*quake()).apply(edge).scenario.zones[0].threshold == 5
    changed, notes = reading(*quake(), threshold="7").apply(edge)
    assert not changed.failures
    assert "Lower the threshold" in " ".join(notes)


def test_a_miss_and_a_plane_network_are_told():
    assert "misses the network" in " ".join(reading(*quake()).apply(scenario(40, 50)).notes)
    with pytest.raises(InputError, match="geographic"):
        reading(*quake()).apply(scenario(coordinates="plane"))


def test_the_highest_wind_wins():
    winds = [feature("Polygon", [ring(r)], RADII=kt) for r, kt in [(1, "64"), (3, 34), (2, 50.0)]]
    assert levels(reading(*winds), (0, 0), (1.5, 0), (2.5, 0), (3.5, 0)) == [64, 50, 34, -1]


def test_a_cone_is_not_wind():
    track = feature("LineString", [[0, 0], [1, 1]])
    cone = reading(track, track, feature("Polygon", [ring(1)], FCSTPRD=120))
    assert cone.format == "nhc_cone"
    assert "not where the wind is" in " ".join(cone.warnings)


def test_the_level_field_can_be_corrected():
    area = feature("Polygon", [ring(1)], PARAMVALUE=7.2, metres=2)
    assert levels(reading(area), (0, 0)) == [7.2]
    assert levels(reading(area, level_field="metres"), (0, 0)) == [2]


@pytest.mark.parametrize(
    ("rings", "inside", "outside"),
    [
        ([box(0, 0, 3, 3), box(1, 1, 2, 2)], (0.5, 0.5), (1.5, 1.5)),
        ([[[0, 0], [2, 2], [2, 0], [0, 2], [0, 0]]], (1.8, 1), (1, 0.2)),
        ([box(178, 0, -178, 2)], (-179, 1), (0, 1)),
    ],
)
def test_awkward_polygons(rings, inside, outside):
    assert levels(reading(feature("Polygon", rings)), inside, outside) == [1, -1]


def test_a_small_fire_on_a_link_across_the_antimeridian():
    fire = reading(feature("Polygon", [box(-179.001, -0.001, -179, 0.001)]))
    (cut,) = fire.apply(scenario(170, -170)).scenario.failures
    assert -179.001 < cut.x < -179


def test_draws_follow_the_curve_and_the_seed():
    start = by_curve(node_probability=0.25)
    runs = [
        edits.set_zones(start, start.zones, start.zone_rules.replace(seed=seed)).scenario
        for seed in range(200)
    ]
    cuts, nodes = 0.02 * 6 * 111.195, 0.25
    assert edits.expected_failures(start.zones[0], start.network) == pytest.approx(
        (cuts, nodes), rel=1e-3
    )
    assert sum(bool(f.link) for run in runs for f in run.failures) == pytest.approx(
        200 * cuts, 0.06
    )
    assert 30 < sum(f.node == "A" for run in runs for f in run.failures) < 70
    assert runs[0].failures == start.failures != runs[1].failures


def test_hand_edits_to_one_of_several_cuts_survive():
    start = by_curve()
    first, second, *rest = start.failures
    edited = edits.set_failures(start, [first, second.replace(repair_hours=99), *rest]).scenario
    assert edits.set_zones(edited, edited.zones).scenario.failures == edited.failures
    thinned = edits.set_failures(edited, edited.failures[1:]).scenario
    assert len(edits.set_zones(thinned, thinned.zones).scenario.failures) == len(rest) + 1
    spared = edits.toggle_link(start, "AB").scenario
    assert not edits.set_zones(spared, spared.zones).scenario.failures
    assert len(edits.toggle_link(spared, "AB").scenario.failures) == len(start.failures)


def test_too_many_failures_are_refused():
    start = by_curve()
    twins = [start.network.links[0].replace(id=f"L{i}") for i in range(500)]
    crowded = edits.new_scenario(start.network.replace(links=twins), "Crowded")
    with pytest.raises(InputError, match="limit is 5,000"):
        edits.put_zone(crowded, start.zones[0])


def test_damaged_maps_are_read_or_refused_in_words(monkeypatch):
    # Each map's area is still worked out, but roughly: no assertion here reads it.
    monkeypatch.setattr("trpcore.model.cover._CELLS_ACROSS", (8, 16))
    rng, outcomes = random.Random(0), set()
    lines = [contour(5, box(-2, -2, 2, 2)), contour(6, [[0, 0], [1, 1]])]
    areas = [feature("Polygon", [box(-2, -2, 2, 2), box(0, 0, 1, 1)], RADII=34)]
    for _ in range(300):
        parent = features = json.loads(json.dumps(rng.choice([lines, areas])))
        while True:
            key = rng.choice(list(parent) if isinstance(parent, dict) else range(len(parent)))
            if not isinstance(parent[key], dict | list) or rng.random() < 0.2:
                break
            parent = parent[key]
        parent[key] = rng.choice([None, "x", [], {}, 1e300, 0, [[0, 0]], True])
        try:
            outcomes.add(len(reading(*features).apply(scenario()).scenario.zones))
        except InputError:
            outcomes.add("refused")
    assert outcomes == {1, "refused"}


def test_one_layer_of_a_shakemap_archive_is_read():
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for layer, level in {"pga": 0.24, "mi": 7.2, "pgv": 30}.items():
            parts = {"shp": io.BytesIO(), "shx": io.BytesIO(), "dbf": io.BytesIO()}
            with shapefile.Writer(**parts) as writer:
                writer.field("PARAMVALUE", "N", 10, 2)
                writer.poly([ring(1, turn=-1)])
                writer.record(level)
            for extension, part in parts.items():
                archive.writestr(f"{layer}.{extension}", part.getvalue())
    files = [File("shape.zip", data.getvalue())]
    assert levels(read(files), (0, 0)) == [7.2]
    assert levels(read(files, Guesses({"layer": "pga"})), (0, 0)) == [24]


def test_a_saved_hazard_draws_the_same_failures():
    start = by_curve()
    saved = read([File("saved.json", scenario_json(start).encode())]).scenario
    assert edits.set_zones(saved, saved.zones).scenario == start


def test_the_zones_table_keeps_a_hazard():
    start = by_curve()
    (cells,) = ZONES.read(start)
    renamed = ZONES.write(start, [EditedRow(cells | {"id": "fire"}, cells)]).scenario
    assert renamed.zones == (start.zones[0].replace(id="fire"),)
    assert renamed.failures == tuple(each.replace(zone="fire") for each in start.failures)


def test_the_levels_are_in_the_key_of_the_map():
    scene = network_scene(reading(*quake()).apply(scenario()).scenario)
    assert {f"intensity {level} MMI" for level in (5, 6, 7)} <= {each.name for each in scene.key}
