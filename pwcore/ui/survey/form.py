"""Controls that follow a suggestion until the user changes them, and keep their values while another page is open."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from pwcore.ui import text
from pwcore.ui.uploads import Upload

NONE = ""  # the choice of nothing
_NO_WIDGET = "survey-none"


@dataclass(frozen=True)
class _Control:
    suggested: Any
    value: Any
    choices: Mapping[str, str] | None
    key: str


@dataclass
class Form:
    uploads: dict[str, Upload] = field(default_factory=dict)
    _controls: dict[tuple[str, ...], _Control] = field(default_factory=dict)
    _keys: int = 0

    def forget(self, *names: str) -> None:
        for name in names:
            self._controls.pop((name,), None)

    def fill(self, values: Mapping[tuple[str, ...], Any]) -> None:
        """Start afresh, as if the user had chosen these."""
        self._controls = {name: _Control(None, value, None, _NO_WIDGET) for name, value in values.items()}

    def set(self, name: tuple[str, ...], value: Any) -> None:
        """As if the user had chosen this."""
        self._controls[name] = _Control(None, value, None, _NO_WIDGET)

    def _control(self, name: tuple[str, ...], suggested: Any, choices: Mapping[str, str] | None = None) -> _Control:
        """A widget's value and key. The key changes with all that the page sets, so no old value can come back.

        The value goes to the widget as its default. One set through the session's state reaches the browser only once,
        and a browser that draws the widget anew would send back a blank.
        """
        control = self._controls.get(name) or _Control(suggested, suggested, choices, _NO_WIDGET)
        shown = st.session_state.get(control.key, control.value)
        value = suggested if shown == control.suggested else shown
        if choices is not None and isinstance(value, list):
            value = [each for each in value if each in choices]
        elif choices is not None and value not in choices:
            value = suggested
        key = control.key
        if value != shown or choices != control.choices or key not in st.session_state:
            self._keys += 1
            key = f"survey-{self._keys}"
        self._controls[name] = _Control(suggested, value, choices, key)
        return self._controls[name]

    def text(self, name: tuple[str, ...], label: str, suggested: str = "", **options: Any) -> str:
        control = self._control(name, suggested)
        return str(st.text_input(label, control.value, key=control.key, **options)).strip()

    def one(
        self, name: tuple[str, ...], label: str, choices: Mapping[str, str], suggested: str = NONE, **options: Any
    ) -> str | None:
        """One of `choices`, which maps each value to its words.

        To allow none, offer `NONE` among them. A menu that may be empty is also emptied by Escape, unnoticed.
        """
        control, words = self._control(name, suggested, choices), _distinct(choices)
        index = list(choices).index(control.value) if control.value in choices else None
        chosen = st.selectbox(label, choices, index, words.__getitem__, control.key, filter_mode="contains", **options)
        return chosen or None

    def several(
        self,
        name: tuple[str, ...],
        label: str,
        choices: Mapping[str, str],
        suggested: tuple[str, ...] = (),
        **options: Any,
    ) -> list[str]:
        """Some of `choices`, in the order in which they were picked."""
        control, words = self._control(name, list(suggested), choices), _distinct(choices)
        options |= {"filter_mode": "contains", "wrap": True}
        return st.multiselect(label, choices, control.value, words.__getitem__, control.key, **options)

    def switch(self, name: tuple[str, ...], label: str, choices: Mapping[str, str], suggested: str = "") -> str:
        """Exactly one of a few `choices`."""
        control = self._control(name, suggested or next(iter(choices)), choices)
        index = list(choices).index(control.value)
        return st.radio(label, choices, index, choices.__getitem__, control.key, horizontal=True)

    def upload(self, name: str, label: str) -> Upload | None:
        """The latest file."""
        kept = self.uploads.get(name)
        file = st.file_uploader(label, key=f"survey-{name}-{kept and kept.identity}")
        if file is not None:
            self.uploads[name] = Upload.of(file)
            st.rerun()
        return kept


def short(name: str, most: int = 60) -> str:
    """A column's name as part of a control's label. A screen reader gets its backslashes, and a_b needs none."""
    escaped = text.markdown(name if len(name) <= most else name[: most - 1] + "…")
    return re.sub(r"(?<=[^\W_])\\_(?=[^\W_])", "_", escaped)


def _distinct(choices: Mapping[str, str]) -> Mapping[str, str]:
    """The browser names a choice by its words, so no two may share them."""
    if len(set(choices.values())) == len(choices):
        return choices
    return {value: f"{words} [{number}]" for number, (value, words) in enumerate(choices.items(), 1)}
