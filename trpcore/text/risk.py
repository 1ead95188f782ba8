"""A risk study's tables, the same on the page and at the terminal."""

from typing import NamedTuple

from trpcore.model.damage_figures import DAMAGE_FIGURES
from trpcore.model.words import amount, count, rounded
from trpcore.studies.intervals import Interval
from trpcore.studies.risk.study import plain_figure
from trpcore.studies.risk.summary import LinkRisk, RiskSummary

_FIGURES = {
    "damage": "Damage (weighted sum)",
    "restoration_hours": "Last repair ends (h)",
}
_HARDENING = (
    "Each plan is scored again with that link's cuts skipped and the order kept; a new plan could "
    "save more. The savings do not add up, and close ones may change places with more runs."
)
_LEADING_LINKS = 5

Row = dict[str, str | float]


class RiskTable(NamedTuple):
    title: str
    rows: list[Row]
    remark: str
    """A note to show below the rows, or in their place if there are none."""


def figure_title(figure: str) -> str:
    """Return the title of a figure of the runs: "damage" or "restoration_hours"."""
    return _FIGURES[figure]


def spread_rows(summary: RiskSummary) -> list[Row]:
    """Return a row for each figure, with its mean and its high percentiles over the runs."""
    from trpcore.solvers import solver_label  # Brings in numba.

    rule = solver_label(summary.best_rule[0]).lower()
    under_it, saved = summary.best_rule_spreads()
    spreads = {"Subscriber-hours": summary.spread("subscriber_hours")} if summary.nodes else {}
    spreads |= {title: summary.spread(figure) for figure, title in _FIGURES.items()}
    spreads |= {f"Damage with {rule}": under_it, "Damage saved against that rule": saved}
    return [
        {
            "Figure": title,
            "Mean": spread.mean,
            "95% interval of the mean": _interval_words(spread.interval),
            "90th percentile": spread.p90,
            "99th percentile": spread.p99,
        }
        for title, spread in spreads.items()
    ]


def hours_unit(summary: RiskSummary) -> str:
    """Return the unit in which the study counts outage, such as "subscriber-hours"."""
    return DAMAGE_FIGURES[plain_figure(summary.study.scenario)].unit


def leading_links(summary: RiskSummary) -> list[LinkRisk]:
    """Return the few links whose hardening is worth the most."""
    worth_it = (x for x in summary.to_harden() if x.mean_hours_avoided or x.runs_never_repaired)
    return list(worth_it)[:_LEADING_LINKS]


def link_gain(summary: RiskSummary, link: LinkRisk) -> str:
    """Return a clause on what hardening a link would gain.

    If no crew could repair it in some disasters, the clause says in how many instead.
    """
    if runs := link.runs_never_repaired:
        return f"no crew could repair it in {count(runs, 'disaster')}"
    saved = f"{rounded(link.mean_hours_avoided)} {hours_unit(summary)}"
    return f"saves {saved} a disaster; cut in {link.chance_cut:.0%} of them"


def hardening_headline(summary: RiskSummary) -> str:
    """Return which link to harden first, and why."""
    drawn = count(len(summary.outcomes), "disaster")
    if not (links := leading_links(summary)):
        return f"In {drawn}, hardening any one link would have saved no {hours_unit(summary)}."
    first = links[0]
    if first.runs_never_repaired:
        return (
            f"Harden {first.label} first: {link_gain(summary, first)} of {len(summary.outcomes):,}."
        )
    return (
        f"Harden {first.label} first. Over {drawn}, that would have saved "
        f"{rounded(first.mean_hours_avoided)} {hours_unit(summary)} in each, on average."
    )


def links_table(summary: RiskSummary) -> RiskTable:
    """Return the links in the order in which to harden them, with what each would save."""
    lost = any(link.runs_never_repaired for link in summary.links)
    rows = []
    for link in summary.to_harden():
        row: Row = {
            "Link": link.label,
            f"Mean {hours_unit(summary)} avoided": link.mean_hours_avoided,
            "Mean damage avoided (weighted)": link.mean_damage_avoided,
            "95% interval": _interval_words(link.avoided_interval),
            "Cut in (% of runs)": 100 * link.chance_cut,
        }
        if lost:
            row["Never repaired (% of runs)"] = _percent_of_runs(link.runs_never_repaired, summary)
        rows.append(row)
    first = " Links that no crew could repair go first: their damage has no end." if lost else ""
    remark = _HARDENING + first if rows else "No link was cut."
    return RiskTable("Which links should we harden?", rows, remark)


def vns_table(summary: RiskSummary) -> RiskTable:
    """Return the VNs that are most at risk, with how often and how long each is cut off."""
    lost = any(vn.runs_never_back for vn in summary.vns)
    rows: list[Row] = [
        {
            "VN": vn.vn,
            "Priority": vn.priority,
            "Cut off in (% of runs)": 100 * vn.chance_cut_off,
            "Mean time cut off (h)": vn.mean_hours_cut_off,
            **(
                {"Never back (% of runs)": _percent_of_runs(vn.runs_never_back, summary)}
                if lost
                else {}
            ),
        }
        for vn in summary.vns
    ]
    first = " Those that never came back go first." if lost else ""
    order = f"By priority times the time cut off, averaged over all runs.{first}"
    return RiskTable("Customer networks most at risk", rows, order if rows else "None was cut off.")


def who_tables(summary: RiskSummary) -> list[RiskTable]:
    """Return the tables of the nodes and of the VNs that are most at risk.

    Without subscribers there is only the table of VNs. With subscribers but no VNs, there is only
    that of nodes.
    """
    scenario = summary.study.scenario
    if not scenario.network.subscribers:
        return [vns_table(summary)]
    lost = any(node.runs_never_back for node in summary.nodes)
    rows: list[Row] = [
        {
            "Node": node.label,
            "Subscribers": f"{node.subscribers:,.0f}",
            "Cut off in (% of runs)": 100 * node.chance_cut_off,
            "Mean time cut off (h)": node.mean_hours_cut_off,
            **(
                {"Never back (% of runs)": _percent_of_runs(node.runs_never_back, summary)}
                if lost
                else {}
            ),
        }
        for node in summary.nodes
    ]
    order = "By subscribers times the time cut off, averaged over all runs."
    places = RiskTable("Subscribers most at risk", rows, order if rows else "None was cut off.")
    return [places, vns_table(summary)] if scenario.virtual_networks else [places]


def _percent_of_runs(runs: int, summary: RiskSummary) -> float:
    return 100 * runs / len(summary.outcomes)


def _interval_words(interval: Interval) -> str:
    """Return an interval as in "3.0 to 8.0", or a dash if there is none."""
    return " to ".join(map(amount, interval)) if interval else "-"
