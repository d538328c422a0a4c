"""The lesson on types and the integer program: why few candidates make any number of voters manageable."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np
import streamlit as st

from pwcore.clock import Clock, OutOfTime
from pwcore.contest import Contest
from pwcore.explain import readable
from pwcore.theory.ilp import TypesProgram, model_text, types_program
from pwcore.theory.integer_program import Row
from pwcore.ui import canvas, charts
from pwcore.ui.theory import figures
from pwcore.ui.theory.examples import ON_A_PLANE
from pwcore.ui.theory.figures import Block
from pwcore.ui.theory.lesson import MAX_LISTED, SECONDS, Lesson, Outcome, begin, counted, remembered, table

_EXAMPLE = Contest.of(ON_A_PLANE, "plurality")
_MAX_TERMS = 12  # written out in one equation
_MAX_BLOCKS = 60


def render() -> None:
    st.title("Types and the integer program")
    st.markdown(
        "With few candidates, a million voters come down to a handful of equations. Voters that can cast the same "
        "ballots are interchangeable, so all that matters is **how many** of them cast each ballot."
    )
    lesson = begin("ilp", _EXAMPLE)
    _types(lesson)
    model = remembered("program", (lesson.contest, lesson.candidate), lambda: _model(lesson))
    if model is None:
        st.warning("This election's program is too large to show. Choose the example.")
        return
    _program(lesson, model)
    st.subheader("3. A solution is a way to win")
    if outcome := lesson.outcome():
        _solution(lesson, model, outcome)


def _model(lesson: Lesson) -> TypesProgram | None:
    try:
        return types_program(lesson.electorate, lesson.candidate, lesson.contest.unique, Clock.start(SECONDS))
    except OutOfTime:
        return None


def _group_name(lesson: Lesson, group: int) -> str:
    electorate = lesson.electorate
    name = f"Type {electorate.types[group] + 1}"
    if not lesson.contest.election.voters.weighted:
        return name
    return f"{name}, weight {readable(int(electorate.weights[group]) * electorate.unit * electorate.table.point_scale)}"


def _types(lesson: Lesson) -> None:
    electorate, voters = lesson.electorate, lesson.contest.election.voters
    groups = len(electorate.counts)
    st.subheader("1. Voters collapse into types")
    by_weight = (
        f" Weights differ here, so the types are split by weight into {counted(groups, 'group')}." * voters.weighted
    )
    st.markdown(
        "A voter's **type** is the list of ballots that it can cast from somewhere in its box. Here "
        f"**{counted(voters.total, 'voter')}** {'has' if voters.total == 1 else 'have'} "
        f"**{counted(len(electorate.table), 'type')}**.{by_weight}"
    )
    if groups == voters.total:
        st.caption("No two of these voters are alike, so nothing collapses. The example shows it happening.")
    shown = range(min(groups, MAX_LISTED))
    picture, flow = st.columns(2)
    with picture:
        canvas.show(lesson.contest, key="voters", result=lesson.overview, height=380)
    with flow:
        names = [f"{_group_name(lesson, group)}: {counted(int(electorate.counts[group]), 'voter')}" for group in shown]
        charts.show(figures.merging(_sources(lesson, shown), names), key="types", name="types", height=380)
    rows = ([_group_name(lesson, group), f"{electorate.counts[group]:,}", _options(lesson, group)] for group in shown)
    table(["Type", "Voters", "Ballots that they can cast, as points"], rows, groups)


def _sources(lesson: Lesson, groups: range) -> list[tuple[str, float, int]]:
    """Each voter row with its group, or in a large election all rows of a group together."""
    electorate, voters = lesson.electorate, lesson.contest.election.voters
    if len(voters) <= MAX_LISTED:
        return [
            (voters.label(row), float(voters.counts[row]), int(group)) for row, group in enumerate(electorate.of_row)
        ]
    rows = np.bincount(electorate.of_row)
    return [(counted(int(rows[group]), "row"), float(electorate.counts[group]), group) for group in groups]


def _options(lesson: Lesson, group: int) -> str:
    types = lesson.electorate.table
    ballots = np.sort(types.options(lesson.electorate.types[group])).tolist()
    words = [f"({lesson.ballot_words(types.ballots[ballot])})" for ballot in ballots[:6]]
    return " or ".join(words + [f"{len(ballots) - 6:,} more"] * (len(ballots) > 6))


def _program(lesson: Lesson, model: TypesProgram) -> None:
    st.subheader("2. The question becomes a few equations")
    st.markdown(
        "Take one unknown whole number for each type and each of its ballots. That makes "
        f"**{counted(len(model.groups), 'unknown')}** here. One more, **M\\***, is the score of {lesson.name}. "
        "More voters of the same types would change only the numbers on the right, and add no unknown."
    )
    names, groups = lesson.contest.election.names, len(lesson.electorate.counts)
    meanings, equations = st.columns(2)
    with meanings:
        rows = ([_unknown(index), *_meaning(lesson, model, index)] for index in range(len(model.groups)))
        table(["Unknown", "Counts voters of", "Who give these points"], rows, len(model.groups))
    with equations:
        lines = ["Every voter casts one ballot:"]
        for group, row in enumerate(model.program.rows[: min(groups, MAX_LISTED)]):
            lines.append(f"  {_group_name(lesson, group)}: {_sum(row.terms)} = {row.bound}")
        lines += [f"  and {groups - MAX_LISTED:,} more"] * (groups > MAX_LISTED)
        lines += ["", "No rival reaches M*:" if lesson.contest.unique else "No rival scores more than M*:"]
        lines += [_score_line(name, row) for name, row in zip(names, model.program.rows[groups:], strict=True)]
        st.code("\n".join(lines), language=None, wrap_lines=True)
        if lesson.electorate.unit != 1:
            st.caption(f"To keep the numbers whole, scores are in units of {readable(lesson.electorate.unit)} points.")
        with st.container(horizontal=True):
            for kind in ("lp", "mps"):
                _download(lesson, kind)


def _download(lesson: Lesson, kind: str) -> None:
    st.download_button(
        f"Download {kind.upper()}",
        lambda: model_text(lesson.contest, lesson.candidate, kind, Clock()),
        file_name=f"program.{kind}",
        mime="text/plain",
        on_click="ignore",
        help="The whole program, for any solver",
    )


def _unknown(index: int) -> str:
    return f"x{index + 1}"


def _meaning(lesson: Lesson, model: TypesProgram, index: int) -> list[str]:
    ballot = lesson.electorate.table.ballots[model.ballots[index]]
    return [_group_name(lesson, int(model.groups[index])), lesson.ballot_words(ballot)]


def _sum(terms: Sequence[tuple[int, int]]) -> str:
    words = [f"{factor}·" * (factor != 1) + _unknown(index) for index, factor in terms[:_MAX_TERMS]]
    return " + ".join(words + ["…"] * (len(terms) > _MAX_TERMS)) or "0"


def _score_line(name: str, row: Row) -> str:
    sign = "=" if row.sense == "=" else "<" if row.bound else "≤"
    return f"  {' '.join(name.split())}: {_sum(row.terms[:-1])} {sign} M*"


def _solution(lesson: Lesson, model: TypesProgram, outcome: Outcome) -> None:
    election, electorate = lesson.contest.election, lesson.electorate
    values = _values(lesson, model, outcome)
    score = outcome.completion.scores[lesson.candidate]
    if outcome.wins:
        found = [f"{_unknown(index)} = {value:,}" for index, value in sorted(values.items())]
        listed = ", ".join(found[:MAX_LISTED]) + ", …" * (len(found) > MAX_LISTED)
        rest = " The other unknowns are 0." * (len(values) < len(model.groups))
        st.success(f"**{lesson.name} can win.** A solver finds {listed}.{rest}")
        st.markdown(
            "The counts give the scores below. Each voter then goes to a point of its box that casts its ballot."
        )
    else:
        st.info(
            f"**{lesson.name} cannot win:** no whole numbers satisfy all the equations. In this attempt every voter "
            "stands on the centre of its box."
        )
    blocks = []
    for index, value in sorted(values.items()):
        units = value * int(electorate.weights[model.groups[index]]) * electorate.unit
        heights = [float(units * points) for points in electorate.table.ballots[model.ballots[index]].tolist()]
        blocks.append(Block(f"{_unknown(index)} = {value:,}", heights))
    if len(blocks) > _MAX_BLOCKS:
        blocks = [Block("all voters", [float(each) for each in outcome.completion.scores])]
    towers, picture = st.columns(2)
    with towers:
        figure = figures.stacked_blocks(
            election.names, lesson.colours, blocks, float(score), f"M* = {readable(score)}", "points"
        )
        charts.show(figure, key="scores", name="scores", height=380)
    with picture:
        selected = election.names[lesson.candidate]
        canvas.show(lesson.contest, key="completion", completion=outcome.completion, selected=selected, height=380)


def _values(lesson: Lesson, model: TypesProgram, outcome: Outcome) -> Counter[int]:
    """The unknowns that are not 0 in the completion."""
    ballot_of = {tuple(ballot): index for index, ballot in enumerate(lesson.electorate.table.ballots.tolist())}
    unknown_of = {
        pair: index for index, pair in enumerate(zip(model.groups.tolist(), model.ballots.tolist(), strict=True))
    }
    groups = lesson.electorate.of_row[outcome.completion.rows].tolist()
    values: Counter[int] = Counter()
    for group, ballot, count in zip(groups, outcome.ballots.tolist(), outcome.completion.counts.tolist(), strict=True):
        values[unknown_of[group, ballot_of[tuple(ballot)]]] += count
    return values
