"""The four steps of the form: voters, candidates, scales, and who counts."""

from __future__ import annotations

from collections.abc import Sequence

import streamlit as st

from pwcore.errors import MAX_ISSUES
from pwcore.files.surveys.codebook import Summary, summarize
from pwcore.files.surveys.labels import by_labels, shifted_codes
from pwcore.files.tables.interval_names import ends_around
from pwcore.ui import text
from pwcore.ui.survey import suggestions
from pwcore.ui.survey.choices import Choices, Codebook
from pwcore.ui.survey.form import NONE, Form, short
from pwcore.ui.survey.placing import TableReader, ask_candidates, ask_conditions

_FEW_ANSWERS = 12
_FEW_ISSUES = 3


def ask(form: Form, book: Codebook, read_table: TableReader) -> Choices:
    st.markdown("##### 1. Voters")
    choices = Choices(_self_columns(form, book))
    if not choices.own:
        choices.lacking.append("Choose the columns in which respondents place themselves.")
        return choices
    st.markdown("##### 2. Candidates")
    ask_candidates(form, book, choices, read_table)
    st.markdown("##### 3. Scale and margin")
    scales = st.container()
    st.markdown("##### 4. Who counts")
    ways = {"drop": "Is dropped", "anywhere": "May stand anywhere on the scale"}
    choices.dont_know = form.switch(("dont_know",), "A respondent with no answer", ways)
    _weight(form, book, choices)
    with st.expander("Subgroup, a margin or a range for each respondent, approval radius"):
        choices.where = ask_conditions(form, book, "where", "Subgroup by", "All respondents")
        _ends(form, book, choices)
        with scales:  # only now, since the ends' columns bear on the scale
            _scales(form, book, choices)
        _own_margins(form, book, choices)
        choices.radius = form.text(("radius",), "Approval radius", placeholder="Only for approval voting")
    return choices


def _self_columns(form: Form, book: Codebook) -> list[str]:
    label, hint = "Where respondents place themselves", "One column for each issue"
    own = form.several(("own",), label, book.numeric, placeholder=hint, max_selections=MAX_ISSUES, select_all=False)
    battery = suggestions.battery(list(book.columns.values()), [book.columns[name] for name in own])
    if battery and len(own) + len(battery) <= MAX_ISSUES:
        low, high = suggestions.scale(battery, ())
        who = "about as many" if any(column.answered < len(book.table) for column in battery) else "everyone"
        words = f"Add {'the other' if own else 'all'} {len(battery)} columns from {low} to {high} as issues"
        listed = text.markdown("; ".join(short(book.titles[column.name]) for column in battery[:3]))
        meaning = f"For a questionnaire of statements. It adds those that {who} answered: {listed}; and so on."
        if st.button(words, type="tertiary", icon=":material/playlist_add:", help=meaning):
            form.set(("own",), [*own, *(column.name for column in battery)])
            st.rerun()
    return own


def _weight(form: Form, book: Codebook, choices: Choices) -> None:
    saved = {name: title for name, title in book.numeric.items() if name == book.table.saved_weight}
    likely = {name: book.titles[name] for name in suggestions.weights(book.columns.values())}
    choices.weight = form.one(("weight",), "Weight", saved | {NONE: "None: all count the same"} | likely | book.numeric)
    if choices.weight is None and (saved or likely):
        title = short(next(iter((saved or likely).values())))
        st.caption(f"The file was saved as weighted by {title}." if saved else f"{title} may be this survey's weight.")


def _scales(form: Form, book: Codebook, choices: Choices) -> None:
    issues = _columns_by_issue(form, book, choices)
    if len(issues) > _FEW_ISSUES:
        alike = suggestions.on_one_scale([columns[0] for columns in issues])
        ways = {"together": f"The same for all {len(issues)} issues", "apart": "Issue by issue"}
        if form.switch(("scales",), "Set them", ways, "together" if alike else "apart") == "together":
            with st.container(border=True, key="all-issues"):
                _scale(form, choices, choices.own, [column for columns in issues for column in columns])
            return
    for place, (name, columns) in enumerate(zip(choices.own, issues, strict=True)):
        with st.container(border=True, key=f"issue-{place + 1}"):
            st.markdown(f"**{text.markdown(name)}** {text.markdown(columns[0].label)}")
            st.caption(text.markdown(columns[0].counts()))
            _scale(form, choices, [name], columns)
            choices.issue_names.append(form.text(("issue_name", name), "Name on the axis", placeholder=name) or name)


