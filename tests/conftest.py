import json
import logging
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from trawlplan.cli import main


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


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(Path("out.json").read_text(encoding="utf-8"))


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command in an empty folder. A fault of the program's own raises."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TRAWLPLAN_DEBUG", "1")
    return lambda *words: Ran(main([str(word) for word in words]), *capsys.readouterr())
