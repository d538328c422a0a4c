"""Each gesture, held against the election and the verdicts that result. On a line and a plane, where they differ."""

import re
from dataclasses import replace
from fractions import Fraction

import pytest
from playwright.sync_api import expect

from pwcore import Candidate, Voter
from tests.ui.explorer.hands import LEFT, LEFT_WINS, OPEN, RIGHT, RIGHT_WINS, Hands, link, small

pytestmark = pytest.mark.browser
on_both = pytest.mark.parametrize("dimensions", [1, 2], ids=["line", "plane"])


def near(*values):
    return pytest.approx(values, abs=0.04)


def floats(values):
    return tuple(map(float, values))


@on_both
def test_dragging_drawing_moving_and_resizing(visit, dimensions):
    hands = Hands(visit(link(small(dimensions))))
    assert hands.statuses() == LEFT_WINS

    hands.shift(RIGHT, -3)
    assert floats(hands.positions()["Right"]) == near(*[5, 5][:dimensions])
    assert hands.statuses() == OPEN

    hands.drag(hands.pixel(6, 7), hands.pixel(9, 9))
    assert floats(sum(hands.boxes()[3], ())) == near(*[6, 9, 7, 9][: 2 * dimensions])
    assert hands.statuses() == ["possible", "necessary"]

    hands.press("Snap to round numbers")
    hands.shift('[data-voter="1"]', 2.03, -0.98)
    assert hands.boxes()[1] == ((5, 6), (6, 9))[:dimensions]
    assert hands.statuses() == RIGHT_WINS

    hands.shift(f'[data-ends="{"0-"[:dimensions]}"]', -2, 1)
    assert hands.boxes()[1] == ((3, 6), (6, 9))[:dimensions]
    assert hands.statuses() == ["possible", "necessary"]

    hands.shift(f'[data-ends="{"11"[:dimensions]}"]', -5, 1)  # past the opposite edge
    assert hands.boxes()[1] == ((1, 3), (6, 10))[:dimensions]
    assert hands.statuses() == ["necessary", "necessary"]

    if dimensions == 2:
        hands.shift('[data-ends="-0"]', 1, 2)
        assert hands.boxes()[1] == ((1, 3), (8, 10))

    before = hands.setup()
    hands.shift(LEFT, 4, drop=False)
    hands.page.keyboard.press("Escape")
    hands.page.mouse.up()
    assert hands.setup() == before


def test_untouched_numbers_stay_exact(visit):
    odd = Fraction(17, 6)
    setup = small(2)
    voters = [Voter([(odd, 7), (odd, 7)], weight="1/3"), *setup.voters[:1]]
    candidates = [Candidate("Left", [odd, odd]), setup.candidates[1]]
    hands = Hands(visit(link(replace(setup, candidates=candidates, voters=voters))))

    hands.shift(LEFT, -2)
    assert hands.positions()["Left"][1:] == (odd,)
    hands.page.locator('[data-voter="0"]').click()
    hands.shift('[data-ends="1-"]', -1)
    (low, high), *rest = hands.boxes()[0]
    assert (low, float(high), rest) == (odd, pytest.approx(6, abs=0.04), [(odd, 7)])

    hands.shift('[data-voter="0"]', 1)
    moved = hands.boxes()[0][0]
    assert moved[0] != low
    assert moved[1] - moved[0] == high - low

    hands.tab("Table")
    hands.type("Voter 1: count", "3")
    expect(hands.page.get_by_label("Voter 1: weight")).to_have_value("1/3")
    assert hands.setup().voters[0] == Voter([moved, *rest], weight="1/3", count=3)


