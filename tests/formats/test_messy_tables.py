"""Tickets, circuits, crews and subscribers as they come out of an operator's own systems."""

import pytest

from tests.cases import line, metro
from tests.formats.test_other_tools import reading
from tests.formats.test_reported_tables import network_in
from trpcore.edit import new_scenario
from trpcore.edit.sites import distances_km
from trpcore.formats import File, read
from trpcore.formats.parsing.archive import pack
from trpcore.formats.parsing.files import UploadedFile
from trpcore.formats.writers import networks, tables
from trpcore.model import InputError

NODES = "id,lon,lat,subscribers,gateway\nA,8,50,,yes\nB,8.1,50,{},\nC,8.2,50.1,,"
LINKS = "source,target,duct\nA,B,{}\nB,C,{}"
CIRCUIT = "Customer,A End,Z End,Working Path,Protection Path\nX,Central Exchange,Armley,{},{}"


def added(text):
    """The metro ring with a table, and all that was said of it."""
    table = reading(text)
    scenario, notes = table.apply(metro())
    return scenario, " ".join([*table.warnings, *notes])


def km_from_roundhay(scenario):
    return dict(distances_km(scenario.network, scenario.failures[0]))["Roundhay"]


def sites(subscribers="", ducts=("", "")):
    return network_in(NODES.format(f'"{subscribers}"'), LINKS.format(*ducts))


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("1,200", 1200),
        ("1.200.000", 1_200_000),
        ("1 200", 1200),
        ("1,20,000", 120_000),
        ("1.234,5", 1234.5),
        ("1200.000", 1200),
        ("1234.567", 1234.567),
        ("0.125", 0.125),
        ("1.2E+03", 1200),
    ],
)
def test_subscribers_keep_their_size(text, count):
    found = sites(text)
    assert (found.network.node["B"].subscribers, found.warnings) == (count, ())


@pytest.mark.parametrize(("text", "count"), [("12.125", 12_125), ("500+", 0), ("1e400", 0)])
def test_a_doubtful_count_of_subscribers_is_named(text, count):
    found = sites(text)
    assert found.network.node["B"].subscribers == count
    assert f'row 3 ("{text}")' in found.warnings[0]


def test_a_fraction_of_subscribers_reads_back_from_an_export():
    network = sites().network
    nodes = [node.replace(subscribers=12.125) for node in network.nodes]
    scenario = new_scenario(network.replace(nodes=nodes), "Shares")
    for writers in ([tables.nodes, tables.links], [networks.graphml], [networks.geojson]):
        back = read([File(write.__name__, write(scenario)) for write in writers]).network
        assert {node.subscribers for node in back.nodes} == {12.125}


def test_a_duct_is_one_however_it_is_spelt():
    assert sites(ducts=("D-City", "D-CITY")).network.ducts == {"D-City": ["L1", "L2"]}


@pytest.mark.parametrize("word", ["?", "#N/A", "—", "TBC", "0.0", "overhead", "['none']"])
def test_a_placeholder_is_no_duct(word):
    assert not sites(ducts=(word, word)).network.ducts


@pytest.mark.parametrize(
    ("text", "km"),
    [
        ("3,200.5 m", 3.2005),
        ("3.200,5 m", 3.2005),
        ("3'200 m", 3.2),
        ("0.250 m", 0.00025),
        ("3.2 kms", 3.2),
        ("3 kilometres", 3),
    ],
)
def test_a_distance_is_read_as_it_is_typed(text, km):
    scenario, _ = added(f'Span,Distance,Repair hours\nS08,"{text} from Roundhay",4')
    assert km_from_roundhay(scenario) == pytest.approx(km, abs=2e-4)


def test_a_site_beside_the_ends_of_a_span_is_where_the_distance_starts():
    scenario, _ = added("A End,Z End,Site,Distance km,Repair hours\nSeacroft,Roundhay,Roundhay,1,4")
    assert km_from_roundhay(scenario) == pytest.approx(1, abs=1e-3)


def test_a_distance_that_was_not_used_is_named():
    scenario, said = added("Site,Distance km,Repair hours\nRoundhay,1,4")
    assert scenario.failures[0].node == "Roundhay"
    assert "the node itself is taken to fail: row 2" in said


