"""A user's work outlasts another page, a reload, Back and a restart of the server.

A restart is slow, so several tabs share each one.
"""

import io
from urllib.parse import parse_qsl, urlsplit

import pytest
from playwright.sync_api import expect

import pwcore
from pwcore import Election, Voter
from pwcore.files.formats.elections import election_csv
from pwcore.files.samples import sample
from tests.ui.driving import restartable, settle
from tests.ui.explorer.hands import LEFT, Hands, link, small
from tests.ui.widgets import choose, go_to

pytestmark = pytest.mark.browser

FRANCE = sample("france2009").title
SMALL = Election(small(2).candidates, small(2).voters)
TOO_LARGE_FOR_A_LINK = Election({"Left": 2, "Right": 8}, [Voter([(k / 1000, 4 + k / 999)]) for k in range(3001)])


def query(page):
    return dict(parse_qsl(urlsplit(page.evaluate("location.href")).query))


def title(page):
    return page.get_by_role("combobox", name="Election")


def reload(page):
    settle(page)
    page.reload()
    settle(page)


def menu(label, option):
    """How to make a choice, and how to see that it holds."""
    return (
        lambda page: choose(page, label, option),
        lambda page: expect(page.get_by_role("combobox", name=label)).to_have_value(option),
    )


def ticked(label):
    return (
        lambda page: page.get_by_text(label, exact=True).click(),
        lambda page: expect(page.get_by_label(label, exact=True)).to_be_checked(),
    )


def pressed(button, shown):
    return (
        lambda page: page.get_by_role("button", name=button).click(),
        lambda page: expect(page.get_by_text(shown).first).to_be_visible(),
    )


CHOICES = {
    "explorer": menu("Rule", "Rule: Borda"),
    "compare": (
        lambda page: (choose(page, "Rules", "veto"), page.keyboard.press("Escape")),
        lambda page: expect(page.locator(".xtick").last).to_have_text("veto"),
    ),
    "chances": ticked("Swing: all voters lean the same way"),
    "threshold": (
        lambda page: Hands(page).changing_address(lambda: page.get_by_role("slider").fill("30")),
        lambda page: expect(page.get_by_role("slider")).to_have_value("30"),
    ),
    "where_to_stand": menu("Candidate", "Right"),
}


def test_every_page_keeps_a_choice_and_the_election(visit):
    start, tabs = link(small(1)).removeprefix("/") + "&title=Mine", {}
    election = {"title": "Mine", "candidates": tuple(small(1).candidates)}

    def check(name):
        page = tabs[name]
        CHOICES[name][1](page)
        document = Hands(page).document()
        assert {"title": document.title, "candidates": document.setup.candidates} == election, name

    with restartable() as server:
        for name, (make, holds) in CHOICES.items():
            page = tabs[name] = visit(f"/{name.removeprefix('explorer')}{start}", on=server)
            make(page)
            holds(page)
            reload(page)
            check(name)
            go_to(page, "Why it is hard" if name == "survey" else "Import a survey")
            page.go_back()
            check(name)
        assert len({page.title() for page in tabs.values()}) == len(tabs)
        server.restart(tabs.values())
        for name in tabs:
            check(name)


def test_the_election_chosen_on_a_page_outlasts_a_choice_there_and_a_widening_stays_with_its_own(visit):
    page = visit("/threshold?sample=vacation&widening=0.5")
    hands, slider = Hands(page), page.get_by_role("slider")
    hands.choose("Election", FRANCE)
    expect(page.locator("[data-candidate=Greens]")).to_be_visible()
    expect(slider).to_have_value("0")
    hands.changing_address(lambda: slider.fill("20"))
    reload(page)
    assert query(page) == {"sample": "france2009", "rule": "plurality", "widening": "0.2"}
    expect(slider).to_have_value("20")

    cube = Election({"A": (0, 0, 0), "B": (4, 4, 4)}, [Voter([(1, 3)] * 3)])
    hands.load("cube.csv", election_csv(cube).encode())
    hands.changing_address(lambda: choose(page, "Up", "Up: z"))
    reload(page)
    go_to(page, "Explorer")
    expect(title(page)).to_have_value("cube.csv")
    expect(page.get_by_role("combobox", name="Up")).to_have_value("Up: z")


