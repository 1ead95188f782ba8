"""The plan for those who decide, and those who carry it out."""

import streamlit as st

from trpcore.ui.frame import link_to, open_page
from trpcore.ui.panels import briefing, guards, presentation, results
from trpcore.ui.text import say

workspace = open_page("Briefing", "Read it here, or download it to pass on.")
guards.need_repairs(workspace.scenario)

comparison = results.current_plans(workspace)
if comparison and (content := briefing.current_briefing(workspace, comparison)):
    say(content.headline, "lead")
    with st.container(horizontal=True):
        briefing.downloads(content)
        presentation.presentation_settings(workspace.scenario)
    briefing.contents(content)
    link_to("dispatch", "Crews' sheets, and routes as CSV, GeoJSON or KML, are on Dispatch")