@on_both
def test_from_blank_to_verdicts_and_back(visit, dimensions):
    hands = Hands(visit())
    page = hands.page
    hands.choose("Election", ["Blank line", "Blank plane"][dimensions - 1])
    expect(page.locator(".pw-hint")).to_contain_text("add two candidates, and drag on empty space")
    page.wait_for_function("JSON.parse(document.querySelector('.pw-canvas').dataset.ready)[0][1] > 10")

    page.mouse.dblclick(*hands.pixel(2, 5))
    hands.press("Add candidate")
    expect(page.locator(".pw-hint")).to_have_text("To see who can win, drag on empty space to draw a voter.")
    assert hands.positions()["A"] == (2, 5)[:dimensions]

    hands.type("Candidate's name", "Bea")
    hands.drag(hands.pixel(1, 3), hands.pixel(3, 4))
    assert list(hands.positions()) == ["A", "Bea"]
    assert hands.statuses() == LEFT_WINS
    hands.type("Voter's name", "Vi")
    hands.press("Add voter")
    assert [voter.name for voter in hands.setup().voters] == ["Vi", ""]

    hands.press("Delete voter")
    page.locator("[data-candidate=A]").click()
    hands.press("Delete candidate")
    expect(page.locator(".pw-hint")).to_contain_text("add one more candidate")
    assert (list(hands.positions()), len(hands.boxes())) == (["Bea"], 1)

    for _ in range(9):
        hands.press("Undo")
    assert hands.document().sample == "vacation"
    expect(page.get_by_role("combobox", name="Election")).to_have_value("Two friends choose a vacation")
    expect(page.get_by_role("button", name="Undo")).to_be_disabled()
    for _ in range(5):
        hands.press("Redo")
    assert hands.statuses() == LEFT_WINS


def test_a_spoiler_withdraws_and_comes_back(visit):
    setup = small(2, unique=True)
    hands = Hands(visit(link(replace(setup, candidates=[*setup.candidates, Candidate("Spoiler", [2.5, 8])]))))
    assert hands.statuses()[0] != "necessary"
    hands.page.locator("[data-candidate=Spoiler]").click()
    hands.page.get_by_label("Candidate's colour").fill("#123456")
    assert hands.setup().candidates[2].colour == "#123456"
    hands.press("Withdraw")
    assert hands.statuses() == LEFT_WINS
    expect(hands.page.locator("[data-verdict=Spoiler]")).to_contain_text("withdrawn")
    hands.press("Bring back")
    assert hands.setup().withdrawn == ()
    assert hands.statuses()[0] != "necessary"


def test_keyboard_and_quick_edits(visit):
    hands = Hands(visit(link(small(2))))
    keyboard = hands.page.keyboard
    hands.press("Snap to round numbers")
    hands.page.locator(LEFT).focus()
    keyboard.press("Tab")
    expect(hands.page.locator(RIGHT)).to_be_focused()
    for _ in range(6):  # faster than the server answers
        keyboard.press("ArrowLeft")
    keyboard.press("ArrowUp")
    assert hands.positions()["Right"] == (5, 5.5)
    assert hands.statuses() == OPEN
    keyboard.press("Enter")
    expect(hands.page.locator("[data-reason]")).to_contain_text("Right can win")

    hands.page.locator('[data-voter="1"]').focus()
    nudges, steps = ["ArrowRight", "ArrowRight", "Shift+ArrowRight"], ["Control+z", "Control+z", "Control+y"]
    for key in [*nudges, *steps, "Shift+ArrowRight"]:
        keyboard.press(key)
    assert hands.boxes()[1][0] == (4, 5.5)
    assert hands.statuses() == RIGHT_WINS

    keyboard.press("Delete")
    hands.page.locator('[data-voter="1"]').focus()
    keyboard.press("Delete")
    assert [voter.name for voter in hands.setup().voters] == ["Ann"]
    hands.page.locator(RIGHT).focus()
    keyboard.press("Delete")
    assert list(hands.positions()) == ["Left"]


@on_both
def test_touch_at_phone_width(visit, dimensions):
    hands = Hands(visit(link(small(dimensions)), width=390, height=844, touch=True))
    swipe = hands.swipe
    assert hands.page.evaluate("(main => main.scrollWidth <= main.clientWidth)(document.querySelector('.stMain'))")
    swipe((hands.middle(RIGHT), hands.shifted(hands.middle(RIGHT), -3)))
    assert float(hands.positions()["Right"][0]) == pytest.approx(5, abs=0.1)
    assert hands.statuses() == OPEN
    swipe((hands.pixel(6, 7), hands.pixel(9, 9)), rest=True)
    assert floats(hands.boxes()[3][0]) == pytest.approx((6, 9), abs=0.1)
    hands.page.touchscreen.tap(*hands.middle(LEFT))
    expect(hands.page.locator("[data-reason]")).to_contain_text("Left can only tie")
    hands.page.touchscreen.tap(*hands.pixel(0.5, 8))
    expect(hands.page.locator(".pw-tip .pw-rank")).to_have_text(["1.Left1 pt", "2.Right"])

    hands.page.touchscreen.tap(*hands.middle('[data-voter="0"]'))
    hands.press("Snap to round numbers")
    end = hands.middle(f'[data-ends="{"11"[:dimensions]}"]')
    swipe((end, hands.shifted(end, 1, 1)))
    assert hands.boxes()[0] == ((0, 4), (0, 4))[:dimensions]
    middle = hands.middle('[data-voter="0"]')
    swipe((middle, hands.shifted(middle, 4)))
    assert hands.boxes()[0] == ((4, 8), (0, 4))[:dimensions]
    assert hands.statuses() == RIGHT_WINS

    before, view = hands.setup(), hands.canvas.get_attribute("data-ready")
    swipe((hands.pixel(4.5, 4), hands.pixel(3, 4)), (hands.pixel(6, 4), hands.pixel(7.5, 4)))
    expect(hands.canvas).not_to_have_attribute("data-ready", view)
    assert hands.setup() == before


