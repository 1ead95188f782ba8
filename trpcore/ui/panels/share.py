"""The Share dialog: links to the open scenario, and to the visitor's workspace."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

import segno
import streamlit as st

from trpcore.model import Scenario, TrpError
from trpcore.model.words import capital
from trpcore.store.database import owner_of
from trpcore.store.hosting import disk_is_temporary
from trpcore.store.links import MAX_LINKS, AccessLink, Links, Role
from trpcore.ui.addresses import is_only_local, network_addresses
from trpcore.ui.dialogs import open_dialog
from trpcore.ui.identity import has_cookie, visitor_token
from trpcore.ui.panels.people import name_field, time_words, visitors_zone
from trpcore.ui.reruns import entered
from trpcore.ui.text import note, say
from trpcore.ui.widgets import action_button
from trpcore.ui.workspace import Workspace

_KINDS: Mapping[Role, tuple[str, str]] = {
    "view": ("View", "Shows the live briefing, the replay and the comparison. Changes nothing."),
    "edit": ("Edit", "Lets a colleague work on this scenario with you, and read its history."),
    "crew": ("Crew", "Shows one crew its orders on a phone, and takes its reports."),
    "workspace": (
        "My other device",
        "Opens all your work. Keep it as a spare key, and to yourself.",
    ),
}
_DAY = 86_400
_LIFETIMES = {
    "Never": None,
    "In 12 hours": _DAY / 2,
    "In 7 days": 7 * _DAY,
    "In 30 days": 30 * _DAY,
}
_EVERY_CREW = 0  # No crew's id, which is text.
_ONLY_LOCAL = (
    "Others cannot open these links: this server listens only on this computer. On a network that "
    "you trust, start it again with “--host 0.0.0.0” added to the command. Then make the links."
)
_NO_COOKIES = (
    "This host does not pass cookies on, so only crews' links can work here. To pass the scenario "
    "on, or take it to another device, download it."
)


@dataclass
class _MadeLinks:
    """The links that this session has made, which nobody else can show again.

    Attributes:
        tokens: Each link's token, by its digest.
        shown: The digest of the link whose QR code is showing.
        refusal: Why the last action failed.
    """

    tokens: dict[str, str] = field(default_factory=dict)
    shown: str | None = None
    refusal: str | None = None


def open_share(workspace: Workspace) -> None:
    """Open the Share dialog."""
    open_dialog("Share", partial(_share_dialog, workspace), "large")


def _share_dialog(workspace: Workspace) -> None:
    """Show the form for a new link, the links that work, and a new one with its QR code."""
    made: _MadeLinks = st.session_state.setdefault("links made", _MadeLinks())
    try:
        links = [*workspace.access.links(workspace.key).working()]
        links += workspace.access.links().working()
    except TrpError as error:
        note(f"No links can be made just now: {error}", "error")
        return
    with st.container():
        if not has_cookie():
            note(_NO_COOKIES, "warning")
        elif is_only_local():
            note(_ONLY_LOCAL, "warning")
        elif disk_is_temporary():
            note("This server forgets saved work when it restarts, and the links too.", "warning")
    left, right = st.columns([3, 2], gap="large")
    with left:
        _new_link_form(workspace, made)
        with st.container():
            if made.refusal:
                note(made.refusal, "error")
        _link_list(workspace, made, links)
    with right:
        if shown := next((link for link in links if link.digest == made.shown), None):
            _hand_over(shown, made.tokens[shown.digest])
        else:
            say("A new link appears here, with its QR code.", "small")


def _new_link_form(workspace: Workspace, made: _MadeLinks) -> None:
    kinds: list[Role] = list(_KINDS) if has_cookie() else ["crew"]
    role = st.segmented_control(
        "Kind of link",
        kinds,
        default=kinds[0],
        required=True,
        format_func=lambda kind: _KINDS[kind][0],
        label_visibility="collapsed",
    )
    say(_KINDS[role][1], "small")
    crews = list(workspace.scenario.crew)
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        if role == "crew":
            st.selectbox(
                "Crew",
                [*crews, _EVERY_CREW] if len(crews) > 1 else crews,
                format_func=lambda crew: str(crew or "Every crew, a link each"),
                key="link crew",
            )
        else:
            example = "My phone" if role == "workspace" else "Night shift"
            st.text_input("For whom", placeholder=f"Such as: {example}", key="link label")
        st.selectbox("Expires", list(_LIFETIMES), key="link lifetime", width=150)
        make = partial(_attempt, made, "No link was made", partial(_make, workspace, made, role))
        st.button("Make link", on_click=make, type="primary", disabled=role == "crew" and not crews)


def _make(workspace: Workspace, made: _MadeLinks, role: Role) -> None:
    """Make the link that the form describes, or one for each crew."""
    links = workspace.access.links() if role == "workspace" else workspace.links_to_share()
    make = partial(links.make, role, seconds=_LIFETIMES[entered("link lifetime", "Never")])
    if role == "crew":
        chosen = entered("link crew")
        for crew in [chosen] if chosen else reversed(list(workspace.scenario.crew)):
            _keep(made, make(crew=crew))
    else:
        _keep(made, make(label=entered("link label", "")))
        st.session_state["link label"] = ""


def _keep(made: _MadeLinks, token: str) -> None:
    """Remember a new link's token for this session, and make it the one that is shown."""
    made.shown = owner_of(token)
    made.tokens[made.shown] = token


