import pytest

from tests.cases import added, cyclone, line, line_data, metro, random_scenario
from trpcore import edit as edits
from trpcore.edit.names import joined, split
from trpcore.model import CircleZone, PolygonZone, Scenario
from trpcore.ui.tables.closures import CLOSURES
from trpcore.ui.tables.crews import CREWS
from trpcore.ui.tables.disaster import FAILURES, ZONES
from trpcore.ui.tables.grid import usual_columns
from trpcore.ui.tables.network import LINKS, NODES
from trpcore.ui.tables.rows import EditedRow
from trpcore.ui.tables.sheet import TableState
from trpcore.ui.tables.times import shown_times
from trpcore.ui.tables.vns import VNS
from trpcore.ui.workspace import Workspace


class Typist:
    """Reports to a sheet as the grid widget does: all that was typed since it got its rows."""

    def __init__(self, table, scenario=None):
        self.workspace, self.sheet, self.version = (
            Workspace(scenario or line()),
            TableState(table),
            0,
        )
        self.draw()

    def draw(self):
        self.sheet.refresh(self.workspace)
        if self.version != self.sheet.version:
            self.version = self.sheet.version
            self.typed = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}
        return self.workspace.scenario

    def send(self):
        self.sheet.submit(self.workspace, self.typed)
        return self.draw()

    def change(self, row, **cells):
        if row < len(self.sheet.given):
            self.typed["edited_rows"].setdefault(row, {}).update(cells)
        else:
            self.typed["added_rows"][row - len(self.sheet.given)].update(cells)
        return self.send()

    def add(self, **cells):
        self.typed["added_rows"].append(cells)
        return self.send()

    def delete(self, row):
        self.typed["deleted_rows"].append(row)
        return self.send()


@pytest.mark.parametrize("table", [NODES, LINKS, FAILURES, ZONES, VNS], ids=lambda t: t.name)
@pytest.mark.parametrize("seed", range(3))
def test_rows_written_back_change_nothing(table, seed):
    zones = [
        CircleZone(id="c", x=50, y=50, radius_km=20),
        PolygonZone(id="p", points=((0, 0), (100 / 3, 0), (0, 70))),
    ]
    scenario = edits.set_zones(random_scenario(seed, crews=2, rules=True), zones).scenario
    rows = [EditedRow(cells, cells) for cells in table.read(scenario)]
    assert set(rows[0].cells) == {column.field for column in table.entity.grid_columns}
    assert table.write(scenario, rows).scenario == scenario


def test_a_new_id_carries_its_references_and_keeps_the_cursor():
    typist = Typist(NODES)
    typist.change(0, id="7")
    scenario = typist.change(0, id="007")
    assert scenario.crews[0].depot == scenario.network.links[0].source == "007"
    assert typist.version == 1
    scenario = Typist(LINKS).change(0, id="a, b")
    assert scenario.virtual_networks[0].links[0].path == ("a, b", "BC")
    assert scenario.failure["P1"].link == "a, b"


def test_a_half_typed_row_outlasts_a_refusal_and_an_edit_on_the_map():
    typist = Typist(NODES)
    assert typist.add(name="東京", x=1) == line()
    assert typist.sheet.refusal is None
    assert typist.change(0, id="B") == line()
    assert 'Two nodes have the id "B"' in typist.sheet.refusal
    typist.workspace.edit(lambda scenario: edits.move_node(scenario, "A", -5, 0))
    typist.draw()
    assert (typist.sheet.given[0]["id"], typist.sheet.given[0]["x"]) == ("A", -5)
    assert typist.change(3, y=2).network.node["N1"].name == "東京"
    assert typist.sheet.drafts == []


def test_a_refused_new_row_waits_and_blocks_no_other_edit():
    typist = Typist(LINKS)
    assert typist.add(source="A", target="nowhere") == line()
    assert '"nowhere" does not exist' in typist.sheet.refusal
    assert typist.change(0, capacity=4).network.link["AB"].capacity == 4
    assert typist.change(2, target="c").network.link["L1"].target == "C"


def test_deleting_a_node_row_takes_its_links():
    assert list(Typist(NODES).delete(0).network.link) == ["BC"]


def test_a_needed_cell_cannot_be_emptied():
    typist = Typist(FAILURES)
    assert typist.change(0, repair_hours=None) == line()
    assert "repair hours" in typist.sheet.refusal


