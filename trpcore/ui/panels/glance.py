"""A plan at a glance: four answers side by side, and what it means for promises."""

from html import escape

import streamlit as st

from trpcore.analysis.compare import Comparison
from trpcore.text import findings
from trpcore.text.customers import customer_sentences
from trpcore.ui.text import say


def show_findings(comparison: Comparison) -> None:
    scenario, plan = comparison.scenario, comparison.plan
    gain = findings.gain(scenario, plan, comparison.baseline)
    four = (
        findings.where(comparison.asked),
        findings.who(comparison.asked, comparison.rest, plan),
        findings.first_repair(scenario, plan),
        gain._replace(words=f"{gain.words} Gains vary."),
    )
    cards = (
        f"<div><dt>{escape(topic)}</dt><dd><b>{escape(answer)}</b> {escape(words)}</dd></div>"
        for topic, answer, words in four
    )
    st.html(f'<dl class="trp-findings">{"".join(cards)}</dl>')


def show_promises(comparison: Comparison) -> None:
    if sentences := customer_sentences(comparison.rest, comparison.plan):
        say(" ".join(sentences))
