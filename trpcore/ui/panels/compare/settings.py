"""The bar above the panels: which solvers run, and with what settings.

The choices are kept with the open scenario, so they outlast an edit, a page switch and a refresh.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from trpcore.model import Scenario
from trpcore.model.damage_figures import weighted_figures
from trpcore.solvers import SOLVERS, solver_label
from trpcore.teaching import paper_size
from trpcore.text.plans import CURRENT_PLAN
from trpcore.text.tables import strict_order
from trpcore.ui.text import note
from trpcore.ui.widgets import bound, clearable, controlled
from trpcore.ui.workspace import Workspace

CURRENT = "current"
"""Stands for the scenario's current plan among the names of solvers."""

_PAPERS_FOUR = ("greedy", "annealing", "dp", "milp")
_MORE = ("annealing:0.8", "auto", "search", "nearest", "busiest", "payoff", CURRENT)
_OBJECTIVES = {"weighted": "Least weighted damage", "strict": "Strictly customers first"}
_USUAL: Mapping[str, Any] = {
    "seconds": 10.0,
    "seed": 0,
    "fold": False,
    "yardstick": "greedy",
    "cooling": 0.9,
}
_AUTOMATIC = "Automatic"
_ANNEALING_FIELDS: Mapping[str, tuple[str, Mapping[str, Any]]] = {
    "temperature": ("First temperature", {"min_value": 1e-6, "step": 100.0, "format": "%g"}),
    "stop_temperature": ("Last temperature", {"min_value": 1e-6, "step": 1.0, "format": "%g"}),
    "inner_stop": ("Refused swaps that end a temperature (ω in)", {"min_value": 1, "step": 1}),
    "outer_stop": ("Idle temperatures that end the run (ω ex)", {"min_value": 1, "step": 1}),
}
_MAX_PAPER_VNS = 200


@dataclass(frozen=True)
class CompareSettings:
    """The solvers and the settings that are chosen on the Compare page.

    Attributes:
        solvers: The solvers with their options, as `solve` takes them, and perhaps `CURRENT`.
        seconds: The time limit of each solver.
        seed: The seed of the solvers that draw random numbers.
        fold: Whether solvers that found the same plan share a panel.
        yardstick: The one of `solvers` against which the others are measured.
    """

    solvers: tuple[str, ...]
    seconds: float
    seed: int
    fold: bool
    yardstick: str | None


def title_of(solver: str) -> str:
    """Return the title of a solver's panel. Of annealing's options, it names only λ."""
    if solver == CURRENT:
        return CURRENT_PLAN
    return solver_label(":".join(solver.split(":")[:2]))


def choose_solvers(workspace: Workspace) -> CompareSettings:
    """Show the solvers' buttons and their settings, in a row, and return what is chosen."""
    chosen, may_edit = _chosen(workspace), workspace.standing != "view"
    _solver_pills(workspace, "The paper's solvers", _PAPERS_FOUR)
    others = sum(name in chosen for name in _MORE)
    with st.popover(f"More ({others})" if others else "More", key="more solvers"):
        _solver_pills(workspace, "Other solvers and rules of thumb", _MORE, "visible")
        _display(workspace, chosen)
    with st.popover("Settings", icon=":material/tune:", key="solver settings"):
        annealing, others_too = st.columns(2, gap="medium")
        with annealing:
            _annealing_fields(workspace)
        with others_too:
            _time_limit_field(workspace)
            if may_edit:
                _objective_and_weight_fields(workspace.scenario)
    if may_edit and paper_size.is_on_paper_network(workspace.scenario):
        _paper_size(workspace.scenario)
    entries = {name: _with_options(workspace, name) for name in chosen}
    by_title = {title_of(entry): entry for entry in reversed(entries.values())}
    return CompareSettings(
        solvers=tuple(
            each for each in dict.fromkeys(entries.values()) if each in by_title.values()
        ),
        seconds=_setting(workspace, "seconds"),
        seed=_setting(workspace, "seed"),
        fold=_setting(workspace, "fold"),
        yardstick=entries.get(_setting(workspace, "yardstick")),
    )


def _chosen(workspace: Workspace) -> list[str]:
    """Return the names of the solvers that the user has chosen.

    The default is the paper's four, and also Auto if DP cannot take the scenario.
    """
    chosen = workspace.choice("solvers")
    if chosen is None:
        chosen = list(_PAPERS_FOUR)
        if SOLVERS["dp"].objection(workspace.scenario):
            chosen.append("auto")
    return [name for name in (*_PAPERS_FOUR, *_MORE) if name in chosen]


