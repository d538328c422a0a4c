"""How likely? Each candidate's share of random completions, beside its exact verdict."""

from __future__ import annotations

from functools import partial
from typing import Any

import streamlit as st

from pwcore.analysis.chances import DEFAULT_SAMPLES, Chance, Chances, chances
from pwcore.ui import charts, palette, session, text
from pwcore.ui.analysis import parts
from pwcore.wording import analyses as wording
from pwcore.wording.verdicts import headline

_LARGEST_SEED = 2**53 - 1  # that a browser holds exactly


def render() -> None:
    lead = "Put every voter on a random point of its box, count the votes, and repeat. How often does each one win?"
    contest = parts.begin("How likely?", lead)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        parts.rule_box(contest)
        sizes = [1000, DEFAULT_SAMPLES, 100_000]
        samples = st.selectbox(
            "Samples", sizes, 1, format_func="{:,}".format, width=130, key="samples", bind="query-params"
        )
        why = "The same seed draws the same samples."
        seed = st.number_input("Seed", 0, _LARGEST_SEED, help=why, width=130, key="seed", bind="query-params")
        swing = st.toggle("Swing: all voters lean the same way", key="swing", bind="query-params")
    work = parts.work_on("chances", contest, samples, seed, swing)
    analysis = partial(chances, rule=contest.rule.name, samples=samples, seed=seed, swing=swing)
    found = parts.answer(work, contest, analysis)
    if not found.complete:
        parts.offer_more_time(work, wording.shortfall(found))
    picture, side = st.columns([3, 1], gap="medium")
    with picture:
        _show_bars(found)
    with side:
        st.markdown(wording.assumption(swing))
        remarks = {name: wording.chance_remark(found, name) for name in contest.election.names}
        for remark in filter(None, dict.fromkeys(remarks.values())):
            names = ", ".join(name for name in remarks if remarks[name] == remark)
            st.markdown(f"**{remark.capitalize()}:** {text.markdown(names)}.")
        st.caption(
            "Each bar is an estimate, with its 95% interval. The verdict beside each name is exact, "
            f"and assumes only that voters are in their boxes. {wording.ties_remark(found)}"
        )
        parts.csv_button(found, "chances")


def _show_bars(found: Chances) -> None:
    labels, hovers, intervals = [], [], []
    for chance, verdict in zip(found.candidates, found.result.verdicts, strict=True):
        share = "no samples" if chance.chance is None else wording.percent(chance.chance)
        exact = f"{palette.STATUS_MARKS[verdict.status]} {headline(found.result, verdict)}"
        unseen = ", never sampled" * bool(verdict.possible and found.samples and not chance.wins)
        labels.append(f"<b>{parts.short(chance.name)}  {share}</b>   {exact}{unseen}")
        hovers.append(f"{chance.wins:,} wins in {found.samples:,} samples")
        if found.samples and verdict.possible is not False:
            intervals.append(_interval_note(chance, len(labels) - 1))
    rows = {"type": "bar", "orientation": "h", "y": list(range(len(labels))), "width": parts.BAR_WIDTH}
    track = {"x": [1] * len(labels), "marker": {"color": palette.translucent(palette.NEUTRAL, 0.16)}}
    shares = [chance.chance or 0 for chance in found.candidates]
    whiskers = {
        "array": [c.interval[1] - share for c, share in zip(found.candidates, shares, strict=True)],
        "arrayminus": [share - c.interval[0] for c, share in zip(found.candidates, shares, strict=True)],
        "color": parts.INK,
    }
    colours = [palette.translucent(colour, 0.6) for colour in session.colours(found.contest.election)]
    bars = {"x": shares, "marker": {"color": colours}, "error_x": whiskers}
    kind = "swing" if found.swing else "independent"
    title = f"Wins in {found.samples:,} samples ({parts.short(found.contest.rule.name)}, {kind})"
    figure, height = parts.labelled_rows(
        labels,
        [rows | track | {"hovertext": hovers, "hoverinfo": "text"}, rows | bars | {"hoverinfo": "skip"}],
        xaxis={"range": [0, 1], "tickformat": ".0%", "title": {"text": title}, "showgrid": False, "zeroline": False},
        annotations=intervals,
    )
    charts.show(figure, key="chances_chart", name="chances", height=height)


def _interval_note(chance: Chance, row: int) -> dict[str, Any]:
    """Beyond the whisker, on whichever side has room."""
    low, high = chance.interval
    x, anchor, shift = (high, "left", 3) if high < 0.55 else (low, "right", -3)
    place = {"x": x, "y": row, "xanchor": anchor, "xshift": shift}
    return place | {"text": wording.interval_text(chance), "showarrow": False, "font": {"size": 11}}
