"""Other crews, other depots, other disasters and other orders, beside the scenario as it is."""

import streamlit as st

from trpcore.ui.frame import open_page
from trpcore.ui.panels import guards, results, spare, whatif

workspace = open_page("What if", "Try a change, and see what it saves.", then="dispatch")
guards.need_repairs(workspace.scenario)

variants, sweeps, order, capacity = st.tabs(
    ["Variants", "Crews and depot", "My order", "Spare capacity"], key="what if", on_change="rerun"
)
if variants.open:
    with variants:
        whatif.variants(workspace)
elif sweeps.open:
    with sweeps:
        whatif.crews_and_depot(workspace)
elif order.open:
    with order:
        if comparison := results.current_plans(workspace):
            whatif.my_order(workspace, comparison)
else:
    with capacity:
        if comparison := results.current_plans(workspace):
            spare.spare_capacity(workspace, comparison)