def test_failures_take_rules_and_change_site():
    typist = Typist(FAILURES)
    new = typist.add(link="BC", repair_hours=0, requires="a, b", accessible_from_hours=4)
    assert (new.position("P3"), new.failure["P3"].requires) == ((15, 0), ("a", "b"))
    assert typist.change(0, node="C").position("P1") == (20, 0)
    assert typist.change(0, link="AB").position("P1") == (5, 0)


def test_zones_are_typed_as_circles_or_corners():
    typist = Typist(ZONES, line(failures=[]))
    typist.add(x=5, y=0, radius_km=1)
    typist.add(points="14 -1, 16")
    assert "write the corners" in typist.sheet.refusal
    typist.change(1, points="14 -1, 16 -1, 15 1")
    assert [f.zone for f in typist.change(0, id="flood").failures] == ["flood", "zone-2"]


def test_a_vn_is_its_rows():
    typist = Typist(VNS)
    typist.add(vn="VN", source="C", target="B")
    typist.change(1, priority=5)
    typist.change(0, target="B")
    (vn,) = typist.change(1, vn="bank").virtual_networks
    assert (vn.id, vn.priority, [each.path for each in vn.links]) == ("bank", 5, [("AB",), ("BC",)])


def test_a_list_in_a_cell_keeps_its_names():
    names = ["007", "a, b", 'say "x"', "東京"]
    assert split(joined(names)) == names


def test_a_crews_rules_are_typed_one_cell_at_a_time():
    typist = Typist(CREWS)
    assert typist.change(0, work_hours=8).crews[0].shift.to_dict() == {
        "work_hours": 8,
        "rest_hours": 12,
    }
    assert typist.change(0, rest_hours=None).crews[0].shift is None
    assert typist.change(0, first="P2, P1", skills="splice").crews[0].first == ("P2", "P1")
    scenario = typist.add(depot="C", mode="helicopter")
    assert scenario.transport[scenario.crews[1].mode].speed_kmh == 200


def test_a_renamed_crew_keeps_the_jobs_reserved_for_it():
    first, second = line().failures
    typist = Typist(CREWS, line(failures=[first.replace(crew="crew"), second]))
    assert typist.change(0, id="north").failures[0].crew == "north"


def test_an_unfinished_row_does_not_follow_into_another_scenario():
    typist = Typist(NODES)
    typist.add(name="Half done")
    assert len(typist.sheet.drafts) == 1
    typist.workspace.open(line(name="Another"))
    typist.draw()
    assert (typist.sheet.drafts, typist.typed["added_rows"], len(typist.sheet.given)) == ([], [], 3)


def test_a_distance_is_typed_and_a_duct_comes_along():
    typist = Typist(FAILURES, metro())
    (job,) = typist.add(link="S12", repair_hours=6, distance="300 m from Central Exchange").failures
    assert job.cut_links == ("S12", "S01")
    assert FAILURES.read(typist.draw())[0]["distance"] == "0.3 km from Central Exchange"
    assert typist.change(0, repair_hours=7).failures == (job.replace(repair_hours=7),)
    moved = typist.change(0, distance="1 km from Hunslet DC")
    assert FAILURES.read(moved)[0]["distance"] == "1 km from Hunslet DC"
    assert typist.change(0, link="S05").failures[0].cut_links == ("S05",)


def test_typing_subscribers_ends_an_estimate():
    typist = Typist(NODES, edits.estimate_subscribers(metro()).scenario)
    row = next(i for i, node in enumerate(typist.draw().network.nodes) if node.estimated)
    assert typist.change(row, gateway=True).network.nodes[row].estimated
    node = typist.change(row, subscribers=40).network.nodes[row]
    assert (node.subscribers, node.gateway, node.estimated) == (40, True, False)


def test_an_edit_drops_no_field_that_its_table_does_not_show():
    scenario = metro("circuits", "cuts")
    scenario = scenario.replace(crews=[scenario.crews[0].replace(skills=["a"], first=["INC-1002"])])
    hospital = Typist(VNS, scenario).change(0, bandwidth=1).virtual_networks[0]
    assert (hospital.priority, hospital.due_hours, len(hospital.links)) == (10, 4, 2)
    assert Typist(LINKS, scenario).change(0, capacity=1).failures == scenario.failures
    updated = added(scenario, "Ticket,Span,Repair hours\nINC-1001,S01,9\n").scenario
    assert updated.failures[0] == scenario.failures[0].replace(repair_hours=9)
    crew = added(scenario, "Crew,Depot\ncrew-1,Armley\n").scenario.crews[0]
    assert crew == scenario.crews[0].replace(depot="Armley")


