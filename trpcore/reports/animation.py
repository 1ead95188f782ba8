"""The replay as a GIF, to paste into a slide."""

import io
from collections.abc import Iterator

import numpy as np
from PIL import Image

from trpcore.figures.canvas import THEME, canvas, drawing, write
from trpcore.figures.maps.to_matplotlib import MapPainter
from trpcore.figures.still_charts import draw_curves
from trpcore.model.words import isolated
from trpcore.reports.briefing import Briefing
from trpcore.reports.fitting import shortened
from trpcore.text.events import words_at

_WIDTH_PT = 960
_HEIGHT_PT = 540
_DPI = 96
_FRAMES = 100
_FRAME_MS = 140
_PAUSE_MS = 2000


def write_gif(briefing: Briefing) -> bytes:
    """Return the replay as a looping GIF, which pauses on its first and last frame."""
    with drawing():
        # All frames share one palette, so that only what moves has to be stored.
        samples = np.vstack([np.asarray(frame) for frame in _frames(briefing, 3)])
        colours = Image.fromarray(samples).quantize(255, Image.Quantize.FASTOCTREE)
        first, *others = (
            frame.quantize(palette=colours, dither=Image.Dither.NONE)
            for frame in _frames(briefing, _FRAMES if briefing.replay.end_hours else 1)
        )
    durations = [_FRAME_MS] * (1 + len(others))
    durations[0] = durations[-1] = _PAUSE_MS
    out = io.BytesIO()
    first.save(out, "GIF", save_all=True, append_images=others, duration=durations, loop=0)
    return out.getvalue()


def _frames(briefing: Briefing, number: int) -> Iterator[Image.Image]:
    """Yield `number` frames at even steps from hour 0 to the end of the replay.

    What never changes is drawn only once: the ground and the curve, and the names that lie on top.
    """
    replay = briefing.replay
    (plan_map,) = replay.maps
    figure, axes = canvas(_WIDTH_PT, _HEIGHT_PT, _DPI)
    painter = MapPainter(axes, (16, 66, 620, 468), plan_map.scene)
    painter.ground()
    measure = replay.curves.all_figures[0]
    write(axes, 654, 74, replay.curves.title(measure, markup=False), 13, weight="bold")
    chart = draw_curves(figure, (654, 92, 296, 420), replay.curves, measure, 11)
    write(axes, 944, 524, shortened(briefing.title, 26), 10, color=THEME.muted, ha="right")
    figure.canvas.draw()
    ground = figure.canvas.copy_from_bbox(figure.bbox)
    figure.canvas.get_renderer().clear()
    for artist in painter.names(plan_map.scene.at(0)):
        axes.draw_artist(artist)
    names = Image.fromarray(np.array(figure.canvas.buffer_rgba()))
    for hour in np.linspace(0, replay.end_hours, number).tolist():
        figure.canvas.restore_region(ground)
        for artist in (
            *painter.layers(plan_map.scene.at(hour).layers),
            write(axes, 16, 22, isolated(words_at(plan_map.status, hour)), 22, weight="bold"),
            write(axes, 944, 22, briefing.presentation.when(hour), 18, ha="right"),
            write(axes, 16, 50, isolated(shortened(words_at(plan_map.events, hour), 64)), 13),
            chart.axvline(hour, color=THEME.ink, lw=1),
        ):
            figure.draw_artist(artist)
            artist.remove()
        frame = Image.fromarray(np.array(figure.canvas.buffer_rgba()))
        yield Image.alpha_composite(frame, names).convert("RGB")
