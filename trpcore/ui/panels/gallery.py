"""Ways to another scenario: the samples, and a file."""

import streamlit as st

from trpcore.formats import File, catalogue, load
from trpcore.model import TrpError
from trpcore.ui.text import note, say
from trpcore.ui.workspace import Workspace

_CARDS_IN_A_ROW = 4


def sample_gallery(workspace: Workspace) -> None:
    samples = catalogue.samples()
    for first in range(0, len(samples), _CARDS_IN_A_ROW):
        for column, sample in zip(st.columns(_CARDS_IN_A_ROW), samples[first:], strict=False):
            with column.container(border=True, height="stretch", vertical_alignment="distribute"):
                with st.container():
                    say(sample.title, "title")
                    say(sample.description, "small")
                if st.button("Open", key=f"sample-{sample.key}"):
                    workspace.open(catalogue.load_sample(sample.key))
                    st.rerun()


def scenario_upload(workspace: Workspace) -> None:
    upload = st.file_uploader("A scenario file (.json) that you downloaded or wrote")
    if upload is None:
        return
    try:
        scenario = load(File(upload.name, upload.getvalue()))
    except TrpError as error:
        note(str(error), "error")
        return
    say(scenario.name, "title")
    if st.button("Open this scenario", type="primary"):
        workspace.open(scenario)
        st.rerun()
