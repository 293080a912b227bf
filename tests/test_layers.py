"""Imports run one way, between folders and between files. Those inside functions and for type checking count too."""

import ast
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
ALLOWED = {
    "language": set(),
    "model": {"language"},
    "data": {"language", "model"},
    "solvers": {"language", "model"},
    "studies": {"language", "model", "data", "solvers"},
    "reports": {"language", "model", "data"},
    "web": {"language", "model", "data", "solvers", "studies", "reports"},
    "cli": {"language", "model", "data", "solvers", "studies", "reports", "web"},
}


def file_of(module):
    return next((path for path in (module.with_suffix(".py"), module / "__init__.py") if path.exists()), None)


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            module = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            yield from (file_of(module / alias.name) or file_of(module) for alias in node.names)


def imports_in(folder):
    return {path: set(imported_by(path)) for path in folder.rglob("*.py")}


def circle_in(folder):
    try:
        TopologicalSorter(imports_in(folder)).prepare()
    except CycleError as error:
        return {path.relative_to(folder).as_posix() for path in error.args[1]}
    return None


@pytest.mark.parametrize("folder", ALLOWED)
def test_a_folder_imports_only_those_below_it(folder):
    used = {path.relative_to(ROOT).parts[0] for own in imports_in(ROOT / folder).values() for path in own}
    assert used - {folder} == ALLOWED[folder]


@pytest.mark.parametrize("folder", ALLOWED)
def test_no_files_import_each_other_in_a_circle(folder):
    assert circle_in(ROOT / folder) is None


def test_a_circle_through_a_function_and_a_package_is_seen(tmp_path):
    (tmp_path / "page").mkdir()
    (tmp_path / "document.py").write_text("def write():\n    from .page import text\n")
    (tmp_path / "page" / "__init__.py").write_text("from .. import document\n")
    assert circle_in(tmp_path) == {"document.py", "page/__init__.py"}


def test_the_workbench_uses_only_public_names():
    used = {path.relative_to(ROOT) for own in imports_in(ROOT / "web").values() for path in own}
    assert {path.parts[1:] for path in used if path.parts[0] != "web"} == {("__init__.py",)}


def test_the_replay_knows_nothing_of_the_formulations():
    used = {part for own in imports_in(ROOT / "model" / "rules").values() for path in own for part in path.parts}
    assert not used & {"milp", "problem"}
