"""What every page shares: the navigation, the page's frame and the address."""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar

import streamlit as st

from pwcore.errors import InputError
from pwcore.files.samples import app_folder
from pwcore.ui import address, browser, session, text

_EXPLORER = "explorer"
_SECTIONS = {
    "": {_EXPLORER: "Explorer", "survey": "Import a survey"},
    "Analyse": {
        "fit": "Does it fit?",
        "compare": "Which rule?",
        "chances": "How likely?",
        "threshold": "How fragile?",
        "where_to_stand": "Where to stand?",
        "seats": "Who can govern?",
    },
    "How it works": {
        "shapes": "Segments and shapes",
        "types_program": "Types and the integer program",
        "hardness": "Why it is hard",
    },
}
_WITH_ANSWERS = {*_SECTIONS["Analyse"], "shapes", "types_program"}  # the pages that solve the current election
_PAGE = "shown-page"
_navigating = ContextVar("navigating", default=False)


def run() -> None:
    """Show the navigation and the page that the address asks for."""
    st.set_page_config(page_title="pwcore: who can win?", page_icon=browser.STATIC / "icon.svg", layout="wide")
    st.logo(browser.STATIC / "icon.svg")
    folder = app_folder() / "pages"
    pages = {
        section: [
            st.Page(folder / f"{name}.py", title=title, default=name == _EXPLORER)
            for name, title in titles.items()
            if (folder / f"{name}.py").exists()
        ]
        for section, titles in _SECTIONS.items()
    }
    chosen = st.navigation(pages, position="top")
    st.html(browser.STATIC / "styles" / "shell.css")
    st.session_state[_PAGE] = chosen.url_path
    if chosen.url_path in _WITH_ANSWERS and session.current().view.hidden:
        keep_address()
        _offer_to_reveal()
        return
    if chosen.url_path and chosen.url_path not in _SECTIONS["Analyse"]:  # the others first apply their edits
        keep_address()
    token = _navigating.set(True)
    try:
        chosen.run()
    except InputError as fault:
        st.error(text.markdown(str(fault)))
    finally:
        _navigating.reset(token)


def keep_address() -> None:
    """Put the election in the address, and show what there is to say about it. The explorer does both itself."""
    state = session.current()
    browser.mount("address", key="address", data={"query": state.address, "page": st.session_state.get(_PAGE)})
    if not state.fits_address:
        st.caption(address.TOO_LARGE + " The explorer can save it as a file.")
    if notice := state.take_notice():
        st.warning(text.markdown(notice))


def _offer_to_reveal() -> None:
    st.info("The answers are hidden, and this page would give them away.", icon=":material/visibility_off:")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Reveal the answers", on_click=session.current().reveal)
        st.page_link(f"pages/{_EXPLORER}.py", label="Go to the explorer", icon=":material/arrow_back:")


def page(render: Callable[[], None]) -> None:
    """The body of each file in `pages/`.

    Until `app.py` has run once, Streamlit answers a deep link by running the page's file alone. That run is sent
    through the shell, which comes back here.
    """
    if _navigating.get():
        render()
    else:
        run()
