"""The budget and the disasters against which options are judged. These survive a page reload."""

from dataclasses import asdict, dataclass, replace
from typing import Any

import streamlit as st

from trpcore.model import Scenario
from trpcore.store.sharing import OPTIONS_QUESTION
from trpcore.studies.options import OptionStudy
from trpcore.studies.risk import Disasters, RiskStudy, usual_radius_km
from trpcore.ui.widgets import clearable, controlled
from trpcore.ui.workspace import Workspace

_AGAINST = {False: "This disaster", True: "Many like it"}


@dataclass(frozen=True)
class Question:
    """The page's settings. A None leaves the choice to `Disasters`, or the budget unlimited."""

    budget: float | None = None
    many: bool = False
    runs: int = 100
    seed: int = 0
    track_km: float | None = None
    radius_km: float | None = None
    probability: float | None = None

    @classmethod
    def of(cls, workspace: Workspace) -> "Question":
        """Return the settings that are saved for the open scenario."""
        return cls(**workspace.choice(OPTIONS_QUESTION, {}))

    def option_study(self, scenario: Scenario) -> OptionStudy:
        """Return the study of the options, on this disaster or on many drawn ones."""
        if not self.many:
            return OptionStudy(scenario, self.budget)
        return OptionStudy(scenario, self.budget, self.runs, self.seed, **self._disaster_arguments)

    def risk_study(self, scenario: Scenario) -> RiskStudy:
        """Return the study of the scenario without any option, on the same random disasters."""
        return RiskStudy(scenario, self.runs, self.seed, **self._disaster_arguments)

    def disasters(self, scenario: Scenario) -> Disasters:
        """Return the source of random disasters for the scenario, with these settings."""
        return Disasters(scenario, **self._disaster_arguments)

    @property
    def _disaster_arguments(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("radius_km", "probability", "track_km")}


def budget_fields(workspace: Workspace) -> None:
    """Show the budget, and the choice between this disaster and many."""
    question, currency = Question.of(workspace), workspace.scenario.presentation.currency
    st.number_input(
        f"Budget ({currency})" if currency.isalnum() or len(currency) == 1 else "Budget",
        0.0,
        step=50_000.0,
        format="%.12g",
        placeholder="No limit",
        width=215,
        **clearable(_wiring(workspace, "budget", question.budget)),
    )
    wiring = _wiring(workspace, "many", question.many)
    st.segmented_control(
        "Against",
        _AGAINST,
        default=wiring.pop("value"),
        format_func=_AGAINST.__getitem__,
        required=True,
        **wiring,
    )


def drawing_fields(workspace: Workspace) -> None:
    """Show how many disasters are drawn, and how. Raises `InputError` if none can be."""
    question = Question.of(workspace)
    disasters = question.disasters(workspace.scenario)
    runs = _wiring(workspace, "runs", question.runs)
    st.number_input("Disasters", 1, 100_000, step=50, width=155, **runs)
    if disasters.radius_km is None:
        track = _wiring(workspace, "track_km", disasters.track_km)
        st.number_input(
            "Off track by up to (km)", 0.0, 1000.0, **_km_field_arguments(10.0), **track
        )
    else:
        radius = _wiring(workspace, "radius_km", disasters.radius_km)
        st.number_input(
            "Radius (km)", 1e-6, 1e9, **_km_field_arguments(disasters.radius_km / 10), **radius
        )
    with st.popover("More"):
        _rarer_fields(workspace, question, disasters)


def _rarer_fields(workspace: Workspace, question: Question, disasters: Disasters) -> None:
    """Show the seldom used settings: where disasters strike, the chance of a cut, and the seed."""
    scenario = workspace.scenario

    def on_anywhere(anywhere: bool) -> None:
        radius_km = usual_radius_km(scenario.network) if anywhere else None
        _keep(workspace, radius_km=radius_km, probability=None)

    def on_percent(percent: int) -> None:
        _keep(workspace, probability=percent / 100)

    if Disasters(scenario).radius_km is None:
        anywhere = controlled("anywhere", question.radius_km is not None, on_anywhere)
        st.toggle("Anywhere on the network", **anywhere)
    if disasters.uses_probability:
        percent = controlled("chance of a cut", round(100 * disasters.probability), on_percent)
        st.number_input("Chance of a cut (%)", 0, 100, step=5, **percent)
    st.number_input("Seed", 0, **_wiring(workspace, "seed", question.seed))


def _km_field_arguments(step: float) -> dict[str, Any]:
    return {"step": step, "format": "%g", "width": 160}


def _wiring(workspace: Workspace, field: str, value: object) -> dict[str, Any]:
    """Return the arguments that tie a widget to one field of the saved `Question`."""
    return controlled(f"question {field}", value, lambda new: _keep(workspace, **{field: new}))


def _keep(workspace: Workspace, **changes: Any) -> None:
    """Save changes to the page's settings."""
    workspace.choose(OPTIONS_QUESTION, asdict(replace(Question.of(workspace), **changes)))
