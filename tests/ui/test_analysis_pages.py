import csv
import re
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from pwcore import Candidate, Voter, read_election
from pwcore.analysis.formats import analysis_csv
from pwcore.analysis.likelihood import chances
from pwcore.analysis.positioning import position_map
from pwcore.analysis.widening import threshold
from pwcore.files.links import Setup, encode_link
from pwcore.samples import sample
from tests.ui.driving import settle

pytestmark = pytest.mark.browser

MARKUP = "<b>x</b> ![](//i)"


def election(key):
    return read_election(sample(key).path)


def drawn(page, key):
    figure = page.locator(f".st-key-{key}")
    expect(figure.locator("[data-ready]")).to_be_visible()
    return figure


def download(page, within, label):
    settle(page)
    with page.expect_download() as started:
        within.get_by_role("button", name=label).click()
    return started.value.path().read_text(encoding="utf-8")


def svg_text(page, figure):
    return " ".join(ElementTree.fromstring(download(page, figure, "Download SVG")).itertext())


def choose(page, label, option):
    page.get_by_role("combobox", name=label).click()
    page.get_by_role("option", name=option, exact=True).click()


def test_a_cell_of_the_comparison_opens_its_verdict_in_the_explorer(visit):
    page = visit("/compare?sample=france2009")
    chart = drawn(page, "compare_chart")
    assert svg_text(page, chart).count("can win") == 11
    rows = list(csv.reader(download(page, page, "Download CSV").splitlines()))
    assert (len(rows), rows[3], rows[19]) == (
        41,
        ["plurality", "Socialist", "possible"],
        ["borda", "Socialist", "impossible"],
    )
    column, row = (chart.get_by_text(label, exact=True).bounding_box() for label in ("borda", "Socialist"))
    page.mouse.click(column["x"] + column["width"] / 2, row["y"] + row["height"] / 2, delay=50)
    expect(page).to_have_url(re.compile(r"\d/\?.*rule=borda"))
    expect(page.locator('[data-candidate="Socialist"]')).to_have_attribute("data-status", "impossible")
    expect(page.get_by_text(re.compile("even at best it trails", re.IGNORECASE))).to_be_visible()


def test_chances_stand_beside_the_verdicts_and_follow_the_swing(visit):
    page = visit("/chances?sample=france2009")
    chart = drawn(page, "chances_chart")
    expect(chart.get_by_text("can win, never sampled")).to_have_count(4)
    expect(page.get_by_text("more certain than they are")).to_be_visible()
    page.get_by_text("Swing: all voters").click()
    expected = chances(election("france2009"), swing=True)
    expect(chart).to_contain_text(f"{expected['Greens'].chance:.1%}")
    assert f"{expected['Greens'].chance:.1%}" in svg_text(page, chart)
    assert download(page, page, "Download CSV") == analysis_csv(expected)
    choose(page, "Rule", "borda")
    expect(chart.get_by_text("cannot win")).to_have_count(6)
    expect(page).to_have_url(re.compile("rule=borda"))


def test_the_slider_widens_the_boxes_past_a_threshold(visit):
    page = visit("/threshold?sample=anes1968")
    chart, canvas = drawn(page, "threshold_chart"), drawn(page, "threshold_canvas")
    expected, wallace = threshold(election("anes1968")), canvas.locator('[data-candidate="Wallace"]')
    assert f"can win from {float(expected['Wallace'].possible_at)}" in svg_text(page, chart)
    assert download(page, page, "Download CSV") == analysis_csv(expected)
    expect(wallace).to_have_attribute("data-status", "impossible")
    before = canvas.locator("[data-voter]").first.bounding_box()["height"]
    page.get_by_role("slider").press("End")
    expect(wallace).to_have_attribute("data-status", "possible")
    expect(chart).to_contain_text("3 can win")
    assert canvas.locator("[data-voter]").first.bounding_box()["height"] > 1.5 * before


@pytest.mark.parametrize(("key", "name", "grid"), [("anes1996", "Dole", 81), ("anes1968", "Wallace", 21)])
def test_the_map_lies_under_the_canvas(visit, key, name, grid):
    page = visit(f"/where_to_stand?sample={key}")
    choose(page, "Grid", str(grid))
    choose(page, "Candidate", name)
    expected = position_map(election(key), name, grid=grid)
    statuses = [point.status for point in expected.points]
    expect(page.get_by_text(f"can win at {statuses.count('possible')} of the points")).to_be_visible()
    expect(page.get_by_text(re.compile(f"a grid of {grid} .*exact verdicts"))).to_be_visible()
    assert download(page, page, "Download CSV") == analysis_csv(expected)
    canvas = drawn(page, "map_canvas")
    expect(canvas.locator(".scatterlayer .js-fill")).to_have_count(len(set(statuses)))
    assert download(page, canvas, "Download SVG").count("js-fill") == len(set(statuses))


@pytest.mark.parametrize("path", ["compare", "chances", "threshold"])
def test_a_name_with_markup_stays_text(visit, path):
    setup = Setup((Candidate(MARKUP, 2), Candidate("B", 8)), (Voter([(5, 9)]),), ("x",), "plurality")
    page = visit(f"/{path}?e={encode_link(setup)}")
    expect(drawn(page, f"{path}_chart")).to_contain_text(MARKUP)
    expect(page.get_by_test_id("stMain").locator("img")).to_have_count(0)