def test_a_depot_is_shown_by_its_name_unless_that_is_shared():
    def shown(*names):
        data = line_data()
        for node, name in zip(data["network"]["nodes"], names, strict=False):
            node["name"] = name
        return CREWS.read(Scenario.from_dict(data))[0]["depot"]

    assert shown("Nashville", "Marion") == "Nashville"
    assert shown("Marion", "Marion") == "A"


def two_typists(table, scenario=None):
    """Return two tabs that show one saved scenario. Neither hears of the other until it types."""
    first, second = Typist(table, scenario), Typist(table, scenario)
    repository = first.workspace.repository
    second.workspace = Workspace(repository.get(first.workspace.key), repository)
    second.draw()
    return first, second


def said(typist):
    return typist.workspace.take_message()[0]


def test_two_writers_change_other_cells_and_other_rows():
    first, second = two_typists(FAILURES)
    first.change(1, accessible_from_hours=3)
    first.delete(0)
    first.add(node="C", repair_hours=1, id="new")
    scenario = second.change(1, repair_hours=9)
    jobs = [(job.id, job.repair_hours, job.accessible_from_hours) for job in scenario.failures]
    assert (jobs, second.sheet.refusal) == ([("P2", 9, 3), ("new", 1, 0)], None)


def test_a_deletion_finds_its_row_after_the_rows_have_moved():
    first, second = two_typists(NODES)
    first.add(id="D", x=1, y=1)
    first.delete(0)
    assert list(second.delete(2).network.node) == ["B", "D"]
    assert 'Deleted node "C".' in said(second)


def test_two_writers_add_rows_and_delete_the_same_one():
    first, second = two_typists(LINKS)
    first.add(source="A", target="C")
    assert list(second.add(source="C", target="A").network.link) == ["AB", "BC", "L1", "L2"]
    first.delete(0)
    assert list(second.delete(0).network.link) == ["BC", "L1", "L2"]
    assert second.sheet.refusal is None


def test_a_row_that_the_other_writer_deleted_is_refused_by_name():
    first, second = two_typists(FAILURES)
    left = first.delete(0)
    second.change(0, repair_hours=9)
    assert 'failure "P1" has been deleted' in second.sheet.refusal
    assert second.workspace.repository.get(second.workspace.key).scenario == left


def test_a_cell_that_both_writers_typed_is_refused_once():
    first, second = two_typists(FAILURES)
    first.change(0, repair_hours=8)
    second.change(0, repair_hours=9)
    assert '"Repair (h)" of failure "P1" has just been changed to 8' in second.sheet.refusal
    second.workspace.catch_up()
    assert second.draw().failure["P1"].repair_hours == 8
    assert second.change(0, repair_hours=9).failure["P1"].repair_hours == 9


def test_a_virtual_link_is_found_again_though_it_has_no_id():
    scenario = metro("circuits")  # The first two rows protect each other, and have the same ends.
    protection = scenario.virtual_networks[0].links[1]
    first, second = two_typists(VNS, scenario)
    first.delete(0)
    assert second.change(1, bandwidth=1).virtual_networks[0].links == (
        protection.replace(bandwidth=1),
    )

    first, second = two_typists(VNS, scenario)
    first.delete(0)
    second.change(0, bandwidth=1)
    assert 'of "Hospital" has been deleted' in second.sheet.refusal

    first, second = two_typists(VNS)
    first.change(0, target="B")
    (link,) = second.change(0, bandwidth=4).virtual_networks[0].links
    assert (link.target, link.bandwidth) == ("B", 4)


def test_a_new_row_that_is_reported_again_before_it_is_drawn_is_added_once():
    typist = Typist(FAILURES)
    typist.typed["added_rows"].append({"node": "C", "repair_hours": 1})
    typist.sheet.submit(typist.workspace, typist.typed)
    typist.sheet.submit(typist.workspace, typist.typed)
    (*_, last) = failures = typist.change(2, requires="splice").failures
    assert (len(failures), last.node, last.requires) == (3, "C", ("splice",))


def test_a_refused_id_does_not_send_the_next_cell_to_the_row_that_has_it():
    typist = Typist(NODES)
    typist.typed["edited_rows"][0] = {"id": "B"}
    typist.sheet.submit(typist.workspace, typist.typed)
    nodes = typist.change(0, name="Aachen").network.node
    assert (nodes["A"].name, nodes["B"].name) == ("Aachen", None)


