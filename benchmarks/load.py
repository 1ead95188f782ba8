"""Crews report to two desks while the server is killed, and then one-time visitors come and go.

It ends with status 1 if a report is lost, doubled or late, or if the server keeps growing.
"""

import argparse
import http.client
import json
import math
import os
import statistics
import sys
import tempfile
import threading
import time
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple
from unittest import mock

import psutil
from playwright.sync_api import Browser, Page, sync_playwright
from playwright.sync_api import TimeoutError as BrowserTimeoutError
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect
from websockets.typing import Subprotocol

from benchmarks import cases, report
from benchmarks.browsing import new_context
from tests.browser.driver import OUTSIDE, Server, launch
from trpcore.damage.repair_state import dispatch_of
from trpcore.edit.progress import follow
from trpcore.model import Scenario
from trpcore.solvers import solve
from trpcore.store.links import new_token
from trpcore.store.visitors import repository_of

MOST_SECONDS_TO_DESK = 3.0
MOST_KB_A_VISITOR = 20.0
MOST_NEW_FILES = 10
_JOBS_A_CREW = 3
_NODES = 100
_VNS = 30
_POLL_SECONDS = 5.0  # As the crew's page does.
_PATIENCE_SECONDS = 60.0
_ONE_JOB = ("arrived", "more_time", "blocked", "arrived", "more_time")

# Each report's note is its name. A desk notes when it first shows each.
_WATCH_NOTES = """
    window.seen = {};
    new MutationObserver(() => {
        const text = document.querySelector(".st-key-trp-latest")?.textContent ?? "";
        const notes = text.match(/crew \\d+ report \\d+ end/g) ?? [];
        for (const note of notes) seen[note] ??= Date.now() / 1000;
    }).observe(document, {subtree: true, childList: true, characterData: true});
"""


class Outage(NamedTuple):
    """When the server was killed, and when it listened again."""

    killed: float
    back: float


@dataclass
class Day:
    """What happened to the reports, each named by its note. Times are Unix time.

    Attributes:
        acknowledged: When the server first said that it had each report.
        stored: The reports in the store at the end, in the order in which they were saved.
        desks: For each desk, when it first showed some of the reports.
    """

    acknowledged: dict[str, float] = field(default_factory=dict)
    answer_seconds: list[float] = field(default_factory=list)
    repeats: list[str] = field(default_factory=list)
    outages: list[Outage] = field(default_factory=list)
    stored: list[str] = field(default_factory=list)
    desks: list[Mapping[str, float]] = field(default_factory=list)

    @property
    def lost(self) -> int:
        return len(set(self.acknowledged) - set(self.stored))

    @property
    def doubled(self) -> int:
        return sum(times > 1 for times in Counter(self.stored).values())

    def shown_at(self, desk: Mapping[str, float]) -> dict[str, float]:
        """Return when a desk first drew each report, or one that was saved after it."""
        shown, first = {}, math.inf
        for note in reversed(self.stored):
            shown[note] = first = min(first, desk.get(note, math.inf))
        return shown

    def caught_up(self, desk: Mapping[str, float], outage: Outage) -> float:
        """Return when a desk first showed a new report after a restart."""
        return min((at for at in desk.values() if at > outage.back), default=math.inf)

    def delays(self) -> list[float]:
        """Return the seconds from acknowledged to shown, for each report and desk.

        Reports are left out whose time ran into a kill, or came before the desk had reconnected.
        """
        delays = []
        for desk in self.desks:
            shown = self.shown_at(desk)
            gaps = [
                (o.killed - MOST_SECONDS_TO_DESK, self.caught_up(desk, o)) for o in self.outages
            ]
            for note, at in self.acknowledged.items():
                delay = max(0.0, shown.get(note, math.inf) - at)
                if math.isinf(delay) or not any(begin < at < end for begin, end in gaps):
                    delays.append(delay)
        return delays

    def faults(self) -> Iterator[str]:
        if self.lost:
            yield f"{self.lost} acknowledged reports are not in the store."
        if self.doubled:
            yield f"{self.doubled} reports are in the store more than once."
        delays = self.delays()
        if late := sum(delay > MOST_SECONDS_TO_DESK for delay in delays):
            yield f"Over {MOST_SECONDS_TO_DESK:g} s to show at a desk: {late} of {len(delays)}."
        if len(delays) < len(self.desks) * len(self.acknowledged) / 2:
            yield "The desks were out of contact for most of the reports."


