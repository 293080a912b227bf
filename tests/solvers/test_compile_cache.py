"""The cache of compiled code must not outlive a change to any file that went into it."""

import shutil
from importlib import import_module
from inspect import getsourcefile, isfunction, ismodule
from pathlib import Path

import pytest

from trawlplan.solvers.runtime import compiler

ROOT = Path(compiler.__file__).parents[2]


@pytest.fixture
def sources(tmp_path):
    for folder in ("model", "solvers"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__"))
    return tmp_path


@pytest.mark.parametrize("folder", ["model/calendar", "model/problem", "solvers/years", "solvers/search"])
def test_editing_or_adding_any_file_of_a_compiled_folder_changes_the_checksum(sources, folder):
    checksums = [compiler.source_checksum(sources)]
    for path in [*(sources / folder).glob("*.py"), sources / folder / "added.py"]:
        with path.open("a") as file:
            file.write("EDITED = True\n")
        checksums.append(compiler.source_checksum(sources))
    assert len(set(checksums)) == len(checksums) > 3


def test_other_files_and_the_place_of_the_sources_leave_the_checksum_alone(sources):
    (sources / "solvers/solve.py").write_text("")
    (sources / "solvers/search/kernel.nbi").write_text("cached")
    (sources / "solvers/search/.#kernel.py").write_text("locked")
    assert compiler.source_checksum(sources) == compiler.source_checksum(ROOT)


def functions_reached_from(function, reached):
    """Follow the global names in a function's code, and the attributes of the modules among them."""
    function = getattr(function, "py_func", function)
    if isfunction(function) and function.__module__.startswith("trawlplan.") and function not in reached:
        reached.add(function)
        names = function.__code__.co_names
        for value in map(function.__globals__.get, names):
            for callee in map(vars(value).get, names) if ismodule(value) else [value]:
                functions_reached_from(callee, reached)
    return reached


@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("search.move_loops", "try_stint_moves"),
        ("search.move_loops", "try_voyage_moves"),
        ("years.compiled", "best_path"),
    ],
)
def test_an_entry_point_is_cached_under_the_checksum_and_calls_only_code_that_it_covers(module, name):
    entry_point = getattr(import_module(f"trawlplan.solvers.{module}"), name)
    assert f"{compiler.source_checksum(ROOT):08x}" in entry_point._cache._cache_file._index_name
    reached = functions_reached_from(entry_point, set())
    folders = {Path(getsourcefile(function)).parent.relative_to(ROOT).as_posix() for function in reached}
    assert len(reached) > 5
    assert folders <= set(compiler.COMPILED_FOLDERS)
