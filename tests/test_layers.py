"""Imports run one way, between folders and between files.

Those inside functions and for type checking count too, and so do calls of ``import_module``.
"""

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
LOWEST_FIRST = {
    "solvers": [
        "runtime",
        "years",
        "encoding",
        "dp",
        "milp",
        "search",
        "explain",
        "method",
        "answers",
        "open_model.py",
        "solve.py",
    ],
    "data": ["faults.py", "formats", "tables", "schema", "reading", "writing"],
}
JUPYTER_HOOK = ROOT / "model" / "result.py", ROOT / "reports" / "__init__.py"
"""The one exception: Jupyter asks a result to draw itself."""


def file_of(module):
    return next((path for path in (module.with_suffix(".py"), module / "__init__.py") if path.exists()), None)


def module_named(name, importer):
    """Give the path, without a suffix, of one of the project's modules, or None for a library's."""
    level = len(name) - len(name.lstrip("."))
    if level:
        return importer.parents[level - 1].joinpath(*name[level:].split("."))
    package, *inside = name.split(".")
    return ROOT.joinpath(*inside) if package == "trawlplan" else None


def names_imported_by(path):
    """Give each module's name, with a name that is taken from it and may be a module too."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield from (("." * node.level + (node.module or ""), alias.name) for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from ((alias.name, "__init__") for alias in node.names)
        elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith(("import_module", "__import__")):
            assert isinstance(node.args[0], ast.Constant), f"{path} imports a module whose name cannot be read"
            yield node.args[0].value, "__init__"


def imported_by(path):
    for module_name, name in names_imported_by(path):
        module = module_named(module_name, path)
        if module:
            yield file_of(module / name) or file_of(module)


def imports_in(folder):
    return {(path, imported) for path in folder.rglob("*.py") for imported in imported_by(path)}


def circle_in(folder):
    sorter = TopologicalSorter()
    for path, imported in imports_in(folder):
        sorter.add(path, imported)
    try:
        sorter.prepare()
    except CycleError as error:
        return {path.relative_to(folder).as_posix() for path in error.args[1]}
    return None


def used_by(folder):
    return {imported.relative_to(ROOT) for _path, imported in imports_in(ROOT / folder) - {JUPYTER_HOOK}}


def upward_in(folder, lowest_first):
    def height(path):
        return [*lowest_first, "__init__.py"].index(path.relative_to(folder).parts[0])

    inside = [(path, imported) for path, imported in imports_in(folder) if imported.is_relative_to(folder)]
    return [(path.name, imported.name) for path, imported in inside if height(imported) > height(path)]


@pytest.mark.parametrize("folder", ALLOWED)
def test_a_folder_imports_only_those_below_it(folder):
    assert {path.parts[0] for path in used_by(folder)} - {folder} == ALLOWED[folder]


def test_jupyters_hook_is_seen():
    assert JUPYTER_HOOK in imports_in(ROOT / "model")


@pytest.mark.parametrize("folder", LOWEST_FIRST)
def test_imports_inside_a_folder_run_one_way(folder):
    assert upward_in(ROOT / folder, LOWEST_FIRST[folder]) == []


def test_an_upward_call_of_import_module_is_seen(tmp_path):
    (tmp_path / "low").mkdir()
    (tmp_path / "low" / "clock.py").write_text("import importlib\nimportlib.import_module('..high', __package__)\n")
    (tmp_path / "high.py").write_text("from .low import clock\n")
    assert upward_in(tmp_path, ["low", "high.py"]) == [("clock.py", "high.py")]


@pytest.mark.parametrize("folder", ALLOWED)
def test_no_files_import_each_other_in_a_circle(folder):
    assert circle_in(ROOT / folder) is None


def test_a_circle_through_a_function_and_a_package_is_seen(tmp_path):
    (tmp_path / "page").mkdir()
    (tmp_path / "document.py").write_text("def write():\n    from .page import text\n")
    (tmp_path / "page" / "__init__.py").write_text("from .. import document\n")
    assert circle_in(tmp_path) == {"document.py", "page/__init__.py"}


def test_the_studies_reach_the_solvers_through_one_door():
    assert {path for path in used_by("studies") if path.parts[0] == "solvers"} == {Path("solvers/solve.py")}


def test_the_studies_leave_a_drafts_insides_alone():
    trees = [ast.parse(path.read_text(encoding="utf-8")) for path in (ROOT / "studies").glob("*.py")]
    attributes = {node.attr for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Attribute)}
    assert not attributes & {"encoding", "problem", "grid", "_cores", "_budget", "_encoding"}


def test_the_workbench_uses_only_public_names():
    assert {path.parts[1:] for path in used_by("web") if path.parts[0] != "web"} == {("__init__.py",)}


def test_the_replay_knows_nothing_of_the_formulations():
    assert not {part for path in used_by("model/rules") for part in path.parts} & {"milp", "problem"}
