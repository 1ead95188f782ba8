"""Where a network comes from: the catalogue of backbones, or a file."""

from pathlib import PurePath

import streamlit as st

from trpcore.formats import File, catalogue, read
from trpcore.model import InputError, Network, TrpError
from trpcore.model.words import count
from trpcore.planning import new_scenario
from trpcore.ui.text import note, say
from trpcore.ui.workspace import Workspace


def backbone_choice(workspace: Workspace) -> None:
    backbones = {backbone.key: backbone for backbone in catalogue.backbones()}

    def label(key: str) -> str:
        return f"{backbones[key].title} ({backbones[key].nodes} nodes, {backbones[key].group})"

    def open_chosen() -> None:
        key, st.session_state.backbone = st.session_state.backbone, None
        if key:
            _start(workspace, catalogue.load_backbone(key), backbones[key].title)

    st.selectbox(
        "A backbone, or the paper's network",
        backbones,
        index=None,
        format_func=label,
        placeholder=f"Search {len(backbones)} networks",
        filter_mode="contains",
        key="backbone",
        on_change=open_chosen,
    )


def network_upload(workspace: Workspace) -> None:
    uploads = st.file_uploader("GraphML, or a CSV of links", accept_multiple_files=True)
    if not uploads:
        return
    try:
        reading = read([File(upload.name, upload.getvalue()) for upload in uploads])
        if reading.network is None:
            raise InputError("it holds no network. Choose another file.", uploads[0].name)
    except TrpError as error:
        note(str(error), "error")
        return
    network = reading.network
    say(f"{count(len(network.nodes), 'node')} and {count(len(network.links), 'link')}.")
    for warning in reading.warnings:
        note(warning, "warning")
    name = PurePath(uploads[0].name).stem
    st.button("Use this network", type="primary", on_click=_start, args=(workspace, network, name))


def _start(workspace: Workspace, network: Network, name: str) -> None:
    workspace.open(new_scenario(network, name))
