"""The Briefing page, which shows the plan as a document to read or download."""

import streamlit as st

from trpcore.ui.frame import open_page
from trpcore.ui.menu import link_to
from trpcore.ui.panels import briefing, guards, results

workspace = open_page("Briefing", "Read it here, or download it to pass on.")
guards.need_repairs(workspace.scenario)

with st.container():
    results.update_plan(workspace)
comparison = workspace.comparisons.finished
if comparison:
    briefing.show_briefing(workspace, comparison)
    link_to("dispatch", "Crews' sheets and routes are on Dispatch")
else:
    st.container()  # Stands in for the downloads, so that the briefing keeps its position.
    briefing.show_until_updated(workspace)
