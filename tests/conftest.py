import logging
import shutil
import subprocess
import sys

import pytest


@pytest.fixture(scope="session")
def compiled_search():
    subprocess.run([sys.executable, "-m", "trawlplan.solvers.search"], check=True)


@pytest.fixture(autouse=True)
def no_step_fails(caplog):
    """A solve goes on without a step that fails, so only its log would tell."""
    yield
    assert [record.getMessage() for record in caplog.get_records("call") if record.levelno >= logging.ERROR] == []


QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]


@pytest.fixture(scope="session")
def browser():
    chromium = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome", "chrome"])), None)
    if not chromium:
        pytest.skip("no Chromium on PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        yield browser
        browser.close()
