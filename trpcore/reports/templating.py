"""Filling in a template, as one HTML file that needs no network."""

import jinja2
from plotly.offline import get_plotlyjs


def render(template: str, **values: object) -> bytes:
    """Users' text is escaped, and `plotly` holds the library's script."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__), autoescape=True, undefined=jinja2.StrictUndefined
    )
    return environment.get_template(template).render(plotly=get_plotlyjs(), **values).encode()