def _columns_by_issue(form: Form, book: Codebook, choices: Choices) -> list[list[Summary]]:
    """Each issue's own column, then its placements and ends: by their labels' numbers, if the user takes those."""
    placed = choices.placed or [[] for _ in choices.own]
    issues = [
        [name, *filter(None, others), *choices.ends.get(name, ())]
        for name, others in zip(choices.own, placed, strict=True)
    ]
    used = {name for names in issues for name in names}
    shifted = [column for column in book.table.columns if column.name in used and shifted_codes(column)]
    summaries = dict(book.columns)
    if shifted:
        ways = {"codes": "Their codes", "labels": "Their labels' numbers"}
        choices.by_labels = form.switch(("by_labels",), "Codes and labels disagree. Take answers by", ways) == "labels"
    if choices.by_labels:
        summaries |= {column.name: summarize(by_labels(column)) for column in shifted}
    return [[summaries[name] for name in names] for names in issues]


def _scale(form: Form, choices: Choices, issues: Sequence[str], columns: Sequence[Summary]) -> None:
    """The scale, margin and codes for no answer of these issues."""
    subject = issues[0] if len(issues) == 1 else ""
    numbers = st.container(horizontal=True)
    likely = suggestions.missing_codes(columns)
    missing = form.several(
        ("missing", subject), "Means no answer", suggestions.answers(columns), likely, placeholder="Only blanks"
    )
    if likely and missing == list(likely):
        counted = f" The counts cover all {len(columns)} columns on this scale." * (len(columns) > 1)
        st.caption(f"Suggested from the labels and the usual codes. Check them against the questionnaire.{counted}")
    low, high = suggestions.scale(columns, missing)
    with numbers:
        ends = form.text(("low", subject), "Scale from", low), form.text(("high", subject), "Scale to", high)
        meaning = "Each answer becomes the range answer ± margin. 0.5 covers rounding to whole numbers."
        margin = form.text(("margin", subject), "Margin ±", "0.5", help=meaning, disabled=subject in choices.ends)
    if not all(ends):
        choices.lacking.append(f"Give both ends of the scale{f' of {subject}' * bool(subject)}.")
    choices.scales += [ends] * len(issues)
    choices.margins += [margin] * len(issues)
    choices.missing += [missing] * len(issues)


def _ends(form: Form, book: Codebook, choices: Choices) -> None:
    issues = {name: book.titles[name] for name in choices.own}
    hint = "Issues whose two ends are columns, in place of a margin"
    offered = {NONE: "Choose a column"} | book.numeric
    for issue in form.several(("ends",), "Each respondent's range", issues, placeholder=hint, select_all=False):
        likely = ends_around(issue, book.numeric) or (NONE, NONE)
        with st.container(horizontal=True):
            low = form.one(("low_end", issue), f"Low end of {short(issue, 30)}", offered, likely[0])
            high = form.one(("high_end", issue), f"High end of {short(issue, 30)}", offered, likely[1])
        if low and high:
            choices.ends[issue] = (low, high)
        else:
            choices.lacking.append(f"Choose the columns with both ends of {issue}.")


def _own_margins(form: Form, book: Codebook, choices: Choices) -> None:
    choices.margin_columns = form.several(
        ("margin_columns",),
        "Each respondent's margin",
        {name: title for name, title in book.titles.items() if book.columns[name].values},
        placeholder="One column, or one for each issue",
        select_all=False,
        help="Such as “How sure are you?”, or a standard error. Where it is blank, the issue's margin applies.",
    )
    columns = [book.columns[name] for name in choices.margin_columns]
    if not columns:
        return
    answers = suggestions.answers(columns)
    worded = any(value.words or value.number is None for column in columns for value in column.values)
    kinds = {"numbers": "Margins or standard errors", "answers": "Answers that stand for margins"}
    few = len(answers) <= _FEW_ANSWERS
    if few and form.switch(("margin_kind",), "It holds", kinds, "answers" if worded else "numbers") == "answers":
        with st.container(horizontal=True):
            for code, words in answers.items():
                label = f"Margin for {short(words)}"
                choices.margin_for[code] = form.text(("margin_for", code), label, choices.margins[0], width=205)
        return
    choices.margin_factor = form.text(("factor",), "Factor", "1", help="1.96 turns a standard error into 95%.") or "1"
    likely = tuple(dict.fromkeys(code for column in columns for code in column.likely_missing))
    codes = form.several(("margin_missing",), "Means no margin", answers, likely, placeholder="Only blanks")
    choices.margin_missing = tuple(codes)