def test_a_ticket_at_0_0_has_no_place():
    scenario, _ = added("Span,lat,lon,Distance km,Repair hours\nS08,0,0,1,4")
    assert km_from_roundhay(scenario) == pytest.approx(1, abs=1e-3)
    with pytest.raises(InputError, match="row 2: the place is 0, 0"):
        added("Ticket,lat,lon,Repair hours\nT,0,0,4")


def test_placeholders_in_tickets_are_empty_cells():
    scenario, _ = added(
        "Ticket,Span,Node,Crew,Requires,Repair hours\n-,S08,n/a,-,none,4\n-,-,Armley,TBD,N/A,3"
    )
    jobs = [(f.id, f.link or f.node, f.crew, f.requires) for f in scenario.failures]
    assert jobs == [("P1", "S08", None, ()), ("P2", "Armley", None, ())]


def test_placeholders_in_crews_are_empty_cells():
    (crew,) = added("id,depot,mode,skills,first\na,Holbeck,-,none,n/a")[0].crews
    assert (crew.mode, crew.skills, crew.first) == ("truck", (), ())


def test_a_ticket_with_a_number_sign_is_no_comment():
    scenario, _ = added("Ticket,Span,Distance km,Repair hours\n#11,S08,1,1\n#12,S10,,3\n# end")
    assert list(scenario.failure) == ["#11", "#12"]


def test_a_repeated_ticket_is_named():
    _, said = added("Span,Distance km,Repair hours\nS08,1,4\nS08,2,4\nS08,1,4")
    assert "taken as a job more: row 4." in said


@pytest.mark.parametrize(
    ("working", "protection"),
    [
        ("s01;s02", "NA"),
        ("n/a", "no"),
        ("Central  Exchange;Holbeck;Armley", "Unprotected"),
    ],
)
def test_a_circuit_is_read_as_it_is_typed(working, protection):
    (vn,) = added(CIRCUIT.format(working, protection))[0].virtual_networks
    assert [link.path for link in vn.links] == [("S01", "S02")]


@pytest.mark.parametrize(
    ("working", "protection", "doubt"),
    [
        ("Central Exchange;Holbeck;Armley;Kirkstall", "", "runs over a link twice"),
        ("Roundhay;Seacroft", "", "runs over a link twice"),
        ("S01;S02", "S01;S02", "both paths are the same"),
    ],
)
def test_a_path_that_was_hardly_meant_is_named(working, protection, doubt):
    assert f"{doubt}: X (row 2)." in added(CIRCUIT.format(working, protection))[1]


def test_a_signal_for_a_bandwidth_does_not_stop_the_circuits():
    scenario, said = added("vn,from,to,bandwidth\nX,Holbeck,Armley,STM-16\nY,Holbeck,Armley,10G")
    assert [vn.links[0].bandwidth for vn in scenario.virtual_networks] == [None, 10]
    assert 'row 2 ("STM-16")' in said


@pytest.mark.parametrize(("limit", "delimiter"), [("MAX_ROWS", ","), ("MAX_LINES", " ")])
def test_only_an_upload_is_refused_at_the_first_row_too_many(monkeypatch, limit, delimiter):
    monkeypatch.setattr(f"trpcore.formats.parsing.table.{limit}", 3)
    text = "from,to\na,b\n,\nb,c\n".replace(",", delimiter)
    assert len(read([UploadedFile("links.csv", text.encode())]).network.links) == 2
    longer = f"{text}c{delimiter}d".encode()
    assert len(read([File("links.csv", longer)]).network.links) == 3
    with pytest.raises(InputError, match=r"links\.csv: it has more than 3 rows\. Export only"):
        read([UploadedFile("links.csv", longer)])
    zipped = pack("links.zip", [File("links.csv", longer)])
    with pytest.raises(InputError, match="more than 3 rows"):
        read([UploadedFile(zipped.name, zipped.data)])


def test_a_closed_ticket_is_said_to_end_its_job_or_else_not_to_be_added():
    text = b"id,link,hours,status\nP1,AB,2,closed\nP2,BC,3,open\nOld,AB,1,closed"
    tickets = read([File("tickets.csv", text)])
    assert "Marked as closed, so not planned: row 2 (P1) and row 4 (Old)." in tickets.warnings
    scenario, notes = tickets.apply(line())
    assert list(scenario.failure) == ["P2"]
    assert "P1 was closed, and is no longer a job." in notes
    assert [note for note in notes if "Not added" in note] == [
        "Not added, since the ticket has ended: Old."
    ]
