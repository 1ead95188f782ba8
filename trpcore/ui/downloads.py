"""Download buttons. A file is made at the click, and only if the tab may still see its scenario."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from trpcore.ui.workspace import current_workspace


def download_button(
    label: str, make: Callable[[], bytes | str], file_name: str, mime: str, **look: Any
) -> None:
    """Show a button that downloads what `make` returns when it is clicked.

    `look` holds further arguments of Streamlit's download button. Unless it has `on_click`, a click
    does not rerun the page.
    """
    workspace = current_workspace()
    access, key = workspace.access, workspace.key

    def make_if_allowed() -> bytes | str:
        access.check(key)
        return make()

    look.setdefault("on_click", "ignore")
    st.download_button(label, make_if_allowed, file_name, mime, **look)  # noqa: TID251
