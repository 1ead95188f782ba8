"""The form for the unit prices, from which options get their first cost."""

from functools import partial

import streamlit as st

from trpcore.analysis.whatif.costs import set_price
from trpcore.edit import Edit
from trpcore.model import Scenario
from trpcore.model.prices import PLACEHOLDER_PRICES
from trpcore.ui.text import say
from trpcore.ui.widgets import bound, clearable

_LABELS = {
    "route_km": "A km of new route",
    "burying_km": "A km of burying",
    "crew": "A crew",
    "depot": "Another depot for a crew",
    "battery_hour": "A battery-hour at one site",
    "generator": "A generator",
    "bypass_kit": "A bypass kit",
}


def unit_prices(scenario: Scenario) -> None:
    """Show a popover with a field for each unit price. An empty field shows the made-up default."""
    presentation = scenario.presentation
    with st.popover("Unit prices", icon=":material/sell:"):
        say(
            f"In {presentation.currency or 'your currency'}. The placeholders are made up.", "small"
        )
        with st.container(horizontal=True, width=440):
            for unit, label in _LABELS.items():
                price = getattr(presentation.prices, unit)
                shown = None if price is None else float(price)
                st.number_input(
                    label,
                    0.0,
                    step=PLACEHOLDER_PRICES[unit] / 10,
                    format="%.10g",
                    placeholder=f"{PLACEHOLDER_PRICES[unit]:,.0f} (a placeholder)",
                    width=210,
                    **clearable(bound(f"price of {unit}", shown, partial(_with_price, unit))),
                )


def _with_price(unit: str, scenario: Scenario, price: float | None) -> Edit:
    return set_price(scenario, unit, price)