class Usage(NamedTuple):
    """What the server holds after so many visitors."""

    visitors: int
    megabytes: float
    files: int


def growth_faults(half: Usage, end: Usage) -> Iterator[str]:
    """Yield what has not levelled off in the second half of the visits."""
    kilobytes = 1000 * (end.megabytes - half.megabytes) / (end.visitors - half.visitors)
    if kilobytes > MOST_KB_A_VISITOR:
        yield f"The server's memory still grows by {kilobytes:.0f} kB a visitor."
    if end.files - half.files > MOST_NEW_FILES:
        yield f"The server's file descriptors grew from {half.files} to {end.files}."


class Phone:
    """Makes the requests that a crew's page makes, and also repeats some reports needlessly."""

    def __init__(self, port: int, token: str, number: int, day: Day) -> None:
        self._port, self._token, self._number, self._day = port, token, number, day
        self._orders: dict[str, Any] = {"version": ""}
        self._heard = 0.0

    def work(self, due: Sequence[float]) -> None:
        """Make a report at each of these times, and finish each job in turn."""
        for turn, moment in enumerate(due):
            while not self._heard or time.time() < moment:
                if time.time() - self._heard >= _POLL_SECONDS:
                    self._until_answered(f"orders?have={self._orders['version']}")
                time.sleep(0.05)
            body = self._report(turn, math.ceil(len(due) / _JOBS_A_CREW))
            began, outages = time.time(), len(self._day.outages)
            self._until_answered("reports", body)
            self._day.acknowledged[body["note"]] = time.time()
            if outages == len(self._day.outages):
                self._day.answer_seconds.append(time.time() - began)
            if turn % 10 == 0:  # As if the answer had been lost.
                self._until_answered("reports", body)
                self._day.repeats.append(body["note"])

    def _report(self, turn: int, reports_a_job: int) -> dict[str, Any]:
        jobs, step = self._orders["jobs"], turn % reports_a_job
        job = next((job for job in jobs if not job["done"]), jobs[-1])
        return {
            "id": f"report-{turn}",
            "job": job["id"],
            "kind": "done" if step == reports_a_job - 1 else _ONE_JOB[step % len(_ONE_JOB)],
            "hours": 2,
            "note": f"crew {self._number} report {turn} end",
            "stamp": self._orders["stamp"],
            "seconds": time.time() - self._heard,
        }

    def _until_answered(self, path: str, body: Mapping[str, Any] | None = None) -> None:
        deadline = time.time() + _PATIENCE_SECONDS
        while time.time() < deadline:
            with suppress(OSError, http.client.HTTPException):
                answer = self._ask(path, body)
                if answer["outcome"] == "delivered":
                    self._orders, self._heard = self._orders | answer["orders"], time.time()
                    return
                if answer["outcome"] != "later":
                    raise RuntimeError(f"Crew {self._number}: {answer['message']}")
            time.sleep(1)
        raise TimeoutError(f"Crew {self._number} got no answer.")

    def _ask(self, path: str, body: Mapping[str, Any] | None) -> Any:
        with closing(http.client.HTTPConnection("127.0.0.1", self._port, timeout=20)) as server:
            method, text = ("POST", json.dumps(body)) if body else ("GET", None)
            server.request(method, f"/s/{self._token}/{path}", text)
            return json.load(server.getresponse())


@contextmanager
def _serving() -> Iterator[Server]:
    """Yield a server on loopback, whose empty store this process shares."""
    with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, TRP_DATA_DIR=folder):
        server = Server(folder).start()
        try:
            yield server
        finally:
            server.kill()