def test_a_message_names_what_was_typed():
    typist = Typist(CREWS)
    typist.change(0, skills="splice")
    assert said(typist) == 'Changed "Skills" of crew "crew" to "splice".'
    typist.change(0, skills=None)
    assert said(typist) == 'Emptied "Skills" of crew "crew".'
    typist.change(0, available_from_hours=2.0, skills="dig")
    assert said(typist) == 'Changed crew "crew".'
    typist.add(depot="C")
    assert said(typist) == 'Added crew "crew-1".'
    typist.delete(0)
    assert said(typist) == 'Deleted crew "crew".'


def test_typing_another_customers_name_does_not_merge_the_two():
    typist = Typist(VNS)
    before = typist.add(vn="bank", source="B", target="C")
    assert typist.change(1, vn="VN") == before
    assert 'another VN is called "VN"' in typist.sheet.refusal
    typist.typed["edited_rows"][0] = {"vn": "both"}
    assert typist.change(1, vn="both") == before
    assert 'two VNs would be called "both"' in typist.sheet.refusal
    vns = typist.add(vn="bank", source="A", target="B").virtual_networks
    assert [(vn.id, len(vn.links)) for vn in vns] == [("VN", 1), ("bank", 2)]


def test_with_a_start_times_are_typed_and_shown_on_the_clock():
    typist = Typist(FAILURES, line(presentation={"start": "2023-02-14T06:00"}))
    scenario = typist.change(0, accessible_from_hours="Sat 07:00")
    assert scenario.failure["P1"].accessible_from_hours == 97
    assert said(typist).startswith('Changed "Site opens at" of failure "P1" to "Sat 18 Feb 07:00"')
    shown = [shown_times(FAILURES.entity, row, scenario) for row in typist.sheet.given]
    assert [row["accessible_from_hours"] for row in shown] == ["Sat 18 Feb 07:00", None]
    assert typist.change(0, accessible_from_hours="2023-02-01") == scenario
    assert "is before the start" in typist.sheet.refusal
    scenario = typist.add(node="B", repair_hours=1, until_hours="18:00")
    assert scenario.failures[-1].until_hours == 12


def test_a_shift_is_typed_as_times_of_day_or_as_hours():
    typist = Typist(CREWS, line(presentation={"start": "2023-02-14T06:00"}))

    def shift(**cells):
        typed = typist.change(0, **cells).crews[0].shift
        return typed and (typed.work_hours, typed.rest_hours, typed.start_hours)

    assert shift(daily_shift="22:00-06:00") == (8, 16, 16)
    assert shift(overtime_hours=2) == (8, 16, 16)
    assert shift(daily_shift="7-19") == (12, 12, 1)
    assert typist.workspace.scenario.crews[0].shift.overtime_hours == 2
    assert shift(work_hours=10) == (10, 12, 1)
    assert typist.sheet.given[0]["daily_shift"] is None
    assert shift(daily_shift="08:00-16:00") == (8, 16, 2)
    assert shift(daily_shift=None) is None


def test_mains_and_bypasses_are_typed_where_nodes_and_links_are():
    typist = Typist(NODES)
    typist.change(1, mains_back=30)
    cut = typist.change(1, battery_hours=8).failure["mains-B"]
    assert (cut.from_hours, cut.until_hours) == (8, 30)
    assert not typist.change(1, mains_back=None).optional
    assert len(Typist(LINKS).add(source="A", target="C", temporary=True).bypasses) == 1


def test_roads_are_closed_and_opened_in_their_table():
    typist = Typist(CLOSURES)

    def closed(scenario):
        return scenario.transport["truck"].closed_until()

    assert closed(typist.add(link="ab", until_hours=9)) == {("links", "AB"): 9}
    assert closed(typist.change(0, until_hours=4)) == {("links", "AB"): 4}
    assert closed(typist.delete(0)) == {}


def test_a_grid_shows_a_storms_columns_only_when_they_are_used():
    def extra(table, scenario):
        shown = usual_columns(table, table.read(scenario), scenario)
        return [c.field for c in table.entity.grid_columns if c.on_request and c.field in shown]

    tables = [NODES, LINKS, FAILURES, ZONES, VNS, CREWS]
    assert [extra(table, metro("circuits", "cuts")) for table in tables] == [[]] * 6
    assert extra(CREWS, cyclone()) == ["daily_shift", "generators", "overtime_hours"]
