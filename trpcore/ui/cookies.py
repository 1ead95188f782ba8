"""The two cookies, which the server sets and no script can read.

One holds the token of the browser's workspace, and the other those of the links that it has opened.
"""

import re
from collections.abc import Mapping

from starlette.requests import HTTPConnection
from starlette.responses import Response

WORKSPACE = "trp_workspace"
LINKS = "trp_links"

_TOKEN = re.compile(r"[A-Za-z0-9_-]{43}")
_SECONDS = 400 * 24 * 3600  # The longest that browsers allow.
_MAX_LINKS_KEPT = 20


def well_formed(token: object) -> str | None:
    """Return the value if it has the form of a token, or else None."""
    return token if isinstance(token, str) and _TOKEN.fullmatch(token) else None


def workspace_token(cookies: Mapping[str, str]) -> str | None:
    return well_formed(cookies.get(WORKSPACE))


def link_tokens(cookies: Mapping[str, str]) -> list[str]:
    """Return the tokens of the links that the browser has opened, the latest first."""
    return [token for token in str(cookies.get(LINKS, "")).split(".") if well_formed(token)]


def keep_workspace(request: HTTPConnection, response: Response, token: str) -> None:
    """Set the cookie that holds the workspace's token."""
    response.headers.append("Set-Cookie", set_cookie_header(request, WORKSPACE, token))


def keep_link(request: HTTPConnection, response: Response, token: str) -> None:
    """Add a link's token to the cookie of opened links, which drops the oldest when it is full."""
    tokens = list(dict.fromkeys([token, *link_tokens(request.cookies)]))[:_MAX_LINKS_KEPT]
    response.headers.append("Set-Cookie", set_cookie_header(request, LINKS, ".".join(tokens)))


def set_cookie_header(request: HTTPConnection, name: str, value: str) -> str:
    """Return a Set-Cookie value. Starlette cannot partition a cookie before Python 3.14."""
    cookie = f"{name}={value}; Path=/; Max-Age={_SECONDS}; HttpOnly"
    headers = request.headers
    if (headers.get("Sec-Fetch-Dest"), headers.get("Sec-Fetch-Site")) == ("iframe", "cross-site"):
        # A frame on another site may keep only a cookie that is of no use outside that site.
        return f"{cookie}; SameSite=None; Secure; Partitioned"
    is_https = "https" in (request.url.scheme, headers.get("X-Forwarded-Proto"))
    return f"{cookie}; SameSite=Lax; Secure" if is_https else f"{cookie}; SameSite=Lax"
