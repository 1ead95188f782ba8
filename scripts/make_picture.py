"""Record the README's picture from the running dashboard: `python -m scripts.make_picture`."""

import io
import tempfile

from PIL import Image
from playwright.sync_api import sync_playwright

from tests.browser.driver import ROOT, Server, Visitor, launch

STILLS = 40
SHOW_FRAME = """share => {
    const plot = document.querySelector('.js-plotly-plot')
    const steps = plot.layout.sliders[0].steps
    return Plotly.animate(plot, ...steps[Math.round(share * (steps.length - 1))].args)
}"""


def record(server: Server) -> list[Image.Image]:
    with sync_playwright() as playwright:
        context = launch(playwright).new_context(viewport={"width": 1366, "height": 680})
        page = Visitor(context, server).page
        page.locator(".updatemenu-button").first.wait_for()
        stills = []
        for still in range(STILLS + 1):
            page.evaluate(SHOW_FRAME, still / STILLS)
            page.wait_for_timeout(300)
            stills.append(Image.open(io.BytesIO(page.screenshot())).convert("RGB"))
        return stills


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        server = Server(folder).start()
        try:
            stills = record(server)
        finally:
            server.kill()
    palette = stills[STILLS // 2].quantize(255, Image.Quantize.FASTOCTREE)
    first, *rest = (still.quantize(palette=palette, dither=Image.Dither.NONE) for still in stills)
    milliseconds = [1200, *[250] * (STILLS - 1), 2500]
    path = ROOT / "docs" / "dashboard.gif"
    first.save(path, save_all=True, append_images=rest, duration=milliseconds, loop=0)


if __name__ == "__main__":
    main()
