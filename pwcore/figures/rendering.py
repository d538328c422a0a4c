"""Figures as files. HTML carries its own copy of Plotly; the other formats are drawn by a browser on this machine."""

from __future__ import annotations

import asyncio
import html
import json
import os
import threading
from collections.abc import Sequence
from concurrent.futures import Future
from pathlib import Path

from pwcore.errors import InputError
from pwcore.figures.sheet import Json
from pwcore.files.writing import write_file

FORMATS = ("html", "svg", "pdf", "png")
PNG_SCALE = 4  # about 600 dots an inch at a column's width
_NO_BROWSER = (
    "Saving a figure as {} needs Chrome or Chromium, and none was found. Install one, as with "
    "`apt install chromium` or `plotly_get_chrome`, or end the name in .html, which needs neither."
)
# The policy makes the browser itself refuse any request.
_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="only light">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:">
<title>{title}</title>
<style>{style}</style>
</head>
<body>
{body}
<script>{plotly}</script>
<script>
for (const [number, figure] of {figures}.entries()) {{
  Plotly.newPlot(`figure-${{number}}`, figure.data, figure.layout, {{ displayModeBar: false, showSendToCloud: false }});
}}
</script>
</body>
</html>
"""


def figure_format(file: str | os.PathLike[str]) -> str:
    kind = Path(file).suffix.lower().lstrip(".")
    if kind not in FORMATS:
        raise InputError(f"Cannot tell the format of {os.fspath(file)!r}. End its name in .html, .svg, .pdf or .png.")
    return kind


def save_figure(figure: Json, file: str | os.PathLike[str]) -> None:
    kind = figure_format(file)
    write_file(file, page_html(Path(file).stem, place_for(0), [figure]) if kind == "html" else _image(figure, kind))


def place_for(number: int) -> str:
    return f'<div class="figure" id="figure-{number}"></div>'


def page_html(title: str, body: str, figures: Sequence[Json], style: str = "") -> str:
    """A whole page, which draws each figure where the body has the `place_for` its number."""
    from plotly.offline import get_plotlyjs

    data = json.dumps(figures, separators=(",", ":")).replace("<", "\\u003c")
    return _PAGE.format(title=html.escape(title), style=style, body=body, plotly=get_plotlyjs(), figures=data)


def _image(figure: Json, kind: str) -> bytes:
    import kaleido
    from kaleido import errors

    size = {name: figure["layout"][name] for name in ("width", "height")}
    options = {"format": kind, "scale": PNG_SCALE if kind == "png" else 1, **size}
    image: Future[bytes] = Future()

    def draw() -> None:
        try:  # MathJax would be fetched from the network
            image.set_result(asyncio.run(kaleido.calc_fig(figure, options, kopts={"mathjax": False})))
        except Exception as fault:
            image.set_exception(fault)

    # A notebook has an event loop of its own, and Ctrl-C should not wait for the browser.
    threading.Thread(target=draw, daemon=True).start()
    try:
        return image.result()
    except errors.ChromeNotFoundError:
        raise InputError(_NO_BROWSER.format(kind.upper())) from None
    except (errors.BrowserFailedError, errors.BrowserClosedError, OSError) as fault:
        raise InputError(
            f"The browser could not draw the figure ({type(fault).__name__}). Install Chrome or Chromium afresh, as "
            "with `plotly_get_chrome`, or end the name in .html, which needs neither."
        ) from None
