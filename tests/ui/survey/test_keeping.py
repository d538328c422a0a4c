"""Whatever was chosen on the import page holds, or the page says that it does not."""

import pytest
from playwright.sync_api import expect

from tests.ui.survey.hands import enter, pick, press, shows, upload

pytestmark = pytest.mark.browser

WAVE = b"lr,pA,pB,region,wt\n0,2,7,North,2\n10,3,8,North,1\n5,2,9,South,1\n"
NEXT_WAVE = b"lr,pA,pB,REGION\n0,2,7,NORTH\n10,3,8,SOUTH\n5,2,9,SOUTH\n6,2,9,SOUTH\n"
UNRELATED = b"lr,Ash,Birch,age\n0,2,7,31\n10,3,8,64\n"


def test_choices_outlast_a_reload_the_example_and_a_next_wave_and_stay_with_their_survey(visit):
    page = visit("/survey")
    outcome, chosen = page.locator(".st-key-outcome"), "--weight wt --where region=North --radius 2"
    upload(page, "wave1.csv", WAVE)
    pick(page, "place themselves", "lr", exact=True)
    pick(page, "place the candidates", "pA", "pB")
    pick(page, "Weight", "wt")
    page.get_by_text("Subgroup, exclusions").click()
    pick(page, "Subgroup by", "region")
    pick(page, "Keep in region", "North")
    shows(page, "region=North")
    enter(page, "Approval radius", "2")
    shows(page, chosen)
    page.reload()
    shows(page, chosen)

    press(page, "Try an example")
    shows(page, "Kept 944 of 944")
    expect(outcome).not_to_contain_text("radius")
    press(page, "Back to wave1.csv")
    shows(page, chosen)

    upload(page, "wave2.csv", NEXT_WAVE)
    shows(page, "--where REGION=NORTH --radius 2")
    shows(page, "no match in wave2.csv")
    shows(page, "Weight: 'wt'")

    upload(page, "other.csv", UNRELATED)
    expect(page.get_by_text("Your choices for wave2.csv are set aside")).to_be_visible()
    pick(page, "place themselves", "lr", exact=True)
    pick(page, "place the candidates", "Ash", "Birch")
    shows(page, "Kept 2 of 2")
    expect(outcome).not_to_contain_text("radius")
    upload(page, "wave1.csv", WAVE)
    shows(page, chosen)


def test_margins_and_names_outlast_a_fourth_issue_and_setting_them_issue_by_issue(visit):
    page = visit("/survey")
    upload(page, "poll", b"tax,eu,war,law,party\n1,1,1,1,A\n5,5,5,5,B\n")
    pick(page, "place themselves", "tax", "eu", "war", exact=True)
    expect(page.locator(".st-key-issue-3")).to_be_visible()
    page.get_by_text("Parties' members").click()
    pick(page, "respondent's party", "party")
    pick(page, "Parties", "A (1)", "B (1)")
    shows(page, "--margin 0.5")
    enter(page.locator(".st-key-issue-1"), "Margin", "1")
    shows(page, "--margin 1 --margin 0.5")
    enter(page.locator(".st-key-issue-2"), "Name on the axis", "Europe")
    shows(page, "--issue-name Europe")

    pick(page, "place themselves", "law", exact=True)
    shows(page, "--issue-name Europe --issue-name war --issue-name law --scale 1:5 --margin 1 --margin 0.5")
    page.get_by_text("The same for all 4 issues").click()
    shows(page, "--issue-name Europe --issue-name war --issue-name law --scale 1:5 --margin 1 --party-column")
    enter(page.locator(".st-key-all-issues"), "Margin", "2")
    shows(page, "--margin 2 --party-column")
    page.get_by_text("Issue by issue", exact=True).click()
    enter(page.locator(".st-key-issue-4"), "Margin", "0")
    shows(page, "--issue-name Europe --issue-name war --issue-name law --scale 1:5" + " --margin 2" * 3 + " --margin 0")
