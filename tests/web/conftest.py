import pytest
from served import Served


@pytest.fixture
def serve(tmp_path, compiled_search):
    """Starts workbenches that share one home. A traceback from any of them fails the test."""
    started = []

    def start(*words):
        started.append(Served(tmp_path / "home", *words))
        return started[-1]

    yield start
    for server in started:
        server.kill()
        server.errors.close()
    assert "Traceback" not in (tmp_path / "errors.txt").read_text(encoding="utf-8")