def _live_scenario(crews: int) -> Scenario:
    """Return a disaster that began an hour ago, whose crews have the same number of jobs each."""
    start = datetime.now(UTC).replace(tzinfo=None, second=0, microsecond=0) - timedelta(hours=1)
    scenario = cases.scenario(_JOBS_A_CREW * crews, crews, _NODES, _VNS)
    scenario = scenario.replace(presentation={"start": start})
    steps = sorted(solve(scenario, "greedy").steps, key=lambda step: step.finish_hours)
    jobs = [step.failure for step in steps]
    return follow(scenario, {crew: jobs[i::crews] for i, crew in enumerate(scenario.crew)}).scenario


def _desk(browser: Browser, server: Server, path: str, workspace: str) -> Page:
    context = new_context(browser)
    context.add_cookies([{"name": "trp_workspace", "value": workspace, "url": server.url}])
    context.route(OUTSIDE, lambda route: route.abort())
    page = context.new_page()
    page.add_init_script(_WATCH_NOTES)
    page.goto(f"{server.url}/{path}")
    page.wait_for_selector("h1:has-text('Dispatch')", timeout=120_000)
    page.wait_for_selector("[data-test-script-state=notRunning]", timeout=120_000)
    return page


def _kill_now_and_then(
    server: Server, day: Day, after: Sequence[int], over: threading.Event
) -> None:
    """Kill and restart the server each time that so many reports have been acknowledged."""
    for reports in after:
        while len(day.acknowledged) < reports:
            if over.wait(0.01):
                return
        killed = time.time()
        server.kill()
        server.start()
        day.outages.append(Outage(killed, time.time()))


