"""What a crew's link serves: its page, its orders, and the place where its reports are handed in.

The page's script reads the `outcome` of each JSON answer. With "delivered", a report is on the
disk. With "refused", it never will be. With "later", the phone sends it again. With "ended", the
link no longer works.
"""

import asyncio
import base64
import hashlib
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from jinja2 import Template
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import Route

from trpcore.figures.assets import script, source
from trpcore.model import TrpError
from trpcore.model.limits import MAX_NOTE_LENGTH
from trpcore.model.words import capital
from trpcore.store.database import StoreError
from trpcore.store.hosting import QuotaError
from trpcore.store.links import DeadLinkError
from trpcore.store.revisions import DeletedError
from trpcore.store.sharing import NotAllowedError, SharedScenario
from trpcore.ui.routes.crew.orders import orders_for
from trpcore.ui.routes.crew.reports import MAX_REPORT_BYTES, TooManyError, take_report

_ONE_AT_A_TIME = ThreadPoolExecutor(1, "trp-crews")
"""The one thread for all phones. With a thread each, thirty would hold up the dashboard's users."""


def page(request: Request, shared: SharedScenario) -> Response:
    """Answer `GET /s/{token}` for a crew's link that works, with all that the page needs."""
    code = script(__package__, "memory", "desk", "changes", "page")
    style = source(__package__, "page.css")
    html = Template(source(__package__, "page.html"), autoescape=True).render(
        orders=orders_for(shared), longest_note=MAX_NOTE_LENGTH, script=code, style=style
    )
    policy = (
        f"default-src 'none'; script-src {_csp_hash(code)}; style-src {_csp_hash(style)}; "
        "img-src data:; connect-src 'self'; worker-src 'self'; base-uri 'none'; "
        "frame-ancestors 'none'"
    )
    return HTMLResponse(html, headers={"Content-Security-Policy": policy})


async def _orders(request: Request) -> Response:
    """Answer with the crew's orders. The query's `have` names the version on the phone."""
    have = request.query_params.get("have")
    return await _in_turn(request, lambda shared: orders_for(shared, have))


async def _reports(request: Request) -> Response:
    """Save the report in the request's body, and answer with the crew's orders after it."""
    body = b""
    try:
        async for chunk in request.stream():
            body += chunk
            if len(body) > MAX_REPORT_BYTES:
                too_long = f"A report may have {MAX_REPORT_BYTES:,} bytes. Shorten its note."
                return _outcome_response("refused", 413, too_long)
    except ClientDisconnect:
        return _outcome_response("later", 400, "The report was cut short.")

    def take(shared: SharedScenario) -> dict[str, Any]:
        take_report(shared, body)
        return orders_for(shared)

    return await _in_turn(request, take)


def _worker(request: Request) -> Response:
    """Answer with the script of the page's service worker."""
    # A worker may otherwise only serve what is below `/s/{token}/`, which the page is not.
    headers = {"Service-Worker-Allowed": ".."}
    return Response(source(__package__, "worker.js"), headers=headers, media_type="text/javascript")


async def _in_turn(request: Request, act: Callable[[SharedScenario], dict[str, Any]]) -> Response:
    """Return `_answer` to a request, computed on the one thread that all phones share."""
    return await asyncio.wrap_future(_ONE_AT_A_TIME.submit(_answer, request, act))


def _answer(request: Request, act: Callable[[SharedScenario], dict[str, Any]]) -> Response:
    """Check the crew's link, call `act` on its scenario, and answer with the orders it returns.

    An error of the link, the store or the report is answered with its `outcome` and a message.
    """
    try:
        shared = SharedScenario(request.path_params["token"])
        shared.check("crew")
        return JSONResponse({"outcome": "delivered", "orders": act(shared)})
    except (DeadLinkError, DeletedError):
        return _outcome_response(
            "ended", 404, "This link no longer works. Ask the desk for a new one."
        )
    except TooManyError as error:
        return _outcome_response("later", 429, str(error))
    except (StoreError, QuotaError):
        return _outcome_response(
            "later", 503, "The desk's server cannot save just now. Call the desk."
        )
    except NotAllowedError as error:
        return _outcome_response("refused", 403, str(error))
    except TrpError as error:
        return _outcome_response("refused", 422, str(error))


def _outcome_response(outcome: str, status: int, message: str) -> Response:
    """Return a JSON response with "outcome" and "message", under the HTTP status `status`."""
    return JSONResponse({"outcome": outcome, "message": capital(message)}, status)


def _csp_hash(text: str) -> str:
    """Return how a content security policy names an inline script or style sheet."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


ROUTES = [
    Route("/orders", _orders),
    Route("/reports", _reports, methods=["POST"]),
    Route("/worker.js", _worker),
]
"""The routes under `/s/{token}`."""
