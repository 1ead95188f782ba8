"""Generating virtual networks, making one by hand, and looking at one."""

from functools import partial
from typing import Literal

import streamlit as st

from trpcore.damage import Returns
from trpcore.damage.protection import on_a_single_path, protected_pairs
from trpcore.edit import Edit, VnRecipe, add_vn, generate_vns
from trpcore.model import Scenario, VirtualNetwork
from trpcore.model.words import count, listing
from trpcore.text.places import stop_names
from trpcore.ui.choices import node_names
from trpcore.ui.dialogs import ask_first
from trpcore.ui.editor import map_editor
from trpcore.ui.figures_table import figures_table
from trpcore.ui.reruns import entered
from trpcore.ui.widgets import action_button, controlled
from trpcore.ui.workspace import Workspace

_HOSTS: dict[Literal["anywhere", "near_zone"], str] = {
    "anywhere": "Anywhere",
    "near_zone": "Near the disaster",
}
_MAPPINGS: dict[Literal["shortest", "disjoint"], str] = {
    "shortest": "Shortest",
    "disjoint": "Link-disjoint",
}


def generator(workspace: Workspace) -> None:
    """Show the form that generates random VNs. It asks before it replaces existing ones."""
    usual = VnRecipe()
    with st.form("generator", border=False):
        number = st.number_input("How many VNs to generate", 1, 5000, usual.count)
        with st.expander("Sizes, priorities and paths"):
            sizes = st.slider("Nodes in each", 2, 50, (usual.min_nodes, usual.max_nodes))
            probability = st.slider(
                "Chance that two are linked", 0.05, 1.0, usual.link_probability, 0.05
            )
            priorities = st.pills(
                "Priorities to draw from", [1, 2, 3, 5, 10], default=[1], selection_mode="multi"
            )
            hosts = st.radio("Hosts", _HOSTS, format_func=_HOSTS.get, horizontal=True)
            mapping = st.radio("Paths", _MAPPINGS, format_func=_MAPPINGS.get, horizontal=True)
            seed = st.number_input("Seed", 0, 10**9, usual.seed)
        pressed = st.form_submit_button("Generate", type="primary")

    def generate(scenario: Scenario) -> Edit:
        drawn = tuple(priorities) or usual.priorities
        recipe = VnRecipe(number, *sizes, probability, drawn, hosts, mapping, seed)
        return generate_vns(scenario, recipe)

    if pressed and (vns := workspace.scenario.virtual_networks):
        names = listing((vn.id for vn in vns), most=4)
        lost = f"Random ones take the place of {count(len(vns), 'virtual network')}: {names}."
        ask_first("Replace the customers?", lost, "Replace them", partial(workspace.edit, generate))
        st.rerun()
    elif pressed:
        workspace.edit(generate)
        st.rerun()


def host_map(workspace: Workspace) -> None:
    """Show the map on which the nodes of a new VN are picked."""

    def toggle(node: str) -> None:
        hosts = _hosts(workspace)
        if node in hosts:
            _set_hosts(workspace, [host for host in hosts if host != node])
        else:
            _set_hosts(workspace, [*hosts, node])

    map_editor(workspace, ["hosts"], on_pick=toggle, picked=_hosts(workspace))


def host_choice(workspace: Workspace) -> None:
    """Show the fields of a new VN, and the button that adds it. `host_map` shares its nodes."""

    def add() -> None:
        hosts = _hosts(workspace)
        terms = {key: entered(f"new vn {key}") for key in ("name", "protected", "due_hours")}
        if terms["due_hours"] is not None:
            terms["late_cost"] = entered("new vn late_cost") or 0
        if workspace.edit(lambda scenario: add_vn(scenario, hosts, entered("priority"), **terms)):
            _set_hosts(workspace, [])
            st.session_state["new vn name"] = ""

    nodes, hosts = node_names(workspace.scenario.network), _hosts(workspace)
    st.multiselect(
        "Its nodes",
        format_func=nodes.__getitem__,
        select_all=False,
        **controlled("hosts", hosts, partial(_set_hosts, workspace), nodes),
    )
    st.text_input("Its name", placeholder="A customer, or none", key="new vn name")
    left, right = st.columns(2)
    left.number_input("Its priority", 0.0, value=1.0, step=1.0, format="%g", key="priority")
    sla = right.number_input("SLA (h)", 0.0, value=None, format="%g", key="new vn due_hours")
    if sla is not None:
        label = "Penalty for each hour past the SLA"
        st.number_input(label, 0.0, value=None, format="%g", key="new vn late_cost")
    words = "Each virtual link gets a second path, over other links and ducts where there are any"
    st.checkbox("Protected", key="new vn protected", help=words)
    action_button("Add this VN", add, type="primary", disabled=len(hosts) < 2)


def _hosts(workspace: Workspace) -> list[str]:
    """Return the nodes picked for a new VN. Each scenario has its own, as node ids recur."""
    picked = entered(f"hosts in {workspace.key}", [])
    return [node for node in picked if node in workspace.scenario.network.node]


def _set_hosts(workspace: Workspace, hosts: list[str]) -> None:
    st.session_state[f"hosts in {workspace.key}"] = hosts


def vn_choice(scenario: Scenario, down: Returns) -> VirtualNetwork | None:
    """Show a menu of the VNs, with those that are cut off first, and return the chosen one.

    `down` is what the failures take down. The result is None if the scenario has no VNs.
    """
    if not scenario.virtual_networks:
        return None
    vns = {
        vn.id: vn for vn in sorted(scenario.virtual_networks, key=lambda v: v.id not in down.vns)
    }
    hit = {vn for vn, _ in down.virtual_links}
    single = on_a_single_path(scenario, down)

    def label(vn: str) -> str:
        if vn in single:
            state = "on a single path"
        elif vn in down.vns:
            state = "cut off"
        elif vn in hit:
            state = "hit, but connected"
        else:
            state = "untouched"
        return f"{vn}: {state}, priority {vns[vn].priority:g}"

    return vns[st.selectbox("Show on the map", vns, format_func=label)]


def mapping_table(scenario: Scenario, vn: VirtualNetwork, down: Returns) -> None:
    """Show each of a VN's virtual links with its state and its physical path.

    `down` is what the failures take down.
    """
    network = scenario.network
    rows = []
    spare = {i for paths in protected_pairs(vn) for i in paths[1:]}
    for i, virtual in enumerate(vn.links):
        names = stop_names(network, virtual.source, virtual.path)
        ends = f"{names[0]} – {names[-1]}"
        if i in spare:
            ends += " (protection)"
        rows.append(
            {
                "State": "✕ failed" if (vn.id, i) in down.virtual_links else "working",
                "Virtual link": ends,
                "By way of": ", ".join(names[1:-1]) or "one fibre",
            }
        )
    figures_table(rows, "The chosen VN's links and their paths")