def work_a_day(crews: int, reports: int, kills: int, seconds: float) -> Day:
    """Have the crews make their reports at an even pace, while an owner and an editor watch."""
    day, workspace, scenario = Day(), new_token(), _live_scenario(crews)
    with _serving() as server, sync_playwright() as playwright:
        repository = repository_of(workspace)
        key = repository.add(scenario).key
        links, browser = repository.links(key), launch(playwright)
        desks = [
            _desk(browser, server, "dispatch", workspace),
            _desk(browser, server, f"s/{links.make('edit')}", new_token()),
        ]
        tokens = [links.make("crew", crew=crew) for crew in scenario.crew]
        due = [time.time() + 2 + seconds * i / reports for i in range(reports)]
        after = [reports * (i + 1) // (kills + 1) for i in range(kills)]
        over = threading.Event()
        with ThreadPoolExecutor(crews + 1) as pool:
            killer = pool.submit(_kill_now_and_then, server, day, after, over)
            phones = [Phone(server.port, token, i, day) for i, token in enumerate(tokens)]
            working = [pool.submit(phone.work, due[i::crews]) for i, phone in enumerate(phones)]
            while not all(each.done() for each in working):
                desks[0].wait_for_timeout(200)
            over.set()
            for each in (killer, *working):
                each.result()
        day.stored = [str(each.note) for each in dispatch_of(repository.get(key).scenario).reports]
        for desk in desks:
            with suppress(BrowserTimeoutError):  # The report then counts as never shown.
                desk.wait_for_function("note => seen[note]", arg=day.stored[-1])
        day.desks = [desk.evaluate("seen") for desk in desks]
    return day


def _visit_home(port: int) -> None:
    """Get a cookie, run Home to its end over a WebSocket as a browser does, and leave."""
    with closing(http.client.HTTPConnection("127.0.0.1", port)) as server:
        server.request("GET", "/", headers={"Accept": "text/html"})
        cookies = server.getresponse().headers.get_all("Set-Cookie", [])
    headers = {"Cookie": "; ".join(cookie.partition(";")[0] for cookie in cookies)}
    with connect(
        f"ws://127.0.0.1:{port}/_stcore/stream",
        subprotocols=[Subprotocol("streamlit")],
        additional_headers=headers,
        max_size=None,
        compression=None,
        proxy=None,
    ) as socket:
        request = BackMsg()
        request.rerun_script.SetInParent()
        socket.send(request.SerializeToString())
        has_title = False
        while True:
            message = ForwardMsg.FromString(socket.recv(_PATIENCE_SECONDS, decode=False))
            element = message.delta.new_element
            if element.HasField("exception"):
                raise RuntimeError(f"Home failed: {element.exception.message}")
            has_title = has_title or element.heading.body == "TRP Planner"
            if has_title and message.HasField("script_finished"):
                return


def come_and_go(visitors: int) -> list[Usage]:
    """Return what a new server holds after each quarter of the visitors."""
    usage, quarter = [], visitors // 4
    with _serving() as server, ThreadPoolExecutor(2) as pool:
        process = psutil.Process(server.process.pid)
        for quarters in range(1, 5):
            list(pool.map(_visit_home, [server.port] * quarter))
            time.sleep(1.5)  # The server looks for lost sessions twice a second.
            usage.append(
                Usage(quarters * quarter, process.memory_info().rss / 1e6, process.num_fds())
            )
    return usage


def _day_figures(day: Day) -> dict[str, str]:
    delays, times = sorted(day.delays()) or [math.inf], day.acknowledged.values()
    down = [outage.back - outage.killed for outage in day.outages]
    again = [day.caught_up(desk, each) - each.back for desk in day.desks for each in day.outages]
    return {
        "Reports acknowledged": f"{len(times):,} in {max(times) - min(times):.0f} s",
        "Sent again after they were acknowledged": f"{len(day.repeats):,}",
        "Lost": str(day.lost),
        "Applied twice": str(day.doubled),
        "Seconds to acknowledge, median": f"{statistics.median(day.answer_seconds):.2f}",
        "Seconds from there to a desk, median": f"{statistics.median(delays):.1f}",
        "Seconds from there to a desk, worst": f"{delays[-1]:.1f} of {len(delays):,} timed",
        "Seconds that the server was down": ", ".join(f"{each:.1f}" for each in down),
        "Seconds from a restart until a desk shows reports, worst": f"{max(again, default=0):.1f}",
    }


def _sizes() -> tuple[argparse.Namespace, bool]:
    """Return the sizes that were asked for, and whether they are the usual ones."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--crews", type=int, default=30)
    parser.add_argument("--reports", type=int, default=1000, help="0 leaves the crews out")
    parser.add_argument("--seconds", type=float, default=170, help="over which they are made")
    parser.add_argument("--kills", type=int, default=2)
    parser.add_argument("--visitors", type=int, default=2000, help="0 leaves them out")
    sizes = parser.parse_args()
    return sizes, sizes == parser.parse_args([])


def main() -> None:
    sizes, is_full_size = _sizes()
    tables, faults = [], list[str]()
    if sizes.reports:
        day = work_a_day(sizes.crews, sizes.reports, sizes.kills, sizes.seconds)
        figures = _day_figures(day).items()
        tables.append(report.table([{"Figure": name, "Measured": text} for name, text in figures]))
        faults += day.faults()
    if sizes.visitors:
        usage = come_and_go(sizes.visitors)
        rows = [
            {"Visitors": f"{visitors:,}", "Server's MB": f"{mb:.0f}", "File descriptors": files}
            for visitors, mb, files in usage
        ]
        tables.append(report.table(rows))
        faults += growth_faults(usage[1], usage[-1])
    print(*tables, *faults, sep="\n\n")
    if is_full_size:
        report.write_section(
            report.PAGE,
            "load",
            "## Crews, desks and passing visitors",
            f"`python -m benchmarks.load` (Linux or macOS): {sizes.crews} crews with "
            f"{_JOBS_A_CREW} jobs each make {sizes.reports:,} reports, while an owner and an "
            "editor watch Dispatch in Chromium on the same machine. The server is killed "
            f"{sizes.kills} times. A report has reached a desk once that lists it, or one saved "
            "after it. It is not timed if it was acknowledged from "
            f"{MOST_SECONDS_TO_DESK:g} s before a kill until the desk showed reports again. "
            f"Then {sizes.visitors:,} visitors each open Home on a new server, and leave.",
            *tables,
            *faults,
        )
    sys.exit(1 if faults else 0)


if __name__ == "__main__":
    main()
