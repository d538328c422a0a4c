"""The analyses' manual, the study and the lesson: their commands run, and what they quote is what comes out."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

from pwcore import read_election
from pwcore.cli import app, main

ROOT = Path(__file__).parents[1]
PAGES = ["analyses.md", "study.md", "lesson.md"]
NUMBER = r"-?\d+(?:[.,]\d+)*%?"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a line as a reader would in the project's folder, and returns all that it printed."""
    shutil.copytree(ROOT / "sample_elections", tmp_path / "sample_elections")
    monkeypatch.chdir(tmp_path)

    def open_without_serving(arguments):  # the server has tests of its own
        if arguments.file:
            read_election(arguments.file)
        return 0

    monkeypatch.setattr(app, "run", open_without_serving)

    def command(line):
        program, *arguments = shlex.split(line)
        if program == "cat":
            return Path(*arguments).read_text(encoding="utf-8")
        assert (program, main(arguments)) == ("pwcore", 0), line
        return "\n".join(capsys.readouterr())

    return command


def text_of(page):
    return (ROOT / "docs" / page).read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", text_of(page), re.DOTALL)


def first_missing(quoted, printed):
    """The first quoted line that was not printed in its turn. Spacing is free, and `...` ends a line early."""
    lines = (" ".join(line.split()) for line in printed.splitlines())
    for quote in (" ".join(line.split()) for line in quoted if line != "..."):
        start = quote.removesuffix("...")
        if not any(line == quote or (start != quote and line.startswith(start)) for line in lines):
            return quote
    return None


@pytest.mark.parametrize("page", PAGES)
def test_commands_print_what_is_quoted_and_the_bold_figures_come_from_them(run, page):
    entries = re.split(r"^\$ ", "".join(blocks(page, "console")).replace("\\\n", ""), flags=re.MULTILINE)[1:]
    assert len(entries) >= 4
    figures = set()
    for line, *quoted in map(str.splitlines, entries):
        printed = run(line)
        assert first_missing(quoted, printed) is None, f"{line}\n{printed}"
        figures.update(re.findall(NUMBER, printed))
    assert set(re.findall(rf"\*\*({NUMBER})", text_of(page))) <= figures


@pytest.mark.parametrize("quoted", [["A 2"], ["B 2", "A 1"], ["A"], ["B 3 ..."]])
def test_a_wrong_quotation_is_noticed(quoted):
    assert first_missing(quoted, "A  1\nB  2") == quoted[-1]


@pytest.mark.usefixtures("run")
def test_the_python_example_runs_as_printed():
    (example,) = blocks("analyses.md", "pycon")
    assert doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(example, {}, "example", None, 0)).failed == 0


def test_the_lesson_fills_45_minutes_without_a_gap():
    starts, ends = zip(*re.findall(r"^\| (\d+) to (\d+) \|", text_of("lesson.md"), re.MULTILINE), strict=True)
    assert (*starts, "45") == ("0", *ends)
