"""Plans on one clock: a scene for each, and the words that go with it hour by hour."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby, pairwise

from trpcore.analysis.forecast import Forecast
from trpcore.analysis.trips import wait_at
from trpcore.damage.intervals import Intervals
from trpcore.figures.crews import crew_colours
from trpcore.figures.curves import Curves, curves_of
from trpcore.figures.maps.builder import MapBuilder, largest_first
from trpcore.figures.maps.geometry import with_those_near
from trpcore.figures.maps.scene import Item, Layer, Scene, Symbol, Track
from trpcore.figures.maps.storm import link_symbol, storm_lines, storm_marks
from trpcore.figures.maps.tracks import LEGS_IN_A_CROWD, tracks
from trpcore.geo.geometry import Floats
from trpcore.model.words import count
from trpcore.text.events import Timed, event_lines, running_total, status_lines

_GLOW_SHARE = 0.03  # Of the whole replay: how long a place glows once it is back.
_NAMED_FIRST = 8  # This many of the hardest hit places are labelled before any other.


@dataclass(frozen=True)
class PlanMap:
    """One plan's map in a replay, with the status line and the latest event at each hour."""

    title: str
    scene: Scene
    status: Timed
    events: Timed


@dataclass(frozen=True)
class Replay:
    """The maps and curves of some plans on one clock, which opens at `now_hours`.

    `curves` may hold more plans than have a map.
    """

    maps: Sequence[PlanMap]
    curves: Curves
    now_hours: float
    end_hours: float


def replay(
    plans: Mapping[str, Forecast],
    *,
    against: Mapping[str, Forecast] | None = None,
    dark: bool = False,
    close_up: bool = False,
) -> Replay:
    """Return a map for each of `plans`, and the curves of these and of the plans `against`.

    With `close_up`, for small maps, they frame the repairs without the places that are cut off.
    """
    first = next(iter(plans.values()))
    builder = MapBuilder(first.scenario, dark)
    curves = curves_of({**plans, **(against or {})}, dark=dark)
    now = min(first.state.hour, curves.end_hours)
    maps = []
    for title, forecast in plans.items():
        scene = _PlanScene(builder, forecast).scene(_GLOW_SHARE * curves.end_hours)
        if close_up:
            scene = replace(scene, extent=builder.geometry.close_up())
        maps.append(PlanMap(title, scene, status_lines(forecast), event_lines(forecast)))
    # The last moment is for a job that is overdue, and so not done at the present hour.
    last = max(at for each in maps for at, _ in each.events)
    return Replay(maps, curves, now, max(curves.end_hours, last))


