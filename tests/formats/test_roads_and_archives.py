import io
import json
import zipfile

import pyproj
import pytest

from trpcore.edit import new_scenario
from trpcore.formats import File, Guesses, read
from trpcore.formats.parsing import archive
from trpcore.formats.parsing.document import Document
from trpcore.formats.travel.tags import speed_kmh
from trpcore.model import InputError, Network


def road_map(reading):
    network = Network(coordinates="geographic", nodes=[], links=[])
    return reading.apply(new_scenario(network, "test")).scenario.transport["truck"].map


def osmnx(oneway="False", length="3000.0", crs="epsg:4326", x=("10", "10.02"), y="50"):
    keys = "".join(
        f'<key id="{name}" for="{domain}" attr.name="{name}"/>'
        for domain, names in {
            "node": "x y",
            "edge": "oneway length highway",
            "graph": "crs",
        }.items()
        for name in names.split()
    )
    nodes = "".join(
        f'<node id="{i}"><data key="x">{x[i]}</data><data key="y">{y}</data></node>' for i in (0, 1)
    )
    edge = f'<data key="oneway">{oneway}</data><data key="length">{length}</data>'
    text = (
        f'<graphml>{keys}<graph edgedefault="undirected"><data key="crs">{crs}</data>{nodes}'
        f'<edge source="0" target="1">{edge}<data key="highway">primary</data></edge>'
        "</graph></graphml>"
    )
    return File("roads.graphml", text.encode())


def road_lines(*lines):
    features = [
        {
            "type": "Feature",
            "properties": {"highway": "track", "oneway": oneway},
            "geometry": {"type": "LineString", "coordinates": points},
        }
        for oneway, points in lines
    ]
    return File("r.json", json.dumps({"type": "FeatureCollection", "features": features}).encode())


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, data in members.items():
            packed.writestr(name, data)
    return File("pack.zip", buffer.getvalue())


@pytest.mark.parametrize(("word", "one_way"), [("False", False), ("no", False), ("True", True)])
def test_oneway_false_is_not_true(word, one_way):
    assert road_map(read([osmnx(word)])).roads == ((0, 1, 3.0, 55, one_way),)


def test_projected_roads_come_back_in_degrees():
    roads = road_map(read([osmnx(crs="EPSG:32632", x=("500000", "501000"), y="0")]))
    assert roads.points[0] == pytest.approx((9, 0))


def test_speeds_are_read_as_openstreetmap_writes_them():
    assert speed_kmh("['25 mph', '5 mph']") == pytest.approx(24.14, abs=0.01)
    assert (speed_kmh("3.0"), speed_kmh("none")) == (3, None)
    assert [speed_kmh(each) for each in ("12,5", "50,30", "30, 5", "50;7,5")] == [
        12.5,
        40,
        17.5,
        28.75,
    ]


def test_road_lines_join_at_every_shared_vertex():
    reading = read([road_lines(("no", [[0, 0], [1, 0], [2, 0]]), ("-1", [[1, 0], [1, 1]]))])
    assert [(a, b, one_way) for a, b, _, _, one_way in road_map(reading).roads] == [
        (0, 1, False),
        (1, 2, False),
        (3, 1, True),
    ]


def test_a_line_in_nested_multigeometry_is_kept():
    line = "<LineString><coordinates>0,0,5 1, 1,5</coordinates></LineString>"
    nested = f"<MultiGeometry><MultiGeometry>{line}</MultiGeometry></MultiGeometry>"
    kmz = zipped(**{"any/name.kml": f"<kml><Placemark>{nested}</Placemark></kml>"})
    [feature] = Document(kmz).features
    assert feature.lines[0].tolist() == [[0, 0], [1, 1]]


def test_a_zip_around_a_file_is_opened():
    assert read([zipped(**{"../../links.csv": "from,to\nA,B\n"})]).to_dict()["links"] == 1


def test_an_archive_that_unpacks_too_far_is_refused(monkeypatch):
    monkeypatch.setattr(archive, "LARGEST_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to more than"):
        read([zipped(bomb="0" * 2000)])


def test_a_cut_off_archive_is_called_damaged():
    with pytest.raises(InputError, match=r"pack\.zip: the zip archive is damaged"):
        read([File("pack.zip", zipped(a="from,to\nA,B\n").data[:40])])


def test_a_correction_must_be_one_of_the_choices():
    assert Guesses({"side": "LEFT"}).choice("side", "Side", "right", ["left", "right"]) == "left"
    with pytest.raises(InputError, match="Use one of left and right"):
        Guesses({"side": "up"}).choice("side", "Side", "right", ["left", "right"])


def test_a_member_without_a_name_is_passed_over():
    data = zipped(Q="", links="from,to\nA,B\n").data
    at = data.index(b"PK\x01\x02") + 46  # The first name in the archive's directory.
    assert read([File("pack.zip", data[:at] + b"\0" + data[at + 1 :])]).to_dict()["links"] == 1


@pytest.mark.parametrize(
    "crs",
    [
        "{'proj': 'utm', 'zone': 32, 'datum': 'WGS84', 'units': 'm'}",
        pyproj.CRS("epsg:32632").to_wkt(),
    ],
    ids=["dictionary", "wkt"],
)
def test_a_projection_may_be_stated_in_other_ways(crs):
    points = road_map(read([osmnx(crs=crs, x=("500000", "501000"), y="5540000")])).points
    assert points[0] == pytest.approx((9, 50.01), abs=0.01)


def test_a_road_may_be_one_way_against_its_line():
    roads = road_map(read([road_lines(("T", [[10, 50], [11, 50]]))]))
    [(start, _, _, _, one_way)] = roads.roads
    assert (roads.points[start], one_way) == ((11, 50), True)
