"""A storm's sheets: power cuts, digs, closed roads, shifts and penalties, with dates."""

import csv
import io
import itertools
from datetime import datetime, time

import openpyxl
import pytest

from tests.cases import FIXTURES, STORM_RULES, added, cyclone, line, random_scenario
from trpcore.edit import add_bypass, close_roads, new_scenario, set_zones
from trpcore.edit.roads import use_road_map
from trpcore.formats import File, read
from trpcore.formats.writers import EXPORTS
from trpcore.model import CircleZone, Closure, InputError, RoadMap, Shift
from trpcore.model.times import NoStartError

SHEETS = FIXTURES / "cyclone"
TICKET = "Ticket,Span,Repair hours,Site opens\n"
CREW = "Crew,Base,"


@pytest.fixture(scope="module")
def storm():
    return cyclone()


def undated(scenario):
    return scenario.replace(presentation={})


def rebuilt(scenario):
    """Return what the scenario's exported tables make."""

    def back(*keys):
        return read([File(key, EXPORTS[key].write(scenario)) for key in keys])

    new = new_scenario(back("nodes", "links").network, scenario.name)
    new = new.replace(presentation=scenario.presentation)
    for key in ("vns", "crews", "failures", "crews", "closures"):
        new = back(key).apply(new).scenario
    return new


def test_the_cyclones_sheets_give_the_right_values(storm):
    napier = storm.failure["mains-Napier"]
    assert (napier.from_hours, napier.until_hours, napier.uses) == (24, 120, {"generator": 1})
    assert storm.network.node["Napier"].battery_hours == 24
    assert (len(storm.optional), len(storm.failures)) == (17, 37)

    dig, splice = storm.failure["INC-101D"], storm.failure["INC-101"]
    assert (dig.requires, dig.place, dig.note) == (("dig",), "Hikuwai bridge", "Clear the slip")
    assert (splice.after, splice.accessible_from_hours) == (("INC-101D",), 25)
    assert (splice.x, splice.y) == (dig.x, dig.y)

    day = Shift(work_hours=12, rest_hours=12, start_hours=1, overtime_hours=2)
    assert {crew.shift for crew in storm.crews} == {day}
    assert [crew.carries.get("generator", 0) for crew in storm.crews] == [0, 0, 0, 0, 1, 2]

    calls = next(vn for vn in storm.virtual_networks if vn.id == "Emergency calls")
    assert (calls.due_hours, calls.late_cost, storm.presentation.currency) == (12, 8000, "NZD")
    assert storm.transport["truck"].closures == (
        Closure(until_hours=49, links=("TPUI-TOKO",)),
        Closure(until_hours=97, links=("RAUP-PUTO",)),
    )


def test_the_order_of_the_sheets_does_not_matter(storm):
    for sheets in itertools.permutations(["crews", "tickets", "roads"]):
        assert cyclone("circuits", *sheets) == storm


def test_a_vehicle_that_comes_later_finds_the_same_roads_closed(storm):
    crews = CREW + "Vehicle\nA,Napier,van\nB,Napier,helicopter\n"
    modes = added(storm, crews).scenario.transport
    assert modes["van"] == modes["truck"] and modes["helicopter"].kind == "direct"


def test_exports_give_the_same_scenario_back(storm):
    scenario = add_bypass(storm, "Matawai", "Opotiki", 18, ["splice"]).scenario
    assert rebuilt(scenario) == scenario
    assert rebuilt(undated(scenario)) == undated(scenario)


@pytest.mark.parametrize("start", [None, "2026-03-28T21:00"])
def test_every_rule_comes_back_from_its_export(start):
    scenario = random_scenario(3, storm=tuple(STORM_RULES))
    network = scenario.network
    ends = {link.id: network.node[link.source] for link in network.links}
    on_their_links = [
        f.replace(x=ends[f.link].x, y=ends[f.link].y) if f.link else f for f in scenario.failures
    ]
    scenario = scenario.replace(failures=on_their_links)
    scenario = scenario.replace(presentation={"start": start, "time_zone": "Europe/Berlin"})
    new = rebuilt(scenario)
    assert (new.network.nodes, new.crews) == (scenario.network.nodes, scenario.crews)
    assert new.network.links == scenario.network.links
    assert new.failures == scenario.failures


