"""A crew's routes, over HTTP. The page's script is tested in tests/browser/test_shared_day.py."""

import json
import secrets
import socket
import threading
import time
from datetime import UTC, datetime, timedelta
from functools import partial
from types import SimpleNamespace

import pytest
import requests
import uvicorn
from starlette.applications import Starlette

from tests.cases import line, line_data
from trpcore.damage.state import state_of
from trpcore.edit.interruptions import cancel_job
from trpcore.edit.progress import follow, mark_under_way, set_hour, with_orders
from trpcore.store.database import Store, StoreError
from trpcore.store.links import new_token
from trpcore.store.visitors import repository_of
from trpcore.ui.routes import middleware, routes

CREWS = [{"id": name, "depot": "A", "mode": "truck"} for name in ("North", "South")]


@pytest.fixture(scope="module")
def url():
    app = Starlette(routes=routes(), middleware=middleware())
    server = uvicorn.Server(uvicorn.Config(app, log_config=None, ws="none"))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        server.should_exit = True
        thread.join()


class Desk:
    """North is to repair P1, from hour 1 to 3, and P2, from hour 5 to 8. South has no job."""

    def __init__(self, url, orders=("P1", "P2"), **changes):
        scenario = line(crews=CREWS, **changes)
        if orders:
            scenario = follow(scenario, {"North": orders}).scenario
        self.url, self.repository = url, repository_of(new_token())
        self.key = self.repository.add(scenario).key
        self.links = self.repository.links(self.key)

    @property
    def scenario(self):
        return self.repository.get(self.key).scenario

    @property
    def reports(self):
        reports = self.scenario.dispatch.reports
        return [(each.crew, each.failure, each.kind or each.status, each.hour) for each in reports]

    def edit(self, edit, *arguments):
        self.repository.update(self.repository.get(self.key), lambda s: edit(s, *arguments))

    def phone(self, crew="North", **options):
        return Phone(f"{self.url}/s/{self.links.make('crew', crew=crew, **options)}")


class Phone:
    def __init__(self, address):
        self.address = address
        self.look()

    def look(self):
        self.orders = requests.get(f"{self.address}/orders").json()["orders"]
        return {job["id"]: job for job in self.orders["jobs"]}

    def send(self, kind, job, **more):
        body = {"id": secrets.token_hex(), "kind": kind, "job": job, "stamp": self.orders["stamp"]}
        response = requests.post(f"{self.address}/reports", json=body | more)
        self.answer = response.json()
        return response.status_code, self.answer["outcome"]


DELIVERED, NOT_YOURS, BAD = (200, "delivered"), (403, "refused"), (422, "refused")


def give_p2_to_south(scenario):
    orders = with_orders(state_of(scenario), {"North": ["P1"], "South": ["P2"]})
    return scenario.replace(dispatch=orders)


def test_the_page_is_light_and_holds_users_text_only_as_data(url):
    text = "</script><img src=x onerror=alert(1)>"
    jobs = [{**line_data()["failures"][0], "id": f"J{i}", "note": text * 13} for i in range(200)]
    desk = Desk(url, [job["id"] for job in jobs], failures=jobs, name=text)
    page = requests.get(desk.phone().address)
    assert len(page.content) < 100_000
    assert "<img" not in page.text
    start = page.text.partition('id="start">')[2].partition("</script>")[0]
    assert ["Note", text * 13] in json.loads(start)["orders"]["jobs"][0]["facts"]
    assert "unsafe" not in page.headers["Content-Security-Policy"]
    assert not page.cookies


def test_a_crew_sees_its_own_jobs_only(url):
    desk = Desk(url)
    assert list(desk.phone().look()) == ["P1", "P2"]
    assert "P1" not in requests.get(desk.phone("South").address).text.partition('id="start"')[2]


def test_unchanged_orders_are_not_sent_again(url):
    phone = Desk(url).phone()
    ask = partial(requests.get, f"{phone.address}/orders", {"have": phone.orders["version"]})
    assert "jobs" not in ask().json()["orders"]
    phone.send("arrived", "P1")
    assert "jobs" in ask().json()["orders"]


def test_before_the_crews_are_sent_out_there_is_nothing_to_report_on(url):
    phone = Desk(url, orders=None).phone()
    assert phone.orders["idle"].startswith("No orders yet.")
    assert phone.send("done", "P1") == BAD


