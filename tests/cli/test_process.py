"""What only a real process shows."""

import json
import os
import runpy
import shutil
import signal
import subprocess
import sys
import zipfile
from pathlib import Path

import psutil
import pytest
from samples import CASES, stored

from trawlplan.cli.streams import encoding_for
from trawlplan.data import read_plan
from trawlplan.model import replay

ROOT = Path(__file__).parent.parent.parent
TRAWLPLAN = [sys.executable, "-m", "trawlplan.cli"]


@pytest.mark.parametrize("words", [["--help"], ["validate", str(CASES / "kuril-8")]])
def test_quick_commands_load_no_solver(words):
    ran = subprocess.run([sys.executable, "-X", "importtime", *TRAWLPLAN[1:], *words], capture_output=True, text=True)
    loaded = {line.rpartition("|")[2].strip() for line in ran.stderr.splitlines()}
    assert (ran.returncode, "typer" in loaded) == (0, True)
    assert not loaded & {"pyomo", "highspy", "numba", "pandas"}


@pytest.mark.parametrize(
    ("console", "sent_as"), [("cp866", "cp866"), ("cp1251", "cp1251"), ("cp1252", "utf-8"), ("ascii", "utf-8")]
)
def test_cyrillic_on_a_console_that_is_not_utf_8(tmp_path, console, sent_as):
    shutil.copy(CASES / "kuril-8-typed-ru.xlsx", tmp_path / "флот.xlsx")
    command = [*TRAWLPLAN, "solve", "флот.xlsx", "--method", "dp", "--json", "план.json"]
    ran = subprocess.run(command, cwd=tmp_path, capture_output=True, env=os.environ | {"PYTHONIOENCODING": console})
    assert (ran.returncode, (tmp_path / "план.json").exists()) == (0, True)
    assert "Записано: план.json" in ran.stdout.decode(sent_as)
    assert b"?" not in ran.stdout


def test_on_windows_a_pipe_gets_the_consoles_code_page_and_a_file_utf_8(tmp_path):
    reading, writing = os.pipe()
    with (
        open(reading),
        open(writing, "w", encoding="cp1251") as pipe,
        open(tmp_path / "log", "w", encoding="cp1251") as file,
    ):
        assert [encoding_for(pipe, page) for page in ("cp866", "cp437", "cp65001", None)] == [
            "cp866",
            "utf-8",
            "cp65001",
            "cp1251",
        ]
        assert encoding_for(file, "cp866") == "utf-8"


@pytest.mark.slow
@pytest.mark.parametrize("options", [["--time-limit", "4"], ["--work-limit", "1", "--threads", "1"]])
def test_without_numba_one_line_says_what_to_install_and_the_plan_is_made(options, tmp_path):
    (tmp_path / "numba.py").write_text("raise ImportError('DLL load failed while importing _typeconv')")
    command = [*TRAWLPLAN, "solve", CASES / "kuril-24", *options, "--json", "plan.json"]
    search_path = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    ran = subprocess.run(
        command, cwd=tmp_path, capture_output=True, text=True, env=os.environ | {"PYTHONPATH": search_path}
    )
    assert (ran.returncode, "Traceback" in ran.stderr, ran.stderr.count("Visual C++")) == (0, False, 1)
    plan = json.loads((tmp_path / "plan.json").read_text(encoding="utf-8"))
    least_gain_t = -1e-4 if "--time-limit" in options else 1
    assert plan["catch_t"] >= plan["baseline"]["catch_t"] + least_gain_t


@pytest.mark.parametrize(
    ("output", "words"),
    [
        ("ERROR: No matching distribution found for numpy==2.4.6", "numpy==2.4.6 has no ready-made package for 64-bit"),
        ("WARNING: Retrying ... NewConnectionError\nERROR: No matching distribution found for numpy", "network"),
        ("OSError: No space left on device", "lines above"),
    ],
)
def test_set_up_blames_the_network_only_when_it_failed(output, words):
    why = runpy.run_path(str(ROOT / "run.py"))["why_not_installed"](output)
    assert (words in why, "network" in why) == (True, words == "network")


@pytest.mark.slow
def test_help_in_russian():
    ran = subprocess.run(
        [*TRAWLPLAN, "solve", "--lang", "ru", "--help"], capture_output=True, env=os.environ | {"PYTHONUTF8": "1"}
    )
    assert "Составить план" in ran.stdout.decode()
    top = subprocess.run(
        [*TRAWLPLAN, "--lang", "ru", "--help"], capture_output=True, env=os.environ | {"PYTHONUTF8": "1"}
    )
    for text in (ran.stdout.decode(), top.stdout.decode()):
        assert text.startswith("Вызов:")
        assert not any(word in text for word in ("Usage", "Options", "Commands", "Show", "default", "required"))


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl-C to one child alone")
def test_ctrl_c_keeps_the_best_plan_and_leaves_no_process(tmp_path):
    command = [*TRAWLPLAN, "solve", CASES / "kuril-40", "--time-limit", "500", "--json", "plan.json"]
    with subprocess.Popen(
        command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, start_new_session=True
    ) as process:
        shown = [next(line for line in process.stderr if line.startswith("Best")) for _ in range(2)]
        workers = psutil.Process(process.pid).children()
        os.killpg(process.pid, signal.SIGINT)
        _out, err = process.communicate()
    plan = json.loads((tmp_path / "plan.json").read_text(encoding="utf-8"))
    assert (process.returncode, plan["status"], "Traceback" in err) == (0, "interrupted", False)
    assert plan["catch_t"] >= float(shown[1].split()[1].replace(",", "")) - 0.1
    assert replay(stored("kuril-40"), read_plan(tmp_path / "plan.json", stored("kuril-40"))).valid
    assert workers
    assert not any(worker.is_running() for worker in workers)


def test_a_wheel_holds_every_file_and_no_top_level_package(tmp_path):
    folders = ("cli", "data", "language", "model", "reports", "solvers", "studies", "web")
    for name in folders:
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, tmp_path)
    files = {f"trawlplan/{p.relative_to(tmp_path).as_posix()}" for f in folders for p in (tmp_path / f).rglob("*.*")}
    build = "from setuptools.build_meta import build_wheel; build_wheel('dist')"
    subprocess.run([sys.executable, "-c", build], cwd=tmp_path, check=True, capture_output=True)
    with zipfile.ZipFile(next((tmp_path / "dist").iterdir())) as wheel:
        assert {name for name in wheel.namelist() if ".dist-info" not in name} == files
