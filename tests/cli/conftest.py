import json
from pathlib import Path
from typing import NamedTuple

import pytest

from trawlplan.cli import main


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
