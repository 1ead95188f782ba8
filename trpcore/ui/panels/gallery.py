"""The samples."""

import streamlit as st

from trpcore.formats import catalogue
from trpcore.ui.text import say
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