def test_each_kind_of_report_counts(url):
    desk = Desk(url)
    phone = desk.phone()
    for hour, kind, job, more in [
        (1.5, "arrived", "P1", {}),
        (3, "more_time", "P1", {"hours": 2}),
        (5, "done", "P1", {}),
        (7, "blocked", "P2", {"note": "A slip"}),
    ]:
        desk.edit(set_hour, hour)
        phone.look()
        assert phone.send(kind, job, **more) == DELIVERED
        assert desk.reports[-1] == ("North", job, kind, hour)
    assert desk.scenario.failure["P1"].repair_hours == 3.5
    assert desk.scenario.dispatch.reports[-1].note == "A slip"
    assert [job["standing"] for job in phone.look().values()] == [
        "Done at hour 5.",
        "Blocked. The desk expects it to open at hour 11.",
    ]


def test_a_report_is_applied_once_also_through_the_crews_next_link(url):
    desk = Desk(url)
    first, second = desk.phone(), desk.phone()
    assert first.send("arrived", "P2", id="a") == DELIVERED
    desk.edit(cancel_job, "P2")
    before = desk.scenario
    assert first.send("arrived", "P2", id="a") == DELIVERED
    assert second.send("arrived", "P2", id="a", stamp=first.orders["stamp"]) == DELIVERED
    assert desk.scenario == before


def test_a_report_that_cannot_be_written_is_not_acknowledged(url, monkeypatch):
    def fail(*arguments, **options):
        raise StoreError("the disk is full")

    desk = Desk(url)
    phone = desk.phone()
    with monkeypatch.context() as patch:
        patch.setattr(Store, "put", fail)
        assert phone.send("arrived", "P1", id="a") == (503, "later")
    assert desk.reports == []
    assert phone.send("arrived", "P1", id="a") == DELIVERED
    assert len(desk.reports) == 1


@pytest.mark.parametrize("start", [None, "2023-02-14T06:00", "2100-01-01T06:00"])
def test_in_a_drill_a_late_report_counts_at_what_the_desks_clock_said_then(url, start):
    desk = Desk(url, presentation={"start": start})
    phone = desk.phone()
    desk.edit(set_hour, 3.5)
    seconds = time.time() - phone.orders["at"]
    desk.edit(set_hour, 7)
    assert phone.send("done", "P1", seconds=seconds) == DELIVERED
    assert desk.reports == [("North", "P1", "done", 3.5)]
    assert desk.scenario.dispatch.hour == 7


@pytest.mark.parametrize(("seconds", "hour"), [(0, 1), (7200, 3), (1e9, 6)])
def test_a_live_report_counts_when_it_was_made_and_never_ahead(url, monkeypatch, seconds, hour):
    start = datetime(2027, 3, 2, 6, tzinfo=UTC)

    def set_real_clock(hours):
        monkeypatch.setattr(time, "time", (start + timedelta(hours=hours)).timestamp)

    desk = Desk(url, presentation={"start": start.replace(tzinfo=None)})
    set_real_clock(1)
    phone = desk.phone()
    set_real_clock(6)
    assert phone.send("arrived", "P1", seconds=seconds) == DELIVERED
    assert desk.reports == [("North", "P1", "arrived", hour)]


def test_a_job_that_is_only_assumed_done_stays_until_a_later_one_is_reported_on(url):
    desk = Desk(url)
    desk.edit(set_hour, 6)
    phone = desk.phone()
    assert phone.look()["P1"]["standing"] == "It was due to end at hour 3. Is it done?"
    phone.send("arrived", "P2")
    assert list(phone.look()) == ["P2"]


def test_done_by_mistake_is_questioned_and_can_be_taken_back(url):
    desk = Desk(url)
    desk.edit(set_hour, 0.5)
    phone = desk.phone()
    phone.send("done", "P1")
    assert phone.look()["P1"]["question"].endswith("Is that right?")
    phone.send("more_time", "P1", hours=2)
    assert not phone.look()["P1"]["done"]
    assert not state_of(desk.scenario).done


