"""Verdicts during a drag, hidden answers, and a finger that only wants to scroll."""

import pytest
from playwright.sync_api import expect

from tests.ui.driving import settle
from tests.ui.explorer.hands import LEFT, LEFT_WINS, OPEN, RIGHT, Hands, link, small

pytestmark = pytest.mark.browser


@pytest.mark.parametrize("dimensions", [1, 2], ids=["line", "plane"])
def test_verdicts_change_with_the_button_still_down(visit, dimensions):
    hands = Hands(visit(link(small(dimensions))))
    page, before, address = hands.page, hands.setup(), hands.page.url
    right, scores = page.locator(RIGHT), page.locator("[data-verdict=Right] .pw-scores")
    expect(scores).to_have_text("1 33.3%")

    hands.shift(RIGHT, -3, drop=False)
    expect(right).to_have_attribute("data-status", "possible")
    expect(scores).to_have_text("1–2 33.3–66.7%")
    expect(page.locator(".pw-changed")).to_have_text("Left can now lose. Right can now win.")
    expect(page.locator(".pw-explorer")).not_to_contain_class("pw-stale")
    assert page.url == address
    page.keyboard.press("Escape")
    expect(right).to_have_attribute("data-status", "impossible")
    page.mouse.up()
    assert (hands.setup(), hands.statuses()) == (before, LEFT_WINS)

    start = hands.middle('[data-voter="1"]')
    hands.drag(start, hands.shifted(start, 3), drop=False)
    expect(right).to_have_attribute("data-status", "necessary")
    page.mouse.move(*hands.shifted(start, 1.5))
    expect(right).to_have_attribute("data-status", "possible")
    page.mouse.up()
    assert hands.statuses() == OPEN
    hands.press("Undo")
    assert hands.setup() == before
    expect(page.get_by_role("button", name="Undo")).to_be_disabled()


def test_hidden_answers_travel_in_the_link_and_no_page_tells_them(visit):
    teacher = Hands(visit("/?sample=vacation"))
    teacher.changing_address(lambda: teacher.press("Hide answers"))
    hands = Hands(visit("/?" + teacher.page.evaluate("location.search")[1:]))
    page = hands.page

    hands.shift("[data-candidate=Iceland]", 1)
    page.locator("[data-candidate=Iceland]").click()
    hands.changing_address(lambda: hands.choose("Election", "France"))
    settle(page)
    expect(page.locator("[data-candidate]:not([data-status=hidden])")).to_have_count(0)
    expect(page.locator("[data-word], [data-centre], [data-point], [data-reason]")).to_have_count(0)
    expect(page.locator(".pw-panel")).not_to_contain_text("Five parties")
    hands.open_menu("Save")
    expect(page.get_by_role("button", name="Result as JSON")).to_be_disabled()

    page = visit("/compare?" + page.evaluate("location.search")[1:])
    expect(page.get_by_text("The answers are hidden")).to_be_visible()
    expect(page.get_by_text("Greens")).to_have_count(0)
    page.get_by_role("button", name="Reveal the answers").click()
    expect(page.get_by_text("Greens").first).to_be_visible()

    teacher.changing_address(lambda: teacher.press("Reveal answers"))
    assert teacher.statuses() == ["possible"] * 3


def test_on_a_phone_a_swipe_scrolls_and_a_long_press_draws(visit):
    hands = Hands(visit(link(small(2)), width=390, height=700, touch=True))
    page, before = hands.page, hands.setup()
    main = page.locator(".stMain")
    for x, y in (hands.pixel(6, 7), hands.middle('[data-voter="0"]')):
        # The page glides on after the finger lifts, and would pass for a scroll by the next gesture.
        main.evaluate("main => { window.restsAt = 0; main.onscrollend = () => (window.restsAt = main.scrollTop); }")
        hands.swipe(((x, y), (x + 5, y - 120)))
        page.wait_for_function("window.restsAt > 40")
        assert hands.setup() == before
        main.evaluate("main => main.scrollTo(0, 0)")

    x, y = hands.middle(LEFT)
    hands.swipe(((x, y), (x, y - 60)))
    assert hands.positions()["Left"][1] > 6
    assert main.evaluate("main => main.scrollTop") == 0
    hands.swipe((hands.pixel(6, 7),) * 2, rest=True)
    assert float(hands.boxes()[3][0][0]) == pytest.approx(6, abs=0.1)
