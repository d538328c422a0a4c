"""What a hand does without meaning to, and what a small screen leaves out."""

import pytest
from playwright.sync_api import expect

from tests.ui.driving import settle
from tests.ui.explorer.hands import Hands, link, small

pytestmark = pytest.mark.browser


def test_a_new_voter_covers_no_name_and_snapped_keys_reach_round_numbers(visit):
    hands = Hands(visit(link(small(2, candidates=[], voters=[]))))
    for button in ("Add candidate", "Add candidate", "Add voter"):
        hands.press(button)
    settle(hands.page)
    box = hands.canvas.locator("[data-voter]").bounding_box()
    for name in "AB":
        label = hands.canvas.locator(f"[data-label={name}]").bounding_box()
        gaps = [
            abs(box[at] + box[size] / 2 - label[at] - label[size] / 2) - (box[size] + label[size]) / 2
            for at, size in (("x", "width"), ("y", "height"))
        ]
        assert max(gaps) > 0

    hands.tab("Table")
    hands.type("Candidate 1: x", "2,13")
    hands.type("Candidate 1: y", "2,13")
    settle(hands.page)
    hands.press("Snap to round numbers")
    for key in ("ArrowRight", "ArrowDown"):
        hands.page.locator("[data-candidate=A]").press(key)
    assert hands.positions()["A"] == (2.5, 2)


def test_on_a_phone_the_counts_are_drawn_and_a_swipe_over_a_party_moves_nothing(visit):
    hands = Hands(visit("/?sample=france2009", width=390, height=844, touch=True))
    before = hands.setup()
    expect(hands.canvas.locator("[data-box-labels] text")).to_have_count(len(before.voters))
    for part in ("data-label", "data-candidate"):
        x, y = hands.middle(f"[{part}=Greens]")
        hands.swipe([(x, y), (x + 12, y + 60)])
        assert hands.setup() == before

    hands.press("Try it yourself")
    settle(hands.page)
    hands.canvas.scroll_into_view_if_needed()
    hands.shift("[data-candidate=Greens]", 2)
    for key in ("ArrowRight", "Delete"):
        hands.page.locator("[data-candidate=Greens]").press(key)
    assert hands.setup() == before
    expect(hands.page.get_by_role("alert")).to_have_count(0)