@pytest.mark.parametrize("key", ["graphml", "geojson"])
def test_a_map_of_the_network_keeps_batteries_and_bypasses(storm, key):
    scenario = add_bypass(storm, "Matawai", "Opotiki").scenario
    assert read([File(key, EXPORTS[key].write(scenario))]).network == scenario.network


def test_closures_in_zones_and_on_a_road_map_come_back(storm):
    roads = RoadMap(points=((176, -39), (178, -38), (177, -40)), roads=((0, 1, 9, 50, False),) * 2)
    zone = CircleZone(id="flood", x=170, y=-45, radius_km=1)
    base = use_road_map(set_zones(cyclone("crews"), [zone]).scenario, "truck", roads).scenario
    closed = close_roads(close_roads(base, 30, roads=[1]).scenario, zones=["flood"]).scenario
    assert added(base, EXPORTS["closures"].write(closed).decode()).scenario == closed


def test_an_export_keeps_its_hours_and_adds_dates_which_count_when_changed(storm):
    text = EXPORTS["failures"].write(storm).decode("utf-8-sig")
    row = next(row for row in csv.DictReader(io.StringIO(text)) if row["id"] == "INC-106")
    assert (row["accessible_from_hours"], row["accessible_from_time"]) == (
        "97.0",
        "2023-02-18 07:00",
    )
    assert added(undated(storm), text).scenario == undated(storm)
    changed, notes = added(storm, text.replace("2023-02-18 07:00", "2023-02-19 07:00"))
    assert changed.failure["INC-106"].accessible_from_hours == 121
    assert "The date and the hours differ" in notes[-1]


def test_a_workbooks_date_and_time_cells_are_read(storm):
    def uploaded(*rows):
        book, data = openpyxl.Workbook(), io.BytesIO()
        for row in rows:
            book.active.append(row)
        book.save(data)
        return read([File("book.xlsx", data.getvalue())]).apply(storm).scenario

    titles = ["Crew", "Base", "Shift start", "Shift end", "Available from"]
    (crew,) = uploaded(titles, ["N", "Napier", time(22), time(6), datetime(2023, 2, 15, 9)]).crews
    assert crew.shift == Shift(work_hours=8, rest_hours=16, start_hours=16)
    assert crew.available_from_hours == 27


@pytest.mark.parametrize(
    "columns",
    [
        "Shift\nN,Napier,22:00-06:00",
        "Working hours\nN,Napier,10pm to 6am",
        "Shift start,Shift end\nN,Napier,2200,0600",
        "Shift start,Shift end\nN,Napier,22,6",
        "Shift start,Shift hours\nN,Napier,22:00,8",
    ],
)
def test_a_shift_is_read_however_its_times_are_laid_out(storm, columns):
    shift = added(storm, CREW + columns).scenario.crew["N"].shift
    assert shift == Shift(work_hours=8, rest_hours=16, start_hours=16)


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        (TICKET + "T,HAST-HAVE,2,2023-02-15", "2023-02-15"),
        (CREW + "Available from\nN,Napier,18:00", "18:00"),
        (CREW + "Shift start,Shift end\nN,Napier,07:00,19:00", "07:00-19:00"),
        ("Span,Closed until\nHAST-HAVE,Sat 07:00", "Sat 07:00"),
    ],
)
def test_the_clock_is_never_read_as_hours(storm, text, cell):
    assert read([File("sheet.csv", text.encode())]).needs_start == cell
    with pytest.raises(NoStartError, match=cell):
        added(undated(storm), text)


