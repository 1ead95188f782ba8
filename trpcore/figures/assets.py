"""The HTML, CSS and JavaScript that a package keeps in its folder `web`."""

import re
from functools import cache
from importlib.resources import files


@cache
def source(package: str, name: str) -> str:
    """Return the text of a file in a package's folder `web`."""
    return (files(package) / "web" / name).read_text(encoding="utf-8")


@cache
def script(package: str, *modules: str) -> str:
    """Return some JavaScript modules of a package as one script, without their imports.

    Streamlit takes a single script for a component. List each module after those that it imports.
    The modules then share one scope, so their top-level names have to differ.
    """
    joined = "\n".join(source(package, f"{module}.js") for module in modules)
    return re.sub(r'(?m)^import [^"]+"[^"]+"', "", joined)
