"""Filling in a template, as HTML that needs no network."""

import jinja2
from plotly.offline import get_plotlyjs

from trpcore.model.words import isolated


def _isolate_names(value: object) -> object:
    """Wrap right-to-left names in Unicode isolates, so that they do not reorder the sentence.

    Only a plain `str` is changed. Markup, such as a script, and other values stay as they are.
    """
    return isolated(value) if type(value) is str else value


_TEMPLATES = jinja2.Environment(
    loader=jinja2.PackageLoader(__package__),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    finalize=_isolate_names,
)


def render(template: str, **values: object) -> bytes:
    """Return `render_text` as the bytes of a file."""
    return render_text(template, **values).encode(errors="replace")


def render_text(template: str, **values: object) -> str:
    """Fill in a template. Users' text is escaped, and `plotly()` gives the library's script."""
    return _TEMPLATES.get_template(template).render(plotly=get_plotlyjs, **values)


def render_macro(template: str, macro: str, *arguments: object) -> str:
    """Return what one macro of a template makes of these arguments. Users' text is escaped."""
    return str(getattr(_TEMPLATES.get_template(template).module, macro)(*arguments))
