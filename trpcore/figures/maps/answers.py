"""Maps that answer a question: which depot, which links to harden, where it hurts most."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from trpcore.analysis.whatif import Outcome
from trpcore.damage.state import state_of
from trpcore.edit import revise
from trpcore.figures import palette
from trpcore.figures.maps.builder import MapBuilder
from trpcore.figures.maps.scene import Item, Layer, Scene, Symbol
from trpcore.figures.maps.storm import link_layers
from trpcore.model.words import amount
from trpcore.studies.risk import RiskSummary
from trpcore.text.risk import leading_links, link_gain

_MAX_CENTRES = 1_000
_GRADES = 4  # The number of classes into which links are sorted by damage.


def depot_scene(outcomes: Sequence[Outcome], crew: str, *, dark: bool = False) -> Scene:
    """Return a map of the candidates for a crew's depot, numbered by rank.

    `outcomes` must start with that of the present depot. The candidates follow, best first.
    """
    today, *others = outcomes
    builder = MapBuilder(today.rest.scenario, dark)
    symbols = builder.symbols
    nodes = [each.rest.scenario.crew[crew].depot for each in others]
    no_better = replace(symbols.job, name="candidate, no better", colour=symbols.theme.muted)
    better = replace(symbols.crew, name="candidate, better", size=21, colour=palette.LEAD_PLAN)
    marks: dict[Symbol, list[Item]] = {no_better: [], better: []}
    for rank, (node, each) in enumerate(zip(nodes, others, strict=True), 1):
        is_better = each.result.saving(today.result) > 0 and not each.within_noise_of(today)
        mark = builder.mark(node, f"rank {rank}", text=str(rank))
        marks[better if is_better else no_better].append(mark)
    failures = builder.scenario.failures
    layers = [
        *link_layers(builder, state_of(builder.scenario)),
        builder.marks(
            symbols.failure, [job.id for job in failures if builder.scenario.is_break(job)]
        ),
        *builder.stations(),
        *(Layer(symbol, items) for symbol, items in marks.items()),
    ]
    extent = np.vstack([builder.geometry.disaster(), builder.geometry.points(nodes)])
    return builder.scene(layers, extent, nodes)


def hardening_scene(summary: RiskSummary, *, dark: bool = False) -> Scene:
    """Return the links that disasters cut, and those most worth hardening numbered by rank."""
    leading = leading_links(summary)
    builder = _undamaged_map(summary, dark)
    symbols = builder.symbols
    colour = palette.LEAD_PLAN
    lines, badges = [], []
    for rank, link in enumerate(leading, 1):
        points = builder.geometry.links[link.link]
        gain = link_gain(summary, link)
        lines += builder.lines(link.link, gain)
        middle = (points[(len(points) - 1) // 2] + points[len(points) // 2]) / 2
        badges.append(Item(middle[None], f"{link.label}: {gain}", str(rank)))
    cut = Symbol("cut in some disaster", "line", symbols.theme.muted, 2)
    layers = [
        builder.links(cut, (link.link for link in summary.links)),
        Layer(Symbol("worth hardening", "line", colour, 6), lines),
        *builder.stations(),
        Layer(replace(symbols.crew, name="its rank", size=21, colour=colour), badges),
    ]
    network = builder.scenario.network
    links = [network.link[each.link] for each in leading]
    ends = [end for link in links for end in (link.source, link.target)]
    shown = [builder.geometry.links[link.link] for link in leading] + list(builder.geometry.zones)
    return builder.scene(layers, np.vstack(shown) if shown else builder.geometry.everything(), ends)


def risk_scene(summary: RiskSummary, *, dark: bool = False) -> Scene:
    """Return the links and the disasters' centres, graded by the damage that comes with them."""
    builder = _undamaged_map(summary, dark)
    cut = [builder.geometry.links[link.link] for link in summary.links]
    extent = np.vstack([*cut, *builder.geometry.zones]) if builder.scenario.zones and cut else None
    layers = [_centres(builder, summary), *_graded_links(builder, summary), *builder.stations()]
    return builder.scene(layers, builder.geometry.everything() if extent is None else extent)


def _undamaged_map(summary: RiskSummary, dark: bool) -> MapBuilder:
    """Return a builder for the network without failures.

    The scenario's zones are kept only if the study drew its disasters in them.
    """
    study = summary.study
    zones = study.scenario.zones if study.disasters.radius_km is None else ()
    return MapBuilder(revise(study.scenario, zones=zones, failures=()).scenario, dark)


def _centres(builder: MapBuilder, summary: RiskSummary) -> Layer:
    """Return a dot at each disaster's centre, sized and coloured by its damage."""
    shown = sorted(summary.outcomes[:_MAX_CENTRES], key=lambda outcome: outcome.damage)
    dots = []
    for outcome in shown:
        if not outcome.centre:
            continue
        share = outcome.damage / (shown[-1].damage or 1)
        dot = Item(
            builder.geometry.project([outcome.centre]),
            f"Run {outcome.run}: damage {amount(outcome.damage)}",
            size=round(4 + 12 * share**0.5, 1),
            colour=palette.severity_colour(share),
        )
        dots.append(dot)
    return Layer(
        Symbol("centre of a disaster", "circle", palette.severity_colour(0.5), 9, 0.4), dots
    )


def _graded_links(builder: MapBuilder, summary: RiskSummary) -> list[Layer]:
    """Return the links in up to four layers, by the mean damage of the disasters that cut them."""
    links = sorted(summary.links, key=lambda link: link.mean_damage_when_cut)
    damage = np.array([link.mean_damage_when_cut for link in links] or [0])
    grades = np.minimum(_GRADES - 1, _GRADES * (damage - damage[0]) // (np.ptp(damage) or 1))
    layers = []
    for grade in np.unique(grades[: len(links)]):
        graded = [link for link, each in zip(links, grades, strict=True) if each == grade]
        share = grade / (_GRADES - 1)
        name = f"damage up to {amount(graded[-1].mean_damage_when_cut)}"
        lines = []
        for link in graded:
            lines += builder.lines(link.link, f"{amount(link.mean_damage_when_cut)} when it is cut")
        symbol = Symbol(name, "line", palette.severity_colour(share), 2 + 4 * share)
        layers.append(Layer(symbol, lines))
    return layers