@on_both
def test_zoom_and_pan_keep_one_scale_and_survive_an_edit(visit, dimensions):
    hands = Hands(visit(link(small(dimensions))))

    def after(action):
        view = hands.canvas.get_attribute("data-ready")
        action()
        expect(hands.canvas).not_to_have_attribute("data-ready", view)
        return hands.ranges()[0]

    whole = hands.ranges()[0]
    low, high = after(lambda: hands.press("Zoom in"))
    assert (high - low) * 1.5 == pytest.approx(whole[1] - whole[0])
    hands.page.mouse.move(*hands.pixel(5, 5))
    low, high = after(lambda: hands.page.mouse.wheel(0, 100))
    assert (high - low) * 1.5 > (whole[1] - whole[0]) * 1.1

    hands.press("Drag to pan")
    hands.page.mouse.move(*hands.pixel(5, 5))
    hands.page.mouse.down()
    panned = after(lambda: hands.page.mouse.move(*hands.pixel(6, 5)))
    hands.page.mouse.up()
    assert panned == near(low - 1, high - 1)
    hands.press("Drag to pan")

    assert hands.middle(LEFT)[0] == pytest.approx(hands.pixel(2, 5)[0], abs=1)
    if dimensions == 2:
        (x0, y0), (x1, y1) = hands.pixel(0, 0), hands.pixel(1, 1)
        assert x1 - x0 == pytest.approx(y0 - y1)
    hands.shift(RIGHT, -3)
    assert float(hands.positions()["Right"][0]) == pytest.approx(5, abs=0.04)
    assert hands.ranges()[0] == panned
    assert after(lambda: hands.press("Show everything")) == whole


def test_the_table_edits_by_number_and_refuses_nonsense(visit):
    hands = Hands(visit(link(small(2))))
    page = hands.page
    hands.tab("Table")
    hands.type("Voter 3: weight", "2.5")
    assert hands.statuses() == RIGHT_WINS
    hands.type("Voter 1: count", "2")
    assert hands.statuses() == LEFT_WINS
    hands.type("Candidate 2: x", "17/6")
    hands.type("Voter 2: x to", "4.25")
    hands.type("Voter 2: radius", "1")
    hands.type("Candidate 1: name", "Links")
    hands.type("Name of issue 1", "tax")
    before = hands.setup()
    assert (before.issues[0], before.candidates[0].name, before.candidates[1].position[0]) == (
        "tax",
        "Links",
        Fraction(17, 6),
    )
    assert (before.voters[1].box[0], before.voters[1].radius) == ((3, 4.25), 1)

    for label, typed, complaint, kept in [
        ("Voter 2: tax from", "9", "reversed", "3"),
        ("Voter 1: count", "many", "not a number", "2"),
        ("Candidate 2: name", "Links", "already a candidate", "Right"),
    ]:
        hands.type(label, typed)
        expect(page.get_by_role("alert")).to_contain_text(complaint)
        expect(page.get_by_label(label, exact=True)).to_have_value(kept)
        assert hands.setup() == before
    page.get_by_role("button", name="Delete voter 1").dblclick()
    assert list(hands.setup().voters) == before.voters[1:]


