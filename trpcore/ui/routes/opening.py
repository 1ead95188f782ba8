"""Opening a link at `/s/TOKEN`, whatever it gives.

A link to view or to edit moves its token into a cookie and leads on to the dashboard, so the token
does not stay in the address bar.
"""

from collections.abc import Callable
from functools import wraps

from starlette.requests import Request
from starlette.responses import JSONResponse, RedirectResponse, Response

from trpcore.model import TrpError
from trpcore.model.words import count, listing
from trpcore.store.database import StoreError, usual_store
from trpcore.store.links import AccessLink, DeadLinkError, Links, find_link, new_token
from trpcore.store.repository import SHARED_PREFIX
from trpcore.store.sharing import SharedScenario
from trpcore.store.visitors import owner_with
from trpcore.store.workspaces import has_work
from trpcore.ui import cookies
from trpcore.ui.routes import crew
from trpcore.ui.routes.notices import notice

_Endpoint = Callable[[Request], Response]
_SEE_OTHER = 303


def _with_refusals(endpoint: _Endpoint) -> _Endpoint:
    """Wrap an endpoint so that a `TrpError` is answered with a page that explains it."""

    @wraps(endpoint)
    def guarded(request: Request) -> Response:
        try:
            return endpoint(request)
        except DeadLinkError:
            return no_such_address(request)
        except StoreError as error:
            reason = f"The server cannot use its saved work: {error}. Try again shortly."
            return notice("This link cannot be opened just now", reason, status=503)
        except TrpError as error:
            return notice("This link was not opened", f"The reason: {error}", status=409)

    return guarded


def no_such_address(request: Request) -> Response:
    """Answer with status 404 and a page that says the link does not work."""
    reason = "It has been revoked, has expired or is mistyped. Ask its sender for a new one."
    return notice("This link does not work", reason, status=404)


@_with_refusals
def open_link(request: Request) -> Response:
    """Answer a link with a crew's page, the offer of a workspace, or the way to the dashboard."""
    token = request.path_params["token"]
    link = find_link(usual_store(), token)
    if link.role == "workspace":
        return _offer_workspace(request, link)
    shared = SharedScenario(token)
    if link.role == "crew":
        return crew.page(request, shared)
    if link.role == "view":
        page = "briefing"
    else:
        page = "dispatch" if shared.latest().scenario.dispatch else ""
    response = RedirectResponse(f"../{page}?scenario={SHARED_PREFIX}{link.id}", _SEE_OTHER)
    cookies.keep_link(request, response, token)
    return response


def _offer_workspace(request: Request, link: AccessLink) -> Response:
    """Return a page that asks before the browser changes its workspace.

    That way neither a mail scanner nor a stray click does so.
    """
    store, token = usual_store(), cookies.workspace_token(request.cookies) or new_token()
    owner = owner_with(store, token)
    if owner == link.owner:
        return RedirectResponse("../", _SEE_OTHER)
    names = [f'"{entry.name}"' for entry in store.entries(link.owner)]
    holds = f"{count(len(names), 'scenario')}: {listing(names)}" if names else "no scenario yet"
    paragraphs = [
        f"It holds {holds}.",
        "Go on only if it is yours: whoever made the link sees all that you save in it.",
    ]
    if has_work(store, owner):
        paragraphs.append("This browser has work of its own. You will get a link back to that.")
    response = notice("Open this workspace here?", *paragraphs, button="Open the workspace")
    cookies.keep_workspace(request, response, token)
    return response


@_with_refusals
def enter_workspace(request: Request) -> Response:
    """Give the browser a key of its own to the link's workspace, which outlasts the link."""
    store = usual_store()
    link = find_link(store, request.path_params["token"])
    if link.role != "workspace":
        raise DeadLinkError
    token = cookies.workspace_token(request.cookies)
    if token is None:  # Also another site's form, which is sent without our cookie.
        reason = "This browser's cookies do not reach the server. Allow them, and try again."
        return notice("The workspace was not opened", reason, status=403)
    owner = owner_with(store, token)
    response: Response = RedirectResponse("../", _SEE_OTHER)
    if owner == link.owner:
        return response
    device = Links(store, link.owner).make("device", label=link.label)
    if has_work(store, owner):
        back = Links(store, owner).make("workspace", label="The way back", limited=False)
        response = notice(
            "Keep the way back",
            "Bookmark or copy the first link. It opens the work that this browser had until now.",
            links={"Your earlier workspace": back, "Go on to the other workspace": "../"},
        )
    cookies.keep_workspace(request, response, device)
    return response


def take_earlier_token(request: Request) -> Response:
    """Move a token that a script has kept, as in release 0.2, into the server's cookie.

    The token comes in the X-Trp-Token header, which no other site can send. The cookie is replaced
    only if it exists and its workspace has no work. In the JSON response, "in_cookie" says whether
    the cookie now holds the token, and "is_new" whether this request put it there.
    """
    earlier = cookies.well_formed(request.headers.get("X-Trp-Token"))
    present, store = cookies.workspace_token(request.cookies), usual_store()
    if earlier is None or present in (None, earlier):
        return JSONResponse({"in_cookie": present == earlier, "is_new": False})
    if has_work(store, owner_with(store, str(present))):
        return JSONResponse({"in_cookie": False, "is_new": False})
    response = JSONResponse({"in_cookie": True, "is_new": True})
    cookies.keep_workspace(request, response, earlier)
    return response
