"""Helpers for drawing with Matplotlib, in points and with fonts for users' own alphabets."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from threading import RLock
from typing import Any

from matplotlib import font_manager, rc_context
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from trpcore.figures import palette

THEME = palette.theme(dark=False)
"""Pictures in files always use the light theme."""

_FONT = "DejaVu Sans"  # It comes with Matplotlib.
_SETTINGS: Any = {"text.parse_math": False, "pdf.fonttype": 42, "path.snap": False}
_LOCK = RLock()


@contextmanager
def drawing() -> Iterator[None]:
    """Hold a lock and apply our settings for as long as Matplotlib is used.

    Matplotlib's settings are shared by all threads. Ours keep it from reading users' text as TeX.
    """
    with _LOCK, rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def canvas(width: float, height: float, dpi: float = 72) -> tuple[Any, Any]:
    """Return a figure, and axes over all of it that count points from its top left corner."""
    figure = Figure(figsize=(width / 72, height / 72), dpi=dpi, facecolor=THEME.page)
    FigureCanvasAgg(figure)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0))
    axes.set_axis_off()
    return figure, axes


def write(axes: Any, x: float, y: float, words: str, size: float, **more: Any) -> Any:
    """Write a line of text and return its artist. By default its left end is at (x, y).

    `more` is passed on to Matplotlib's `Axes.text`.
    """
    look = {"color": THEME.ink, "va": "center_baseline", "family": fonts_for(words), "zorder": 5}
    return axes.text(x, y, words, size=size, **(look | more))


def fonts_for(words: str) -> list[str]:
    """Return the bundled font, and installed ones for the letters that it lacks."""
    others = (_font_with(letter) for letter in words if not letter.isascii())
    return [*dict.fromkeys([_FONT, *filter(None, others)])]


def missing_letters(words: str) -> list[str]:
    """Return the letters that no installed font has, and that are therefore drawn as boxes."""
    letters = (each for each in dict.fromkeys(words) if each.isalnum() and not each.isascii())
    with _LOCK:
        return [letter for letter in letters if _font_with(letter) is None]


def png(figure: Any) -> bytes:
    """Return a Matplotlib figure as the bytes of a PNG file."""
    out = io.BytesIO()
    figure.savefig(out, format="png")
    return out.getvalue()


@lru_cache(maxsize=4096)
def _font_with(letter: str) -> str | None:
    """Return the name of an installed font that has a letter, preferring sans serif, or None."""
    fonts = (font for font in font_manager.fontManager.ttflist if "Last Resort" not in font.name)
    for font in sorted(fonts, key=lambda each: (each.name != _FONT, "Sans" not in each.name)):
        if font.style == "normal" and font_manager.get_font(font.fname).get_char_index(ord(letter)):
            return str(font.name)
    return None