@on_both
def test_a_voter_splits_into_its_ballots(visit, dimensions):
    setup = small(dimensions, rule="borda")
    hands = Hands(
        visit(link(replace(setup, voters=[*setup.voters, Voter([(4.5, 6.5), (1, 4)][:dimensions], name="Di")])))
    )
    page = hands.page
    if dimensions == 1:
        expect(page.locator("[data-segment]")).to_have_text(["LeftRight", "RightLeft"])
    else:
        expect(page.locator("[data-regions]")).to_have_attribute("data-regions", "2")
    page.mouse.move(*hands.pixel(6, 8))
    expect(page.locator(".pw-tip .pw-rank")).to_have_text(["1.Right1 pt", "2.Left"])

    page.locator('[data-voter="3"]').click()
    expect(page.locator("[data-ballot]")).to_have_text(["1Left", "2Right"])
    widths = [piece.bounding_box()["width"] for piece in page.locator("[data-piece]").all()]
    assert widths[1] / widths[0] == pytest.approx(3, abs=0.6)
    page.locator('[data-ballot="2"]').hover()
    expect(page.locator(".pw-lit")).to_have_attribute("data-piece", "2")

    hands.choose("Rule", "Approval")
    expect(page.locator("[data-radius]")).to_have_count(2)
    hands.type("Radius", "2")
    expect(page.locator("[data-ballot]")).to_have_text(["1nobody", "2Right"])
    assert hands.setup().radius == 2
    hands.statuses()

    hands.choose("Rule", "Plurality")
    hands.tab("Voter types")
    expect(page.locator("[data-type]")).to_have_text(
        ["2LeftAnnBen", *[re.compile("^1(RightCy|(Left|Right){2}Di)$")] * 2]
    )


def test_a_candidate_shows_how_it_wins_and_loses_or_why_not(visit):
    setup = small(1)
    candidates = [*setup.candidates, Candidate("Far", [-3])]
    voters = [setup.voters[0], Voter([(4, 7)]), setup.voters[2]]
    hands = Hands(visit(link(replace(setup, candidates=candidates, voters=voters))))
    page = hands.page
    expect(page.locator("[data-verdict=Left]")).to_contain_text("can win")
    expect(page.locator("[data-verdict=Left] .pw-scores")).to_have_text("1–2 33.3–66.7%")
    expect(page.locator("[data-verdict=Left] [data-centre]")).to_have_text("1")

    page.locator(LEFT).click()
    assert hands.tally() == {"Left": "2", "Right": "1", "Far": "0"}
    for row in range(3):
        (x, y), box = hands.middle(f'[data-point="{row}"]'), page.locator(f'[data-voter="{row}"]').bounding_box()
        assert box["x"] <= x <= box["x"] + box["width"]
        assert box["y"] <= y <= box["y"] + box["height"]
    dots = [page.locator(f'[data-point="{row}"]').get_attribute("fill") for row in range(3)]
    assert dots[0] == dots[1] != dots[2]
    hands.press("Show how it loses")
    assert hands.tally() == {"Left": "1", "Right": "2", "Far": "0"}
    expect(page.locator('[data-point="1"]')).to_have_attribute("fill", dots[2])

    page.locator("[data-verdict=Far]").click()
    expect(page.locator("[data-reason]")).to_contain_text("Far cannot win: it always trails")
    assert sorted(hands.tally().values()) == ["0", "1"]
    expect(page.locator("[data-point]")).to_have_count(0)


def test_try_it_yourself(visit):
    setup = small(2)
    hands = Hands(visit(link(replace(setup, voters=[setup.voters[0], Voter([(4, 7), (7, 10)]), setup.voters[2]]))))
    page, before = hands.page, hands.setup()
    hands.press("Try it yourself")
    assert hands.tally() == {"Left": "1", "Right": "2"}
    expect(page.locator(".pw-explorer")).not_to_contain_text("Left can win")
    expect(page.locator("[data-label=Left]")).to_have_text("Left")

    hands.shift('[data-point="1"]', -4, drop=False)  # beyond the box, where the point stops
    expect(page.locator("[data-tally=Left]")).to_have_attribute("data-score", "2")
    page.mouse.up()
    expect(page.locator("[data-outcome]")).to_have_text("✓ You did it. Here Left wins.")
    assert hands.middle('[data-point="1"]')[0] == pytest.approx(hands.pixel(4)[0], abs=1)

    hands.press("Reveal the answer")
    expect(page.locator("[data-label=Left]")).to_have_text("Leftcan win")
    assert hands.setup() == before
