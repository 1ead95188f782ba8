"""A page that has nothing to work on ends with the way forward."""

import streamlit as st

from trpcore.model import Scenario
from trpcore.ui.frame import link_to
from trpcore.ui.text import note


def need_network(scenario: Scenario) -> None:
    if not scenario.network.links:
        _stop("The network has no links yet.", "network", "Load or draw a network")


def need_repairs(scenario: Scenario) -> None:
    need_network(scenario)
    if not scenario.failures:
        _stop("Nothing is broken yet, so there is nothing to plan.", "disaster", "Mark a disaster")
    if not scenario.crews:
        _stop("There is no crew yet, so there is nothing to plan.", "crews", "Add a crew")


def _stop(words: str, page: str, label: str) -> None:
    note(words)
    link_to(page, label)
    st.stop()
