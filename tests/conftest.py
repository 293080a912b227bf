import logging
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
