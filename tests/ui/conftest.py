"""One server and a few tabs for all browser tests of a process. Each visit is a new visitor."""

import pytest
from playwright.sync_api import expect

from tests.ui.driving import PATIENCE, Tabs, serve, settle

expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="session")
def server():
    """It forgets a session as soon as its connection ends, where a real one waits two minutes."""
    with serve("--server.disconnectedSessionTTL=0") as running:
        yield running


@pytest.fixture(scope="session")
def tabs(browser, server):
    return Tabs(browser, server)


@pytest.fixture
def visit(tabs, server):
    """Opens a path of the app. The test then fails on any error in a script or the server, or any outside request."""
    pages, faults = [], []
    logged = len(server.log.read_text())

    def check_request(request):
        if not request.url.startswith(("http://127.0.0.1:", "data:", "blob:")):
            faults.append(f"The page asked for {request.url}")

    def note_error(error):
        faults.append(error.stack or error.message)

    def open_page(path="/", *, on=server, **options):
        page = tabs.take(**options)
        pages.append(page)
        page.on("pageerror", note_error)
        page.on("request", check_request)
        page.goto(on.url + path)
        settle(page)
        return page

    yield open_page
    for page in pages:
        faults += page.get_by_test_id("stException").all_inner_texts()
        page.remove_listener("pageerror", note_error)
        page.remove_listener("request", check_request)
        tabs.give_back(page)
    if "Traceback" in (log := server.log.read_text()[logged:]):
        faults.append(log)
    assert not faults
