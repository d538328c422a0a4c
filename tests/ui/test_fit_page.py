import pytest
from playwright.sync_api import expect

from tests.ui.driving import settle
from tests.ui.widgets import download, drawn, enter

pytestmark = pytest.mark.browser


def status_of(page, name):
    return expect(page.locator(f'[data-candidate="{name}"]'))


def test_a_model_that_misses_is_mended_with_one_click_and_undo_returns(visit):
    page = visit("/fit?sample=anes1996")
    expect(drawn(page, "fit_chart")).to_contain_text("outside 28.2 to 55.3%")
    expect(page.get_by_text("0 of 2 reported shares lie in the model's range.")).to_be_visible()
    expect(drawn(page, "fit_calibrated")).to_contain_text("must win")
    expect(page.get_by_text("by construction: that is no evidence")).to_be_visible()
    assert "58.4" in download(page, page, "LaTeX")

    page.locator(".st-key-take_calibrated button").dblclick()
    status_of(page, "Clinton").to_have_attribute("data-status", "necessary")
    settle(page)
    page.get_by_role("button", name="Undo").click()
    status_of(page, "Clinton").to_have_attribute("data-status", "possible")


def test_typed_shares_stand_in_for_votes_and_outlast_a_reload(visit):
    page = visit("/fit?sample=valence")
    enter(page, "Incumbent", "much")
    expect(page.get_by_text("The share of Incumbent")).to_be_visible()
    enter(page, "Incumbent", "55,5%")
    expect(page.get_by_text("Still to fill in, with 0 if need be: Challenger.")).to_be_visible()
    enter(page, "Challenger", "44.5")
    expect(drawn(page, "fit_chart")).to_contain_text("55.5%")
    settle(page)
    page.reload()
    expect(drawn(page, "fit_chart")).to_contain_text("55.5%")
    expect(page.get_by_role("button", name="Open in the explorer")).to_have_count(2)