def test_day_and_month_follow_the_other_dates_or_else_are_said(storm):
    def opens(*dates, **corrections):
        rows = "".join(f"T{i},HAST-HAVE,2,{date} 06:00\n" for i, date in enumerate(dates))
        changed, notes = added(storm, TICKET + rows, **corrections)
        return changed.failure["T0"].accessible_from_hours / 24, notes[-1]

    assert opens("03/04/2023", "15/02/2023")[0] == pytest.approx(48 + 1 / 24)
    assert opens("03/04/2023") == (18, 'Times are read so: "03/04/2023 06:00" as Sat 4 Mar 06:00.')
    assert opens("03/04/2023", date_order="day")[0] == pytest.approx(48 + 1 / 24)
    with pytest.raises(InputError, match="day first and others the month"):
        opens("15/02/2023", "02/15/2023")


def test_odd_times_are_remarked_on_or_refused_by_row(storm):
    changed, notes = added(storm, TICKET + "A,HAST-HAVE,2,2023-02-13\nB,HAST-WPAW,2,9999\n")
    assert changed.failure["A"].accessible_from_hours == 0
    assert "before the start counts as the start: row 2" in notes[-2]
    assert "over a year after the start: row 3" in notes[-1]
    with pytest.raises(InputError, match=r"row 2: 02:30 on 2 April 2023 occurs twice"):
        added(storm, TICKET + "A,HAST-HAVE,2,2023-04-02 02:30\n")
    with pytest.raises(InputError, match=r'row 2: .*"soon".*or a date and time'):
        added(storm, TICKET + "A,HAST-HAVE,2,soon\n")


def test_beside_0700_1900_is_a_time_of_day_too(storm):
    changed = added(storm, TICKET + "A,HAST-HAVE,2,0700\nB,HAST-WPAW,2,1900\n").scenario
    assert [changed.failure[job].accessible_from_hours for job in "AB"] == [1, 13]


def test_a_date_that_a_spreadsheet_saved_as_its_number_is_a_date(storm):
    changed, notes = added(storm, TICKET + "A,HAST-HAVE,2,44975.2916666667\n")
    assert changed.failure["A"].accessible_from_hours == 97
    assert '"2023-02-18 07:00"' in notes[-1]


def test_a_table_of_travel_times_may_hold_from_a_later_time():
    scenario = line(presentation={"start": "2023-02-14T06:00"})
    later = ",P2,P1,A\nP2,0,1,2\nP1,1,0,3\nA,2,3,0\n"
    with pytest.raises(InputError, match="no travel times for the start"):
        added(scenario, later, kind="matrix", valid_from="Sat 07:00")
    scenario = added(scenario, ",A,P1,P2\nA,0,3,\nP1,3,0,\nP2,,,0\n", kind="matrix").scenario
    table = added(scenario, later, kind="matrix", valid_from="Sat 07:00").scenario.transport[
        "truck"
    ]
    assert table.hours == scenario.transport["truck"].hours
    assert [(t.from_hours, t.hours[0]) for t in table.later] == [(97, (0, 3, 2))]


def test_mains_that_is_out_for_nobody_knows_how_long_is_not_taken_to_be_on():
    sites = "Site,Longitude,Latitude,Mains back\nA,7,50,TBC\nB,8,50,\n"
    with pytest.raises(InputError, match=r'row 2: Mains back is "TBC"'):
        read([File("sites.csv", sites.encode())])


def test_a_later_export_of_tickets_keeps_the_order_of_jobs(storm):
    update = "Ticket,Span,Repair hours\nINC-105,MURI-MORE,14\n"
    old, new = storm.failure["INC-105"], added(storm, update).scenario.failure["INC-105"]
    assert new == old.replace(repair_hours=14)
    later = added(storm, (SHEETS / "tickets-next-day.csv").read_text()).scenario
    assert storm.failure.keys() - later.failure.keys() == {"INC-110", "INC-111"}
    assert all(job.after == storm.failure.get(job.id, job).after for job in later.failures)
    located = later.failure["INC-104"]
    assert (located.place, located.note) == ("Tolaga south", "OTDR from Whangara")


