import os

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.harness import Visitor, launch, serve
from tests.shared_data import DATA


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        chromium = launch(playwright)
        if chromium is None:
            message = "THE BROWSER TESTS DID NOT RUN: there is no Chromium on PATH, and none could be installed"
            pytest.fail(message) if os.environ.get("CI") else pytest.skip(message)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    log = tmp_path_factory.mktemp("server") / "log"
    with serve(log, NETBUILD_DATA=str(DATA / "snap")) as (address, _):
        yield address, log


@pytest.fixture
def new_visitor(browser, server):
    """Every test also checks that the console and the server's log stay clean."""
    (address, log), visitors = server, []
    logged = len(log.read_text())

    def arrive(address=address, **options):
        visitors.append(Visitor(browser, address, **options))
        return visitors[-1]

    yield arrive
    for visitor in visitors:
        visitor.context.close()
    assert [problem for visitor in visitors for problem in visitor.problems] == []
    news = log.read_text()[logged:]
    assert "Traceback" not in news and "eprecat" not in news, news


@pytest.fixture
def visitor(new_visitor):
    return new_visitor()
