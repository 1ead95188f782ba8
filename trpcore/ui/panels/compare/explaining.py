"""What the tabs that explain plans share: the choice of a plan, and some sentences."""

import streamlit as st

from trpcore.analysis.compare import Comparison
from trpcore.text.plans import shared_plans_sentence, titled_plans
from trpcore.ui.text import say


def plan_choice(comparison: Comparison) -> str:
    """Show a menu of the compared plans, and return the title of the chosen one."""
    labels = list(titled_plans(comparison))
    # The key changes with the list of plans, which resets the menu to its first entry.
    key = f"explained plan {hash(tuple(labels))}"
    return st.selectbox("Plan", labels, key=key, persist_state="session", width=320)


def say_all(sentences: list[str]) -> None:
    """Show the first sentence as a headline, and the others as plain text."""
    for i, sentence in enumerate(sentences):
        say(sentence, "text" if i else "lead")


def say_shared_plans(comparison: Comparison) -> None:
    """Name the solvers whose plan is shown under another title, such as the current plan's."""
    if words := shared_plans_sentence(comparison):
        say(words, "small")