def test_after_may_name_a_later_row_or_a_closed_ticket_but_no_stranger(storm):
    titles = "Ticket,Span,Repair hours,Status,After\n"
    rows = "S,HAST-HAVE,2,Open,d1; D2\nD1,HAST-HAVE,1,Open,\nD2,HAST-HAVE,1,Closed,\n"
    changed, notes = added(storm, titles + rows)
    assert changed.failure["S"].after == ("D1",)
    assert "Free to begin, as the ticket before it is closed: S (after D2)." in notes
    with pytest.raises(InputError, match='row 2: it is after "D9"'):
        added(storm, titles + "S,HAST-HAVE,2,Open,D9\n")
    with pytest.raises(InputError, match="waits for itself"):
        added(storm, titles + "INC-105D,MURI-MORE,8,Open,INC-105\n")


def test_a_ticket_lands_on_neither_a_power_cut_nor_a_bypass(storm):
    scenario = add_bypass(storm, "Napier", "Clive").scenario
    changed = added(scenario, "Site,From,To,Repair hours\nNapier,,,5\n,Napier,Clive,3\n").scenario
    assert changed.failures[:-2] == scenario.failures
    assert [job.node or job.link for job in changed.failures[-2:]] == ["Napier", "NAPI-CLIV"]


@pytest.mark.parametrize(
    ("title", "cell", "currency"),
    [("Penalty/h (£)", "1500", "£"), ("Hourly penalty", '"$1,500"', "$"), ("late_cost", 1500, "€")],
)
def test_a_penalty_names_its_currency_and_an_sla_is_a_length(title, cell, currency):
    circuits = f"Customer,From,To,SLA,{title}\nBank,Napier,Clive,04:00,{cell}\n"
    scenario = added(cyclone("crews"), circuits).scenario
    (bank,) = scenario.virtual_networks
    assert (bank.due_hours, bank.late_cost, scenario.presentation.currency) == (4, 1500, currency)


def test_a_road_is_named_by_its_ends_and_one_without_a_time_stays_closed(storm):
    roads = "From,To,Reopens\nClive,Napier,Wed 06:00\nPutorino,Raupunga,TBC\n"
    assert added(storm, roads).scenario.transport["truck"].closed_until() == {
        ("links", "NAPI-CLIV"): 24,
        ("links", "TPUI-TOKO"): 49,
        ("links", "RAUP-PUTO"): float("inf"),
    }


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("4-6,", 'row 2: Repair hours is "4-6". Give a number, 0 or more, or a duration'),
        ("1e308,", 'row 2: Repair hours is "1e308". Give a number of at most 1,000,000,000,000.'),
        ("4,9999-12-31", 'row 2: Site opens is "9999-12-31". Give a date from the years 1900 to'),
        ("4,4-6", 'row 2: "4-6" may be a range of hours or a date. Give one number'),
    ],
)
def test_a_cell_that_cannot_be_read_is_named_with_its_fix(storm, cells, message):
    with pytest.raises(InputError, match=message):
        added(storm, f"{TICKET}T1,WHAK-OPOT,{cells}\n")


def test_new_digs_are_not_counted_as_failures():
    notes = added(cyclone("crews"), (FIXTURES / "cyclone/tickets.csv").read_text()).notes
    assert "16 failures, 4 digs and 17 power cuts in all: 20 new." in notes


def test_a_circuit_with_no_second_route_is_not_said_to_be_left_out():
    notes = added(cyclone("crews"), "Customer,From,To,Protection\nPort,Napier,Taupo,yes").notes
    assert notes[-1] == (
        "The network has no second route to protect 1 virtual link: Port (Napier to Taupo)."
    )
