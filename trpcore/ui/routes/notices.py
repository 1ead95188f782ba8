"""The server's own small pages, such as the one for a link that no longer works."""

from jinja2 import Template
from starlette.responses import HTMLResponse

from trpcore.figures.assets import source

_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'; frame-ancestors 'none'"
)


def notice(
    title: str,
    *paragraphs: str,
    status: int = 200,
    button: str | None = None,
    links: dict[str, str] | None = None,
) -> HTMLResponse:
    """Return a small HTML page with a title and paragraphs of plain text.

    `button` is the label of a button that posts to the page's own address. `links` maps the label
    of each link to its URL.
    """
    template = Template(source(__package__, "notice.html"), autoescape=True)
    page = template.render(title=title, paragraphs=paragraphs, button=button, links=links or {})
    return HTMLResponse(page, status, {"Content-Security-Policy": _POLICY})