@pytest.mark.parametrize("kind", ["arrived", "done", "more_time", "blocked"])
def test_a_crew_cannot_report_on_anothers_job(url, kind):
    desk = Desk(url)
    north, south = desk.phone(), desk.phone("South")
    assert south.send(kind, "P1", hours=1) == NOT_YOURS
    assert south.send(kind, "P9", hours=1) == NOT_YOURS
    assert south.send(kind, "P1", hours=1, stamp=north.orders["stamp"]) == BAD
    assert desk.reports == []


def test_of_a_job_that_was_taken_away_unseen_only_done_counts(url):
    desk = Desk(url)
    offline = desk.phone()
    desk.edit(give_p2_to_south)
    assert desk.phone().send("done", "P2") == NOT_YOURS
    assert offline.send("arrived", "P2") == NOT_YOURS
    assert offline.answer["message"] == "That job has been taken off your list. Call the desk."
    assert offline.send("done", "P2") == DELIVERED
    assert state_of(desk.scenario).done["P2"].crew == "North"


def test_not_even_done_counts_once_the_other_crew_is_at_it(url):
    desk = Desk(url)
    offline = desk.phone()
    desk.edit(give_p2_to_south)
    desk.edit(mark_under_way, "P2")
    assert offline.send("done", "P2") == NOT_YOURS


@pytest.mark.parametrize("how", ["revoked", "expired"])
def test_a_dead_link_stops_at_once(url, monkeypatch, how):
    desk = Desk(url)
    phone = desk.phone(seconds=3600)
    (link,) = desk.links.working()
    if how == "revoked":
        desk.links.revoke(link.digest)
    else:
        monkeypatch.setattr(time, "time", lambda: link.expires_at)
    assert phone.send("done", "P1") == (404, "ended")
    assert requests.get(f"{phone.address}/orders").json()["outcome"] == "ended"
    assert requests.get(phone.address).status_code == 404
    assert desk.reports == []


@pytest.mark.parametrize("role", ["view", "edit"])
def test_other_links_are_no_crews(url, role):
    desk = Desk(url)
    phone = desk.phone()
    phone.address = f"{url}/s/{desk.links.make(role)}"
    assert phone.send("done", "P1") == NOT_YOURS
    assert requests.get(f"{phone.address}/orders").status_code == 403


@pytest.mark.parametrize(
    ("fields", "status", "words"),
    [
        ({"note": "x" * 501}, 422, "The note has 501 characters, and the limit is 500."),
        ({"note": "x" * 20_000}, 413, "A report may have 16,000 bytes."),
        ({"note": "\ud800"}, 422, "The report's text cannot be read."),
        ({"hours": None}, 422, "The time that is still needed is missing."),
        ({"hours": 1e9}, 422, 'The report\'s "hours" cannot be read.'),
        ({"seconds": -1}, 422, 'The report\'s "seconds" cannot be read.'),
        ({"id": ""}, 422, 'The report\'s "id" cannot be read.'),
    ],
)
def test_a_bad_report_is_refused_with_the_reason(url, fields, status, words):
    desk = Desk(url)
    phone = desk.phone()
    assert phone.send("more_time", "P1", **{"hours": 1, **fields}) == (status, "refused")
    assert phone.answer["message"].startswith(words)
    assert desk.reports == []


def test_the_31st_report_in_a_minute_has_to_wait(url, monkeypatch):
    desk = Desk(url)
    phone = desk.phone()
    assert {phone.send("arrived", "P1", id="a") for _ in range(30)} == {DELIVERED}
    assert phone.send("done", "P1") == (429, "later")
    assert phone.answer["message"] == "A link may send 30 reports a minute."
    assert desk.phone().send("arrived", "P1") == DELIVERED
    a_minute_on = SimpleNamespace(time=time.time, monotonic=lambda: time.monotonic() + 60)
    monkeypatch.setattr("trpcore.ui.routes.crew.reports.time", a_minute_on)
    assert phone.send("done", "P1") == DELIVERED


def test_the_history_quotes_a_note_and_names_its_crew_once(url):
    desk = Desk(url)
    phone = desk.phone()
    phone.send("arrived", "P1")
    phone.send("blocked", "P1", note="The river is rising")
    assert [change.signed_words for change in desk.repository.changes(desk.key)] == [
        "North (crew): P1 is blocked, and taken to be so until hour 4. “The river is rising”",
        "North arrived at P1 at hour 0.",
    ]