def _attempt(made: _MadeLinks, outcome: str, action: Callable[[], object]) -> None:
    """Run an action. If it fails, keep its error for display, with `outcome` before it."""
    try:
        action()
    except TrpError as error:
        made.refusal = f"{outcome}: {error}"
    else:
        made.refusal = None


def _hand_over(link: AccessLink, token: str) -> None:
    """Show a link's address and its QR code."""
    say(_title(link), "title")
    picture = st.container()
    roots = network_addresses()
    root = roots[0]
    if len(roots) > 1:
        root = st.selectbox("This computer's address on their network", roots)
    address = f"{root}/s/{token}"
    with picture:
        # Black on white in both themes, as cameras expect. It is in the page, and has no address.
        code = segno.make_qr(address, error="m").svg_data_uri(scale=5, light="white")
        st.html(f'<img class="trp-qr" alt="The link as a QR code" src="{code}">')
    st.code(address, language=None, wrap_lines=True)
    say("Whoever has this link can use it. Copy it now: after a refresh it is not shown.", "small")


def _link_list(workspace: Workspace, made: _MadeLinks, links: Sequence[AccessLink]) -> None:
    """Show a row for each link and the field for the user's name, if there are any links."""
    if not links:
        return
    with st.container(height=230, border=False, gap=None, key="trp-rows"):
        for link in links:
            _link_row(workspace, made, link)
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        name_field(workspace, "name in Share", width=220)
        say(
            f"A scenario can have {MAX_LINKS} links. Revoking one also ends its open tabs.", "small"
        )


def _link_row(workspace: Workspace, made: _MadeLinks, link: AccessLink) -> None:
    """Show a link's title and dates, with the buttons that show and revoke it."""

    def show() -> None:
        made.shown = link.digest

    def revoke() -> None:
        links: Links = workspace.access.links(link.key)
        links.revoke(link.digest)

    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        with st.container(gap=None):
            say(_title(link), "title")
            say(_dates(link, workspace.scenario), "small")
        if link.digest in made.tokens:
            st.button("Show", f"show {link.id}", type="tertiary", on_click=show)
        if link.digest == owner_of(visitor_token()):
            st.button("This browser", type="tertiary", disabled=True)
        else:
            attempt = partial(_attempt, made, "The link was not revoked", revoke)
            action_button("Revoke", attempt, f"revoke {link.id}", type="tertiary")


def _title(link: AccessLink) -> str:
    """Return what a link is called in the list, as in "Crew link: North"."""
    if link.role == "device":
        kind = "A browser with all your work"
    elif link.role == "workspace":
        kind = "Link to all your work"
    else:
        kind = f"{capital(link.role)} link"
    whose = link.crew or link.label
    return f"{kind}: {whose}" if whose else kind


def _dates(link: AccessLink, scenario: Scenario) -> str:
    """Return a line on when a link was made, and when it expires if it does."""
    zone = visitors_zone(scenario)
    made = f"{'Let in' if link.role == 'device' else 'Made'} {time_words(link.made_at, zone)}"
    return f"{made}, expires {time_words(link.expires_at, zone)}" if link.expires_at else made
