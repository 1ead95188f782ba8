"""What the server answers besides Streamlit's pages: links, a crew's page, and the cookies."""

import streamlit as st
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import BaseRoute, Mount, Route

from trpcore.ui.live import freshness_of
from trpcore.ui.routes import crew, opening
from trpcore.ui.routes.headers import Headers


def routes() -> list[BaseRoute]:
    """Return the routes to add to Streamlit's: those of links, and those under `/_trp`."""
    root = _root()
    under_a_link = [*crew.ROUTES, Route("/{rest:path}", opening.no_such_address)]
    return [
        Route(f"{root}/s/{{token}}", opening.open_link),
        Route(f"{root}/s/{{token}}", opening.enter_workspace, methods=["POST"]),
        Mount(f"{root}/s/{{token}}", routes=under_a_link),
        Route(f"{root}/_trp/earlier-token", opening.take_earlier_token, methods=["POST"]),
        Route(f"{root}/_trp/live/{{tab}}", _freshness),
    ]


def middleware() -> list[Middleware]:
    """Return the middleware that adds the workspace's cookie and the privacy headers of links."""
    return [Middleware(Headers, links_path=f"{_root()}/s/")]


def _freshness(request: Request) -> Response:
    """Answer a tab's poll with `freshness_of` that tab, as JSON that is never cached."""
    answer = freshness_of(request.path_params["tab"])
    return JSONResponse(answer, headers={"Cache-Control": "no-store"})


def _root() -> str:
    """Return the path that the dashboard is served under, without a slash at its end."""
    return f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")
