"""Many disasters at once: those that may come, and the paper's."""

import streamlit as st

from trpcore.ui.frame import open_page
from trpcore.ui.panels import paper_study, risk_study, robustness

workspace = open_page("Studies", "Plan many disasters at once, and see what they have in common.")

risk, delays, paper = st.tabs(
    ["Risk", "If repairs take longer", "The paper's experiments"], key="study", on_change="rerun"
)
if risk.open:
    with risk:
        risk_study.risk_study(workspace)
if delays.open:
    with delays:
        robustness.uncertain_times(workspace)
if paper.open:
    with paper:
        paper_study.paper_study()
