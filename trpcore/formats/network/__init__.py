"""Every network reader fills a `Draft` with what its file says, and `build` does the rest."""

from trpcore.formats.network.builder import build
from trpcore.formats.network.draft import Draft
from trpcore.formats.network.titles import LINK_TITLES, NODE_TITLES

__all__ = ["LINK_TITLES", "NODE_TITLES", "Draft", "build"]
