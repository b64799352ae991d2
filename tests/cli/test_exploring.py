"""What a reader meets who changes a notebook's parameters, in `reproduce run` and in papermill."""

import json
import subprocess
import sys

import nbformat
import pytest

from maintenance import vary_parameters
from reproduce.ledger.cards import status
from reproduce.runner.catalog import load_chapters, select
from reproduce.runner.folder import OutputFolder
from tests.toy_book import CHECK, CLAIMS

GENERAL = CLAIMS + "general = true\n"
FIGURE = """
from reproduce.figures import panels, show
figure, axes = panels()
axes.plot([0, {height}])
show(figure, "fig-1", caption="The fall.", alt="A line.")
"""


def rerun(toy, must_move="", **values):
    (notebook,) = select(load_chapters(), ["toy/fall"])
    trial = vary_parameters.Trial(notebook, values, must_move)
    return trial, vary_parameters.run(trial, OutputFolder(toy.out))


def papermill(toy, *parameters):
    """Its exit status, and all that the notebook then shows."""
    copy = toy.source / "copy.ipynb"
    command = [sys.executable, "-m", "papermill", "fall.ipynb", copy, *parameters]
    result = subprocess.run(command, cwd=toy.chapter, capture_output=True)
    cells = nbformat.read(copy, 4).cells
    return result.returncode, [output for cell in cells for output in cell.get("outputs", [])]


def test_beyond_its_range_a_run_warns_and_explains_where_it_ends(toy):
    toy.declare(GENERAL + GENERAL[GENERAL.index("[[claim]]") :].replace("eq-1", "eq-2"))
    stop = "if g > 50: ledger.stop('The stone **breaks**.')"
    toy.fall(CHECK, stop, "print('the far side')", CHECK.replace("eq-1", "eq-2"))
    result = toy.run("run", "toy/fall", "-p", "g", "60")
    assert result.returncode == 0
    assert result.stderr.splitlines() == [
        "Warning: g = 60 is outside the range that we tried, 1 to 30. Carrying on."
    ]
    assert "The stone breaks." in result.stdout
    assert "1 not met with your values, 1 not reached" in result.stdout
    assert "failed" not in result.stdout.lower()
    (folder,) = (toy.out / "runs").iterdir()
    view = (folder / "html/index.html").read_text("utf-8")
    assert view.count("outside the range") == view.count("<strong>breaks") == 1
    assert "SystemExit" not in view
    copy = nbformat.read(folder / "fall.ipynb", 4)
    assert (copy.cells[-1].source, copy.cells[-1].outputs) == ("ledger.close()", [])


def test_papermill_ends_in_order_when_an_untried_value_breaks_the_numbers(toy):
    toy.fall("if g > 50: raise RuntimeError('the flight diverged')", CHECK)
    code, outputs = papermill(toy, "-p", "g", "60")
    assert code == 0
    notice, explanation, end = outputs
    assert "outside the range" in notice.data["text/markdown"]
    assert "the flight diverged" in explanation.data["text/markdown"]
    assert len(end.traceback) == 1


def test_papermill_refuses_a_senseless_value_in_one_line(toy):
    code, (refusal,) = papermill(toy, "-y", "g: -3")
    assert (code, refusal.traceback) == (1, ["Parameter g must be a number above 0, not -3."])


def test_papermill_fails_on_a_false_claim_with_the_defaults(toy):
    toy.fall(CHECK.replace("/ 2", "/ 3"))
    code, outputs = papermill(toy)
    assert (code, outputs[-1].ename) == (1, "ClaimError")


@pytest.mark.parametrize(
    ("cell", "g", "fault"),
    [
        ("raise RuntimeError('a bug')", 20.0, "RuntimeError: a bug"),
        ("misspelt", 60.0, "NameError"),
        ("ledger.stop('No.')", 10.0, "stopped with the default parameters"),
    ],
)
def test_a_bug_is_never_passed_off_as_a_result(toy, cell, g, fault):
    toy.declare(GENERAL)
    toy.fall(cell, CHECK)
    _, outcome = rerun(toy, g=g)
    assert [fault in text for text in outcome.faults] == [True]
    assert list(map(status, outcome.records)) == ["not reached"]


def test_a_rerun_is_not_captioned_as_the_paper_and_must_move_its_figure(toy):
    toy.fall(FIGURE.format(height=1), CHECK, "print(g)")
    printed, (trial, changed) = rerun(toy)[1], rerun(toy, "g", g=20.0)
    assert "of the paper" in json.dumps(printed.executed)
    assert "of the paper" not in json.dumps(changed.executed)
    (fault,) = vary_parameters.faults(trial, changed, printed)
    assert "fig-1.png did not change" in fault


def test_the_tool_finds_warnings_missing_numbers_and_early_ends(toy):
    cells = ["from reproduce.page import say", "say(f'It falls {g * float(\"nan\")} m.')"]
    toy.fall(*cells, "import warnings; warnings.warn('overflow')", "ledger.stop('Too heavy.')")
    trial, outcome = rerun(toy, g=30.0)
    early, warning, number = vary_parameters.faults(trial, outcome, outcome)
    assert "Too heavy" in early and "overflow" in warning and "falls nan m" in number


def test_the_tool_tries_both_ends_the_instructive_values_and_the_corners(toy):
    more = "other = 2.0, instructive = [90.0] }\nt = { default = 2, min = 2, max = 4 }"
    toy.declare(CLAIMS.replace("max = 30 }", f"max = 30, {more}"))
    (notebook,) = select(load_chapters(), ["toy/fall"])
    tried = [trial.case.settings for trial in vary_parameters.trials(notebook)]
    assert tried == ["g = 2", "g = 1", "g = 30", "g = 90", "t = 4", "g = 30, t = 4"]


def test_list_as_json_has_null_for_what_a_parameter_lacks(toy):
    more = 'n = { default = 1, min = 0 }\nway = { default = "up", choices = ["up", "down"] }'
    toy.declare(CLAIMS.replace("max = 30 }", f"max = 30 }}\n{more}"))
    parameters = {
        "g": {"default": 10.0, "min": 1.0, "max": 30.0, "choices": None},
        "n": {"default": 1, "min": 0, "max": None, "choices": None},
        "way": {"default": "up", "min": None, "max": None, "choices": ["up", "down"]},
    }
    assert json.loads(toy.run("list", "--json").stdout) == [
        {"name": "toy/fall", "parameters": parameters},
        {"name": "toy/other", "parameters": {}},
    ]
