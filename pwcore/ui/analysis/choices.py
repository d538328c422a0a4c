"""A page's own choices, kept in the address: so they outlast a refresh, go into a link, and return with Back.

Streamlit can bind a widget to the address itself, but not one whose options or default depend on the election.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import streamlit as st


def remembered(name: str, default: str) -> str:
    """The choice in the address, or else the one last made in this visit."""
    made: dict[str, str] = st.session_state.setdefault("choices", {})
    if name in st.query_params:
        made[name] = st.query_params[name]
    elif made.get(name, default) != default:
        st.query_params[name] = made[name]
    return made.get(name, default)


def choose(name: str, choice: str) -> None:
    st.session_state.setdefault("choices", {})[name] = choice
    if st.query_params.get(name) != choice:
        st.query_params[name] = choice


def widget_key(name: str, shown: object, as_text: Callable[[Any], str] = str) -> dict[str, Any]:
    """The arguments for a widget that shows this value, and whose changes are chosen."""
    key = f"choice_{name}"
    st.session_state[key] = shown
    return {"key": key, "on_change": lambda: choose(name, as_text(st.session_state[key]))}