def _setting(workspace: Workspace, name: str) -> Any:
    """Return the value that the user chose for a setting, or else its default."""
    return workspace.choice(f"solver {name}", _USUAL.get(name))


def _wiring(workspace: Workspace, name: str) -> dict[str, Any]:
    """Return the arguments that tie a widget to a setting."""
    key = f"solver {name}"
    return controlled(key, _setting(workspace, name), partial(workspace.choose, key))


def _with_options(workspace: Workspace, name: str) -> str:
    """Return a solver's name with the options that are set, as in "annealing:0.9:outer_stop=5"."""
    if not name.startswith("annealing"):
        return name
    parts = [name if ":" in name else f"annealing:{_setting(workspace, 'cooling'):g}"]
    for option in _ANNEALING_FIELDS:
        if (value := _setting(workspace, option)) is not None:
            parts.append(f"{option}={value}")
    return ":".join(parts)


def _solver_pills(
    workspace: Workspace, label: str, offered: Iterable[str], label_visibility: Any = "collapsed"
) -> None:
    """Show a toggle button for each solver in `offered`. Other solvers stay chosen or unchosen."""
    offered = list(offered)

    def choose(names: list[str]) -> None:
        others = [name for name in _chosen(workspace) if name not in offered]
        workspace.choose("solvers", [*others, *names])

    shown = [name for name in _chosen(workspace) if name in offered]
    st.pills(
        label,
        selection_mode="multi",
        format_func=title_of,
        label_visibility=label_visibility,
        **controlled(label, shown, choose, offered),
    )


def _display(workspace: Workspace, chosen: list[str]) -> None:
    """Show the settings for how the panels are compared and grouped."""
    if chosen:
        yardstick = _setting(workspace, "yardstick")
        if yardstick not in chosen:
            yardstick = chosen[0]
        choose = partial(workspace.choose, "solver yardstick")
        wiring = controlled("yardstick", yardstick, choose, chosen)
        st.selectbox("Measure the others against", format_func=title_of, **wiring)
    st.toggle("Show equal plans in one panel", **_wiring(workspace, "fold"))


def _annealing_fields(workspace: Workspace) -> None:
    """Show annealing's settings, with a warning if its temperatures allow no swap."""
    wiring = _wiring(workspace, "cooling")
    st.number_input("Annealing cools by (λ)", 0.01, 0.999, step=0.05, format="%g", **wiring)
    for option, (label, limits) in _ANNEALING_FIELDS.items():
        wiring = clearable(_wiring(workspace, option))
        st.number_input(label, placeholder=_AUTOMATIC, **limits, **wiring)
    first, last = _setting(workspace, "temperature"), _setting(workspace, "stop_temperature")
    if first and last and first <= last:
        note("Set the last temperature below the first, or annealing tries no swap.", "warning")
    st.number_input("Seed", 0, 10**9, **_wiring(workspace, "seed"))


def _time_limit_field(workspace: Workspace) -> None:
    wiring = _wiring(workspace, "seconds")
    st.number_input("Time for each solver (s)", 0.1, 600.0, step=5.0, format="%g", **wiring)


def _objective_and_weight_fields(scenario: Scenario) -> None:
    wiring = bound("objective", scenario.objective, _with_objective, _OBJECTIVES)
    st.selectbox("Objective", format_func=_OBJECTIVES.__getitem__, **wiring)
    if scenario.objective == "strict":
        st.caption(f"Plans rank by {strict_order(scenario)}. The weights only add up the total.")
    for figure, weight in weighted_figures(scenario):
        name = str(figure.weight)
        wiring = bound(name, float(weight), partial(_with_weight, name))
        st.number_input(f"Weight of {figure.help}", 0.0, step=1.0, format="%g", **wiring)


def _paper_size(scenario: Scenario) -> None:
    """Show the fields for the numbers of VNs and of cuts on the paper's network."""
    vns, cuts = len(scenario.virtual_networks), len(paper_size.cut_links(scenario))
    with st.container(horizontal=True, width="content", gap="small", key="trp-inline-labels"):
        wiring = bound("paper vns", vns, paper_size.with_vn_count)
        st.number_input("VNs", 0, max(vns, _MAX_PAPER_VNS), step=5, width=165, **wiring)
        wiring = bound("paper cuts", cuts, paper_size.with_cut_count)
        st.number_input("Cuts", min(1, cuts), len(scenario.network.links), width=165, **wiring)


def _with_objective(scenario: Scenario, objective: str) -> Scenario:
    return scenario.replace(objective=objective)


def _with_weight(name: str, scenario: Scenario, weight: float) -> Scenario:
    return scenario.replace(weights=scenario.weights.replace(**{name: weight}))
