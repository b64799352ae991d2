"""`reproduce run`, `list` and `lab`, and what a mistyped command is told."""

import json
import os
import re
import subprocess
import sys

import nbformat
import pytest

from reproduce.base.errors import InputError
from reproduce.cli.lab import open_lab
from tests.toy_book import CHECK, CLAIMS, ROOT


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("check tyo", "Did you mean 'toy'?"),
        ("run toy/fal", "Did you mean 'toy/fall'?"),
        ("run toy", "is a chapter"),
        ("run toy/fall -p gg 3", "Did you mean 'g'?"),
        ("run toy/fall -p g -3", "Parameter g must be a number above 0, not -3."),
        ("run toy/fall -p g nan", "Parameter g must be"),
        ("run toy/fall -p g __import__('os')", "Parameter g must be"),
        ("run toy/fall -p g", "a name and a value"),
        ("run toy/fall -p g 2 -p g 3", "given twice"),
    ],
)
def test_bad_input_exits_2_with_one_message(toy, arguments, message):
    result = toy.run(*arguments.split())
    assert result.returncode == 2
    assert message in result.stderr
    assert len(result.stderr.splitlines()) == 1


def test_a_rerun_has_its_own_folder_and_sets_the_printed_case_aside(toy):
    toy.fall(CHECK, "print(repr(g))", ("print('only as printed')", "printed-case"))
    result = toy.run("run", "toy/fall", "-p", "g", "2e1")
    assert result.returncode == 0
    assert "not applicable" in result.stdout
    (folder,) = (toy.out / "runs").iterdir()
    view = (folder / "html/index.html").read_text("utf-8")
    assert "20.0" in view
    assert "only as printed" not in view
    assert json.loads((folder / "fall.ipynb").read_bytes())["nbformat"] == 4
    assert not (toy.out / "ledger.json").exists()


def test_values_that_the_science_refuses_are_bad_input(toy):
    toy.fall("if g > 20: raise ValueError('too heavy')", CHECK)
    result = toy.run("run", "toy/fall", "-p", "g", "25")
    assert result.returncode == 2
    assert "g = 25.0: too heavy" in result.stderr


def test_list_shows_defaults_and_units(toy):
    listing = toy.run("list").stdout
    assert "toy/fall" in listing
    assert "g = 10.0" in listing
    assert "gravity, m/s" in listing


def test_redirected_output_keeps_what_the_code_page_of_windows_lacks(toy):
    toy.write("fall", ("g = 10.0  # −5.1 × 10⁻⁴ m", "parameters"))
    listing = toy.run("list", env=os.environ | {"PYTHONIOENCODING": "cp1252"}).stdout
    assert "−5.1 × 10⁻⁴ m" in listing


def test_help_imports_nothing_heavy():
    code = "import sys, reproduce.cli; print({'numpy', 'pydantic'} & set(sys.modules))"
    result = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert result.stdout == "set()\n"


def test_the_lab_updates_untouched_copies_and_keeps_edited_ones(toy, tmp_path, capsys):
    lab = tmp_path / "lab"
    toy.write("other", "answer = None", ("answer = 42", "solution"))
    open_lab(lab, student=False, launch=False)
    assert "42" in (lab / "toy/other.ipynb").read_text("utf-8")
    (lab / "toy/fall.ipynb").write_text("my work")
    for _ in range(2):
        open_lab(lab, student=True, launch=False)
    assert "42" not in (lab / "toy/other.ipynb").read_text("utf-8")
    assert (lab / "toy/fall.ipynb").read_text() == "my work"
    assert "Kept your toy/fall.ipynb" in capsys.readouterr().out


def test_the_lab_says_how_to_install_jupyterlab(toy, tmp_path, monkeypatch):
    monkeypatch.setattr("reproduce.cli.lab.find_spec", lambda name: None)
    with pytest.raises(InputError, match="pip install jupyterlab"):
        open_lab(tmp_path / "lab", student=False, launch=True)


def test_the_lab_lists_its_notebooks_in_reading_order_and_links_each_to_the_next(toy, tmp_path):
    toy.declare(CLAIMS.replace("[notebooks.fall]", "[notebooks.warm-up]\n[notebooks.fall]"))
    toy.write("warm-up")
    open_lab(tmp_path / "lab", student=True, launch=False)
    start = (tmp_path / "lab/START-HERE.ipynb").read_text("utf-8")
    assert re.findall(r"\(toy/(\S+)\.ipynb\)", start) == ["warm-up", "fall", "other"]
    assert "leaves out the worked solutions" in start
    fall = (tmp_path / "lab/toy/fall.ipynb").read_text("utf-8")
    assert re.findall(r"(\w+): \[([\w-]+)\]", fall) == [("Previous", "warm-up"), ("Next", "other")]


def test_a_notebook_that_was_only_opened_does_not_count_as_edited(toy, tmp_path, capsys):
    toy.write("other", "answer = None", ("answer = 42", "solution"))
    open_lab(tmp_path / "lab", student=False, launch=False)
    for name, count in (("other", None), ("fall", 1)):
        saved = nbformat.read(path := tmp_path / f"lab/toy/{name}.ipynb", 4)
        saved.metadata.language_info = {"name": "python"}
        saved.cells[1].execution_count = count
        nbformat.write(saved, path)
    open_lab(tmp_path / "lab", student=True, launch=False)
    assert "answer = 42" not in (tmp_path / "lab/toy/other.ipynb").read_text("utf-8")
    assert re.findall(r"Kept your (\S+);", capsys.readouterr().out) == ["toy/fall.ipynb"]
