"""One server for all browser tests of a process. Each visit is a new visitor."""

import pytest
from playwright.sync_api import expect

from tests.ui.driving import PATIENCE, new_page, serve, settle

expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="session")
def server():
    with serve() as running:
        yield running


@pytest.fixture
def visit(browser, server):
    """Opens a path of the app. The test then fails on any error in a script or the server, or any outside request."""
    pages, faults = [], []
    logged = len(server.log.read_text())

    def check_request(request):
        if not request.url.startswith(("http://127.0.0.1:", "data:", "blob:")):
            faults.append(f"The page asked for {request.url}")

    def open_page(path="/", *, on=server, **options):
        page = new_page(browser, **options)
        pages.append(page)
        page.on("pageerror", lambda error: faults.append(error.stack or error.message))
        page.on("request", check_request)
        page.goto(on.url + path)
        settle(page)
        return page

    yield open_page
    for page in pages:
        faults += page.get_by_test_id("stException").all_inner_texts()
        page.context.close()
    if "Traceback" in (log := server.log.read_text()[logged:]):
        faults.append(log)
    assert not faults
