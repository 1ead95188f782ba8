"""The headers that pages gain: the workspace's cookie, and what keeps a link's address private."""

from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from trpcore.store.links import new_token
from trpcore.ui import cookies

_UNDER_A_LINK = {
    "Referrer-Policy": "no-referrer",
    "X-Robots-Tag": "noindex, nofollow",
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
}


class Headers:
    """Middleware that adds these headers. Every load of a dashboard page renews the cookie."""

    def __init__(self, app: ASGIApp, links_path: str) -> None:
        self._app, self._links_path = app, links_path

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                self._add(HTTPConnection(scope), MutableHeaders(scope=message))
            await send(message)

        await self._app(scope, receive, send_with_headers if scope["type"] == "http" else send)

    def _add(self, request: HTTPConnection, headers: MutableHeaders) -> None:
        """Add the privacy headers to a link's response, or the workspace's cookie to a page's."""
        if request.scope["path"].startswith(self._links_path):
            for name, value in _UNDER_A_LINK.items():
                headers.setdefault(name, value)
        elif _is_a_page(request, headers):
            token = cookies.workspace_token(request.cookies) or new_token()
            cookie = cookies.set_cookie_header(request, cookies.WORKSPACE, token)
            headers.append("Set-Cookie", cookie)
            headers["Cache-Control"] = "private, no-cache"


def _is_a_page(request: HTTPConnection, headers: MutableHeaders) -> bool:
    """Return whether a response is an HTML page that was asked for with GET or HEAD.

    Another site's POST comes without the cookie, which a new one would then replace.
    """
    # The answer "not modified" has no type of its own.
    kind = headers.get("Content-Type") or request.headers.get("Accept", "")
    return request.scope["method"] in ("GET", "HEAD") and kind.startswith("text/html")