def hold_messages(page):
    """Until `release()`, the server hears nothing from this page."""
    page.evaluate(
        """() => {
            const [send, held] = [WebSocket.prototype.send, []];
            WebSocket.prototype.send = function (message) { held.push(() => send.call(this, message)); };
            window.release = () => { WebSocket.prototype.send = send; held.at(-1)(); };
        }"""
    )


def test_after_a_restart_nothing_is_lost_and_the_first_action_counts(visit):
    with restartable() as server:
        hidden = Hands(visit("/?sample=france2009", on=server))
        hidden.page.locator("[data-candidate=Greens]").press("ArrowLeft")
        hidden.press("Hide answers")
        edited = hidden.setup()

        trying = Hands(visit(link(small(2)), on=server))
        trying.press("Try it yourself")
        settle(trying.page)
        start = dot(trying)
        trying.shift('[data-point="2"]', 1)
        moved = dot(trying)
        trying.press("Undo")
        assert dot(trying) == start != moved
        trying.press("Redo")
        trying.shift(LEFT, 2)
        assert trying.setup().candidates == tuple(small(2).candidates)
        reload(trying.page)
        assert dot(trying) == moved

        large = Hands(visit("/?sample=vacation", on=server))
        large.load("large.csv", election_csv(TOO_LARGE_FOR_A_LINK).encode())
        large.page.wait_for_function("location.search.includes('voters=')")
        large.changing_address(lambda: large.press("Take the tour"))
        reload(large.page)
        large.press("Leave the tour")
        expect(title(large.page)).to_have_value("large.csv")

        for hands in (hidden, trying):
            hold_messages(hands.page)
        server.restart([hidden.page, trying.page, large.page], settled=False)

        go_to(hidden.page, "How likely?", settled=False)
        hidden.page.evaluate("release()")
        expect(hidden.page.get_by_text("The answers are hidden")).to_be_visible()
        assert hidden.setup() == edited

        trying.choose("Rule", "Borda")
        trying.changing_address(lambda: trying.page.evaluate("release()"))
        assert (trying.setup().rule, dot(trying)) == ("borda", moved)
        expect(trying.page.get_by_label("Target")).to_have_value("Right")

        large.load("small.csv", election_csv(SMALL).encode())
        large.press("Undo")
        expect(title(large.page)).to_have_value("large.csv")
        large.open_menu("Save")
        assert pwcore.read_election(io.BytesIO(large.download("Election as CSV"))) == TOO_LARGE_FOR_A_LINK


def dot(hands):
    """Where the third dot is, in the election's units."""
    settle(hands.page)
    (x, _), (zero, _), (one, _) = hands.middle('[data-point="2"]'), hands.pixel(0), hands.pixel(1)
    return round((x - zero) / (one - zero), 1)


def test_a_saved_file_keeps_the_tie_break_order_and_opening_it_keeps_the_options(visit):
    level = small(1, voters=[Voter([5])], tiebreak=("Right",), unique=True)
    hands = Hands(visit(link(level)))
    verdicts = {"Left": "cannot win", "Right": "must win"}
    assert hands.words() == verdicts
    hands.open_menu("Save")
    saved = hands.download("Election as CSV")
    hands.page.keyboard.press("Escape")
    hands.load("saved.csv", saved)
    assert (hands.words(), hands.setup().unique) == (verdicts, True)

    hands.choose("Election", FRANCE)
    expect(hands.page.get_by_role("alert")).to_contain_text("a tie for first place counts as a win")
    hands.page.locator("[data-candidate=Greens]").press("Enter")
    hands.press("Withdraw")
    expect(title(hands.page)).to_have_value(f"{FRANCE} (edited)")
    hands.changing_address(lambda: choose(hands.page, "Election", FRANCE))
    assert hands.setup().withdrawn == ()
