"""Rules for the committed notebooks and packaging files."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from itertools import product

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

from maintenance.wheels import PYTHONS
from reproduce.base.imports import dependencies, imported_modules
from reproduce.publish.running import NOTEBOOK_NEEDS
from reproduce.runner.catalog import load_chapters, select, tags
from reproduce.runner.contents import entries, manual_pages, read_yaml
from tests.toy_book import ROOT

NOTEBOOKS = select(load_chapters())
CODE = [c["source"] for n in NOTEBOOKS for c in n.cells if c["cell_type"] == "code"]
each_notebook = pytest.mark.parametrize("notebook", NOTEBOOKS, ids=lambda notebook: notebook.name)


@each_notebook
def test_a_notebook_is_stored_without_outputs_and_reads_well_in_jupyterlab(notebook):
    for cell in notebook.cells:
        assert not cell.get("outputs")
        if cell["cell_type"] == "markdown":
            assert not re.search(r"\{[a-z:]+\}`|^(```|:::)\{|\\label\b", cell["source"], re.M)


@each_notebook
def test_the_parameters_cell_is_the_declared_one(notebook):
    code = "\n".join(cell["source"] for cell in notebook.cells if "parameters" in tags(cell))
    values = {line.targets[0].id: ast.literal_eval(line.value) for line in ast.parse(code).body}
    assert values == {name: parameter.default for name, parameter in notebook.parameters.items()}
    assert set(notebook.parameter_notes) == set(values)
    for name, parameter in notebook.parameters.items():
        assert parameter.other not in (None, parameter.default)
        assert notebook.parameter_notes[name].endswith(f" ({parameter.range})")
    assert max(map(len, code.split("\n"))) <= 88  # or the range is cut off on the page


@each_notebook
def test_prose_that_a_rerun_leaves_out_names_its_case_for_jupyterlab(notebook):
    for cell in (cell for cell in notebook.cells if "printed-case" in tags(cell)):
        assert "default" in re.split(r"\.\s", cell["source"])[0]


@each_notebook
def test_a_notebook_with_claims_closes_its_ledger(notebook):
    assert not notebook.claims or notebook.cells[-1]["source"] == "ledger.close()"


def test_exercises_are_numbered_through_the_book_graded_and_solved():
    numbers = []
    for notebook in NOTEBOOKS:
        text = "\n".join(cell["source"] for cell in notebook.cells)
        solutions = "\n".join(c["source"] for c in notebook.cells if "solution" in tags(c))
        for number, title in re.findall(r"^#+ Exercise (\d+)(.*)", text, re.M):
            assert title.endswith("★")
            assert re.search(rf"\.check\(\s*{number},", text)
            assert re.search(rf"\.verify\(\s*{number},", solutions)
            numbers.append(int(number))
    assert numbers == list(range(1, len(numbers) + 1))
    assert len(numbers) >= 40


def test_every_dependency_is_pinned_within_its_range():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    pins = list(map(Requirement, lines))
    extras = [line for lines in project["optional-dependencies"].values() for line in lines]
    systems = [("linux", "x86_64"), ("win32", "AMD64"), ("darwin", "arm64"), ("darwin", "x86_64")]
    for (system, machine), python in product(systems, PYTHONS):
        place = {"sys_platform": system, "platform_machine": machine}
        place |= {"python_version": python, "python_full_version": f"{python}.7"}
        here = [pin for pin in pins if not pin.marker or pin.marker.evaluate(place)]
        versions = {pin.name: next(iter(pin.specifier)).version for pin in here}
        for wanted in map(Requirement, project["dependencies"] + extras):
            applies = not wanted.marker or wanted.marker.evaluate(place)
            if applies and wanted.name != project["name"]:
                version = versions[canonicalize_name(wanted.name)]
                assert wanted.specifier.contains(version, prereleases=True)


def test_the_conda_environment_lists_what_pyproject_does():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    environment = yaml.safe_load((ROOT / "environment.yml").read_text("utf-8"))
    python, *conda, pip, from_pypi = environment["dependencies"]
    *rest, itself = from_pypi["pip"]

    def described(lines):
        """Without the limits for single platforms, for which conda-forge has its own builds."""
        requirements = (each for each in map(Requirement, lines) if not each.marker)
        return {canonicalize_name(each.name): each.specifier for each in requirements}

    wanted = project["dependencies"] + project["optional-dependencies"]["lab"]
    assert described(conda + rest) == described(wanted)
    assert python.removeprefix("python=") in SpecifierSet(project["requires-python"])
    assert (pip, itself) == ("pip", "--editable .")
    assert environment["channels"] == ["conda-forge", "nodefaults"]
    card = {"jupyter-book", "numpy", "scipy", "matplotlib", "sympy", "papermill"}
    assert card <= described(conda).keys()


def test_the_contents_list_every_page_in_reading_order():
    listed = list(entries(read_yaml("_toc.yml")))
    notebooks = [f"notebooks/{notebook.name}" for notebook in NOTEBOOKS]
    assert [page for page in listed if page.startswith("notebooks/")] == notebooks
    prose = {f"book/{path.stem}" for path in ROOT.glob("book/*.md")} - {"book/intro"}
    assert {page for page in listed if page.startswith("book/")} == prose


def test_the_book_holds_each_page_of_the_manual_that_it_names():
    texts = [notebook.text for notebook in NOTEBOOKS]
    texts += [path.read_text("utf-8") for path in ROOT.glob("book/*.md")]
    named = set(re.findall(r"docs/([\w-]+\.md)", " ".join(texts)))
    assert "scenarios.md" in named
    assert named <= manual_pages().keys()


def undeclared(codes, requirements):
    """The modules that `codes` import and that none of the `requirements` provides."""
    declared = {canonicalize_name(Requirement(line).name) for line in requirements}
    nodes = [node for code in codes for node in ast.walk(ast.parse(code))]
    modules = [n.module for n in nodes if isinstance(n, ast.ImportFrom)]
    modules += [alias.name for n in nodes if isinstance(n, ast.Import) for alias in n.names]
    tops = {module.partition(".")[0] for module in modules}
    tops -= {*sys.stdlib_module_names, "reproduce", "maintenance", "tests"}
    providers = packages_distributions()
    return {top for top in tops if not declared & set(map(canonicalize_name, providers[top]))}


def test_every_imported_distribution_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = project["optional-dependencies"]

    def sources(folder):
        return [path.read_text("utf-8") for path in (ROOT / folder).rglob("*.py")]

    needed = project["dependencies"] + extras["dask"]
    assert not undeclared(CODE + sources("reproduce"), needed)
    assert not undeclared(sources("tests") + sources("maintenance"), needed + extras["dev"])


def test_the_line_for_colab_installs_all_that_a_notebook_imports():
    files = dependencies(set().union(*map(imported_modules, CODE)))
    package = [path.read_text("utf-8") for path in files if path.suffix == ".py"]
    brought_along = ["ipython", "numpy", "cycler"]  # by the kernel, scipy and matplotlib
    assert not undeclared(CODE + package, [*NOTEBOOK_NEEDS, *brought_along])
