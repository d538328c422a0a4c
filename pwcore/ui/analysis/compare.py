"""Which rule? A grid of rules by candidates, each cell a way into the explorer."""

from __future__ import annotations

from functools import partial
from typing import Any

import streamlit as st

from pwcore.analysis.compare import Comparison, compare
from pwcore.rules import RULES
from pwcore.ui import charts, palette, session, text
from pwcore.ui.analysis import parts
from pwcore.wording.verdicts import headline


def render() -> None:
    contest = parts.begin("Which rule?", "The same voters can elect different candidates under different rules.")
    named, more = parts.offered_rules(contest)
    rules = st.multiselect(
        "Rules",
        named + more,
        named,
        accept_new_options=True,
        help="You can also type a rule of your own, such as `scores:5,3,1`.",
    )
    if not rules:
        st.info("Choose at least one rule.")
        return
    work = parts.work_on("compare", contest, rules)
    found = parts.answer(work, contest, partial(compare, rules=rules))
    if not found.complete:
        parts.offer_more_time(work)
    picture, side = st.columns([3, 1], gap="medium")
    with picture:
        rows = len(contest.order)
        height = rows * (64 if rows <= 5 else 42) + 50
        cell = charts.show(_grid(found), key="compare_chart", name="compare", height=height, clickable=True)
    with side:
        st.markdown("**Click a cell** to see why in the explorer.")
        shared = any(len(result.necessary_winners) > 1 for result in found.results)
        st.markdown(
            "*Can win*: with the voters on some points of their boxes. *Must win*: wherever they are."
            + " Where several must win, they always tie." * shared
        )
        st.caption("  \n".join(map(_meaning, dict.fromkeys(result.rule for result in found.results))))
        with st.container(horizontal=True):
            parts.csv_button(found, "compare")
            cell = _cell_by_name(found) or cell
    if cell:
        session.open_explorer(rule=cell[0], candidate=cell[1])


def _cell_by_name(found: Comparison) -> list[str] | None:
    """The way to a cell without a mouse."""
    with st.popover("Open a cell"), st.form("compare_cell", border=False):
        rule = st.selectbox("Rule", list(dict.fromkeys(result.rule for result in found.results)))
        name = st.selectbox("Candidate", found.results[0].contest.election.names)
        return [rule, name] if st.form_submit_button("See why") else None


def _meaning(rule: str) -> str:
    form = next(form for form in RULES if form.partition(":")[0] == rule.partition(":")[0])
    return f"**{text.markdown(rule)}**: {text.markdown(RULES[form])}"


def _grid(found: Comparison) -> dict[str, Any]:
    """One trace of bars for each status, since bars can be clicked anywhere and shrink their text to fit."""
    names = found.results[0].contest.election.names
    traces = []
    for status, colour in palette.STATUS_COLOURS.items():
        cells = [
            (column, row, result, verdict)
            for column, result in enumerate(found.results)
            for row, verdict in enumerate(result.verdicts)
            if verdict.status == status
        ]
        words = [headline(result, verdict) for _, _, result, verdict in cells]
        ink = {"necessary": "white", "impossible": parts.INK}.get(status, "black")
        traces.append(
            {
                "type": "bar",
                "x": [column for column, *_ in cells],
                "base": [row - 0.46 for _, row, *_ in cells],
                "y": [0.92] * len(cells),
                "width": 0.96,
                "marker": {"color": palette.translucent(colour, 0.08) if status == "impossible" else colour},
                "text": [f"{palette.STATUS_MARKS[status]}<br>{word}" for word in words],
                "textposition": "inside",
                "insidetextanchor": "middle",
                "textangle": 0,
                "textfont": {"color": ink},
                "customdata": [[result.rule, verdict.name] for _, _, result, verdict in cells],
                "hovertext": [
                    f"{parts.short(verdict.name)} under {result.rule}: {word}. Click to see why."
                    for (_, _, result, verdict), word in zip(cells, words, strict=True)
                ],
                "hoverinfo": "text",
            }
        )

    def axis(labels: list[str]) -> dict[str, Any]:
        bare = {"showgrid": False, "zeroline": False, "showline": False, "ticks": ""}
        return {
            "tickvals": list(range(len(labels))),
            "ticktext": labels,
            "automargin": True,
            "fixedrange": True,
            **bare,
        }

    layout = {
        "xaxis": axis([parts.short(r.rule) for r in found.results])
        | {"side": "top", "range": [-0.5, len(found.results) - 0.5]},
        "yaxis": axis([parts.short(name, 18) for name in names]) | {"range": [len(names) - 0.5, -0.5]},
        "barmode": "overlay",
        "hovermode": "closest",
        "showlegend": False,
        "margin": {"l": 4, "r": 4, "t": 28, "b": 4},
    }
    return {"data": traces, "layout": layout}
