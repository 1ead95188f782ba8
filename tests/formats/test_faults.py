"""Lists, maps and alerts as operators keep them. Each folder of fixtures has its command."""

import json
from pathlib import Path

import pytest

from tests.formats.reported import trp_new
from trpcore.formats import File, read
from trpcore.travel import travel_by

FOLDER = Path(__file__).parents[1] / "fixtures" / "faults"
COMMANDS = json.loads((FOLDER / "commands.json").read_text())
CHECKS = {}


def case(name):
    """Register the function that checks the outcome of a case's command."""
    return lambda check: CHECKS.setdefault(name, check)


def run(name, *more):
    """Run a case's command, with `more` arguments."""
    return trp_new(FOLDER / name, *COMMANDS[name], *more)


# Tickets, rosters and circuit lists


def priorities(outcome):
    return {vn.id: vn.priority for vn in outcome.scenario.virtual_networks}


def repairs(outcome):
    return {job.link: job.repair_hours for job in outcome.scenario.failures}


def spans(outcome):
    return {link.id: link.length_km for link in outcome.scenario.network.links}


@case("priority-rank")
def _(outcome):
    assert priorities(outcome) == {"Clinic": 1, "School": 2, "Mill": 3, "Kiosk": 4}
    assert "priority number counts for more: Kiosk (4) outweighs Clinic (1)" in outcome.messages
    turned = run("priority-rank", "--set", "priority_order=ranks")
    assert priorities(turned) == {"Clinic": 4, "School": 3, "Mill": 2, "Kiosk": 1}


@case("priority-labels")
def _(outcome):
    assert priorities(outcome) == {"Clinic": 10, "School": 5, "Kiosk": 1}


@case("closed-words")
def _(outcome):
    assert repairs(outcome) == {"L2": 6}
    assert "as closed, so not planned: row 2 (T1) and row 4 (T3)" in outcome.messages
    assert repairs(run("closed-words", "--set", "status_concluido=open")) == {"L2": 6, "L3": 3}


@case("ticket-no-hours")
def _(outcome):
    assert repairs(outcome) == {"L1": 6, "L2": 6, "L3": 6}
    assert all(job.repair_assumed for job in outcome.scenario.failures)
    assert "6 h is assumed" in outcome.messages
    own = run("ticket-no-hours", "--set", "usual_repair_hours=9")
    assert repairs(own) == {"L1": 9, "L2": 9, "L3": 9}


@case("clock-times")
def _(outcome):
    assert outcome.scenario is None
    assert '"06:00" and "18:00" are on the clock' in outcome.messages
    assert "count from hour 0, not from midnight. Give --start" in outcome.messages
    crews = run("clock-times", "--start", "2027-03-02 04:00").scenario.crews
    assert [crew.available_from_hours for crew in crews] == [2, 14]


@case("duration-unit")
def _(outcome):
    assert "Repairs of about 16 days are unlikely" in outcome.messages
    assert 'the guess "repair_unit"' in outcome.messages
    minutes = run("duration-unit", "--set", "repair_unit=minutes")
    assert repairs(minutes) == pytest.approx({"L1": 4, "L2": 395 / 60, "L3": 12})
    assert "unlikely" not in minutes.messages


@case("crew-off-duty")
def _(outcome):
    assert [(c.id, c.available_from_hours) for c in outcome.scenario.crews] == [("North", 0)]
    assert "Left out, as absent: row 3 (South)" in outcome.messages


@case("circuit-status")
def _(outcome):
    assert priorities(outcome) == {"Clinic": 1}
    assert "Left out, as not in service: row 3 (Mill) and row 4 (Kiosk)" in outcome.messages


@case("circuit-one-end")
def _(outcome):
    assert priorities(outcome) == {"Clinic": 1}
    assert "Left out row 3 (Mill): Side Z is empty" in outcome.messages


@case("netbox-import")
def _(outcome):
    assert list(outcome.scenario.network.node) == ["Alder", "Birch", "Cedar", "Dunmore"]
    assert list(spans(outcome).values()) == [41, 44, 39, 37]


@case("netbox-full")
def _(outcome):
    assert len(outcome.scenario.network.nodes) == 4
    assert spans(outcome) == {"TRK-1": 41, "TRK-2": 51, "TRK-3": 41, "TRK-4": 51}
    assert "Aue (cables.csv, row 6) and Berg (cables.csv, row 7)" in outcome.messages


@case("duration-words")
def _(outcome):
    assert [job.repair_hours for job in outcome.scenario.failures] == [4.5, 26]


# Maps, alerts and roads


def cut_links(outcome):
    return sorted(link for job in outcome.scenario.failures for link in job.cut_links)


def cuts(name, links, *words):
    """Register a case that cuts these links, with these words among its warnings."""

    @case(name)
    def _(outcome):
        assert cut_links(outcome) == links.split()
        assert all(word in outcome.messages for word in words)


cuts("cap-zip", "L1 L3")
cuts("cap-holes", "L1 L3 L4")
cuts("cap-unknown", "L3", "severity is unknown: air quality")
cuts("cap-all-clear", "", "1 area in which the danger is over")
cuts("alerts-geojson", "L2", "1 cancellation")
cuts("gpkg-circle", "L1 L2 L3 L4")
cuts("firms-static", "L3", "1 detection of a static")
cuts("firms-landsat", "L1")
cuts("flood-maximum", "L1 L3")


@case("shared-trench")
def _(outcome):
    (job,) = outcome.scenario.failures
    assert sorted(job.cut_links) == ["Feeder 2", "L1"]


@case("arcgis-cut-short")
def _(outcome):
    assert "only a part" in outcome.messages
    assert "exceededTransferLimit" in outcome.messages


@case("sites-and-routes")
def _(outcome):
    network = outcome.scenario.network
    assert (len(network.nodes), network.node["Alder"].xy) == (4, (8.12, 50.11))
    ends = [f"{link.id} {link.source[0]}{link.target[0]}" for link in network.links]
    assert ends == ["L1 AB", "L2 BC", "L3 CD", "L4 DA"]


@case("ring-sheets")
def _(outcome):
    network = outcome.scenario.network
    assert (len(network.nodes), [link.length_km for link in network.links]) == (4, [41, 44, 39, 37])


@case("ofds-gpkg")
def _(outcome):
    same = read([File.read(FOLDER / "ofds-gpkg" / "same.json")]).network
    assert outcome.scenario.network.nodes == same.nodes
    assert [link.replace(capacity=None) for link in outcome.scenario.network.links] == [*same.links]
    assert sorted(same.link) == ["SP-1", "SP-2", "SP-3"]


def hours_by_road(scenario, origin, destination):
    return travel_by(scenario, scenario.crews[0].mode).hours([origin], [destination])[0, 0]


@case("road-stub")
def _(outcome):
    # 18.1 km of secondary road at 45 km/h, and 220 m on foot at 5 km/h.
    assert hours_by_road(outcome.scenario, "Alder", "T1") == pytest.approx(0.445, abs=0.005)


@case("osm-ferry")
def _(outcome):
    # Each bank has 22.2 km and 17.2 km of primary road at 55 km/h. The crossing takes 15 minutes.
    assert hours_by_road(outcome.scenario, "T2", "T4") == pytest.approx(1.68, abs=0.01)


@case("osm-impassable")
def _(outcome):
    assert "Left out 1 line tagged as impassable" in outcome.messages
    assert hours_by_road(outcome.scenario, "T2", "T4") == float("inf")


@pytest.mark.parametrize("name", CHECKS)
def test_a_case_gives_its_right_values(name):
    CHECKS[name](run(name))