@dataclass(frozen=True)
class _PlanScene:
    """Builds the scene of one plan, in which things come and go with the hour."""

    builder: MapBuilder
    forecast: Forecast

    @property
    def intervals(self) -> Intervals:
        return self.forecast.intervals

    def scene(self, glow_hours: float) -> Scene:
        """Return the scene. A place glows for `glow_hours` when it comes back."""
        builder, symbols = self.builder, self.builder.symbols
        routes = tracks(builder, self.forecast)
        losses = self._losses()
        largest = largest_first({node: max(n for _, n in each) for node, each in losses.items()})
        finish_hours = {job: interval.end_hours for job, interval in self.intervals.jobs.items()}
        layers = [
            *storm_lines(builder, finish_hours),
            *self._links(),
            *self._routes(routes),
            *self._places(losses, largest, glow_hours),
            *builder.stations(),
            *storm_marks(builder, finish_hours),
            *self._sites(),
            *self._crews_at_sites(routes),
            Layer(symbols.crew, part="crew", tracks=routes),
        ]
        return builder.scene(layers, self._extent(largest), largest[:_NAMED_FIRST])

    def _links(self) -> list[Layer]:
        """Return the links that failures touch, with a layer for each state that they are in."""
        builder, symbols = self.builder, self.builder.symbols
        lines: dict[Symbol, list[Item]] = {symbol: [] for symbol in symbols.link_states}
        for link, jobs in builder.geometry.down.items():
            if builder.scenario.network.link[link].temporary:
                continue
            hours = {0.0, *(hour for job in jobs for hour in self.intervals.failures[job])}
            states = groupby(sorted(hours - {math.inf}), partial(self._link_state, jobs))
            changes = [(next(same), symbol) for symbol, same in states]
            for (since, symbol), (until, _) in pairwise([*changes, (math.inf, symbols.link)]):
                tip = "" if symbol is symbols.link else symbol.name
                lines[symbol] += builder.lines(link, tip, since=since, until=until)
        return [Layer(symbol, items) for symbol, items in lines.items() if items]

    def _link_state(self, jobs: Sequence[str], hour: float) -> Symbol:
        """Return how a link looks at an hour, given the failures that take it down."""
        symbols = self.builder.symbols
        failure = self.builder.scenario.failure
        intervals = self.intervals.failures
        begun = [job for job in jobs if intervals[job].start_hours <= hour]
        present = [job for job in begun if hour < intervals[job].end_hours]
        if any(math.isinf(intervals[job].end_hours) for job in present):
            return symbols.stays_down
        return link_symbol(symbols, [failure[j] for j in present], [failure[j] for j in begun])

    def _routes(self, routes: Sequence[Track]) -> Iterator[Layer]:
        """Yield the layers of the trails behind the crews and of their routes ahead, by colour."""
        by_colour = defaultdict(list)
        for track in routes:
            by_colour[track.colour].append(track)
        symbols = self.builder.symbols
        for colour, same in reversed(by_colour.items()):
            yield Layer(replace(symbols.behind, colour=colour), part="behind", tracks=same)
            yield Layer(replace(symbols.ahead, colour=colour), part="ahead", tracks=same)

    def _losses(self) -> dict[str, list[tuple[float, float]]]:
        """Return, for each node that is hit, pairs of an hour and how many are cut off from then.

        They count subscribers. If no subscriber is cut off anywhere, they count customers'
        networks.
        """
        subscribers = self.builder.scenario.network.subscribers
        return {
            node: running_total(
                (interval, subscribers[node] if self.intervals.nodes else 1) for interval in each
            )
            for node, each in (self.intervals.nodes or self.intervals.sites).items()
        }

    def _places(
        self,
        losses: Mapping[str, list[tuple[float, float]]],
        largest: Sequence[str],
        glow_hours: float,
    ) -> list[Layer]:
        """Return three layers: the glow as a place comes back, the places back, and those cut off.

        `losses` is what `_losses` returns, and `largest` lists its nodes, the hardest hit first.
        """
        builder = self.builder
        noun = "subscriber" if self.intervals.nodes else "customer network"
        most = max((n for each in losses.values() for _, n in each), default=0) or 1
        dark, lit, glows = [], [], []
        for node in largest:
            peak = before = 0.0
            for (since, lost), (until, _) in pairwise([*losses[node], (math.inf, 0)]):
                peak = max(peak, lost)
                size = builder.disc_px(peak / most)
                if lost < before:
                    place = builder.geometry.points([node])
                    glows.append(Item(place, since=since, until=since + glow_hours, size=size + 18))
                if lost < peak:
                    tip = "back" if not lost else "partly back"
                    lit.append(builder.mark(node, tip, since=since, until=until, size=size))
                if lost:
                    size = round(size * math.sqrt(lost / peak), 1)
                    tip = f"{count(round(lost), noun)} cut off"
                    dark.append(builder.mark(node, tip, since=since, until=until, size=size))
                before = lost
        symbols = builder.symbols
        cut_off = symbols.subscribers_cut_off if self.intervals.nodes else symbols.customers_cut_off
        return [
            Layer(symbols.glow, glows),
            Layer(symbols.back, lit),
            Layer(cut_off, dark, raised=True),
        ]

    def _sites(self) -> list[Layer]:
        """Return the marks at the failures: repaired, left out, broken, and the jobs' numbers."""
        builder, scenario = self.builder, self.builder.scenario
        intervals = self.intervals.jobs
        colour = crew_colours(scenario)
        jobs = []
        for crew, route in self.forecast.plan.routes.items():
            for i, job in enumerate(route):
                since, until = intervals[job]
                when = self.forecast.presentation.when(until)
                mark = builder.mark(job, f"job {i + 1} of {crew}, done at {when}", text=str(i + 1))
                mark = replace(mark, since=since, until=until, colour=colour[crew], crew=crew)
                if builder.crowded and i >= LEGS_IN_A_CROWD:
                    soon = intervals[route[i - LEGS_IN_A_CROWD]].end_hours
                    mark = replace(mark, shown_since=max(since, soon))
                jobs.append(mark)
        ends = {
            job: interval
            for job, interval in self.intervals.failures.items()
            if scenario.is_break(scenario.failure[job]) and interval.end_hours < math.inf
        }
        cuts = [builder.mark(job, since=since, until=until) for job, (since, until) in ends.items()]
        done = [
            builder.mark(job, "repaired", since=intervals[job][1])
            for job in ends
            if job in intervals
        ]
        return [
            Layer(builder.symbols.repaired, done),
            builder.marks(builder.symbols.left_out, self.forecast.left_out),
            Layer(builder.symbols.failure, cuts),
            Layer(builder.symbols.job, sorted(jobs, key=lambda job: job.until)),
        ]

    def _crews_at_sites(self, routes: Sequence[Track]) -> list[Layer]:
        """Return the rings around the crews that stand still: at work, idle, or held up.

        A crew is held up if it waits for a road or for another job.
        """
        builder = self.builder
        colour = crew_colours(builder.scenario)
        legs = {
            job: leg
            for track in routes
            for job, leg in zip(self.forecast.plan.routes[track.crew], track.legs, strict=True)
        }
        working, idle, held_up = list[Item](), list[Item](), list[Item]()
        for each in self.forecast.timeline.activities:
            if each.doing != "travel":
                _, ahead = legs[each.failure].split((each.start_hours + each.end_hours) / 2)
                mark = Item(ahead[:1], since=each.start_hours, until=each.end_hours, crew=each.crew)
                mark = replace(mark, colour=colour[each.crew])
                if each.doing == "repair":
                    working.append(mark)
                elif (wait := wait_at(self.forecast.waits, each)) and wait.cause != "site":
                    held_up.append(mark)
                else:
                    idle.append(mark)
        layers = [Layer(builder.symbols.at_rest, idle), Layer(builder.symbols.at_work, working)]
        return [Layer(builder.symbols.held_up, held_up), *layers] if held_up else layers

    def _extent(self, cut_off: Sequence[str]) -> Floats:
        """Return the points to show: the repairs, and the places near them that are cut off."""
        geometry = self.builder.geometry
        repairs, places = geometry.disaster(), geometry.points(cut_off)
        return with_those_near(repairs, places) if len(places) else repairs
