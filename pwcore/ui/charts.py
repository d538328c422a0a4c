"""Plotly charts in the page's theme, which the browser saves as SVG or PNG."""

from __future__ import annotations

import json
from typing import Any

from pwcore.ui import browser


def show(figure: Any, *, key: str, name: str, height: int = 360, clickable: bool = False) -> Any:
    """Draw a figure. If it is clickable, return the `customdata` of the point that was just clicked, or None."""
    drawn = plain(figure)
    drawn.setdefault("layout", {}).pop("template", None)
    return browser.mount("chart", key=key, data={**drawn, "name": name, "height": height, "clickable": clickable})


def plain(value: Any) -> Any:
    """Plotly's figures and traces, and the arrays in them, as JSON values."""
    from plotly.io.json import to_json_plotly

    return json.loads(to_json_plotly(value))
