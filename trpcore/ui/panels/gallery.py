"""The Home page's cards for getting started, and its gallery of samples."""

import streamlit as st

from trpcore.formats import catalogue
from trpcore.ui.menu import go_to, link_to
from trpcore.ui.panels import upload
from trpcore.ui.text import say
from trpcore.ui.workspace import Workspace

_CARDS_IN_A_ROW = 4
_PAPER_SAMPLE = "paper-contest"
_STORM_SAMPLE = "brittany-storm"


def ways_in(workspace: Workspace) -> None:
    """Show a card each for the paper, a regional storm and the visitor's own network."""
    with st.container(border=True, gap="xsmall"):
        say("The paper", "title")
        say("Greedy, annealing, DP and MILP side by side, as in Ma et al. (2015).", "small")
        pressed = st.button("Compare the four", type="primary", width="stretch")
        if pressed and workspace.open(catalogue.load_sample(_PAPER_SAMPLE)):
            go_to("compare")
    with st.container(border=True, gap="xsmall"):
        say("A regional storm", "title")
        say("Fibre, mains and roads are out, and generators are few.", "small")
        if st.button("Open the storm", width="stretch"):
            workspace.open(catalogue.load_sample(_STORM_SAMPLE))
            st.rerun()
    with st.container(border=True, gap="xsmall", key="trp-own"):
        say("Your own network", "title")
        upload.file_drop(workspace, "scenario")
        link_to("network", "Draw or pick one")


def sample_gallery(workspace: Workspace) -> None:
    """Show a card for each sample, with a button that opens it."""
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
