"""Mounts the JavaScript in `static/`. All of it, Plotly included, is served by this app."""

from __future__ import annotations

import json
from importlib.resources import files
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.components.v1 import declare_component
from streamlit.components.v2.types import ComponentRenderer

STATIC = Path(__file__).with_name("static")

# All calls wait on one promise, since separate imports can end out of order and leave older data on show.
_LOADER = """
export default async function (component) {
  window.pwcoreLoading ??= import(location.origin + component.data.base + "mount.js");
  const { mount } = await window.pwcoreLoading;
  mount(component);
}
"""


def mount(module: str, *, key: str, data: dict[str, Any]) -> Any:
    """Hand `data` to `static/MODULE.js`. Returns what that module has just sent as its `click`, if anything."""
    component, folders = _component()
    # As text, so that Streamlit does not search it for tables.
    payload = {**folders, "module": module, "json": json.dumps(data, separators=(",", ":"))}
    return component(key=key, data=payload, on_queue_change=_ignore, on_click_change=_ignore).get("click")


def _ignore() -> None:
    """Streamlit passes on only those values of a component that have a callback."""


@st.cache_resource(show_spinner=False)
def _component() -> tuple[ComponentRenderer, dict[str, str]]:
    folders = {
        "base": _serve("static", STATIC),
        "plotly": _serve("plotly", Path(str(files("plotly") / "package_data"))),
    }
    return st.components.v2.component("pwcore", js=_LOADER, isolate_styles=False), folders


def _serve(name: str, folder: Path) -> str:
    prefix = str(st.get_option("server.baseUrlPath")).strip("/")
    return "/".join(["", *filter(None, [prefix]), "component", declare_component(name, path=folder).name, ""])
