"""`reproduce check` fails when it should, says where, and reruns only what is stale."""

import os
import subprocess
import sys

import pytest

from maintenance.plant_faults import check_in, copy_project, load_faults, plant
from tests.toy_book import CHECK, CLAIMS, ROOT


def test_only_a_stale_notebook_is_rerun(toy):
    first = toy.run("check")
    assert (first.returncode, first.stderr) == (0, "")
    assert "2 to run" in first.stdout
    claim = toy.claims()["eq-1"]
    assert (claim["chapter"], claim["printed"], claim["ours"]) == ("toy", 20, 20)
    assert claim["holds"] is True

    assert "0 to run, 2 up to date" in toy.run("check").stdout
    toy.write("other", "print(7 * 6)")
    edited = toy.run("check").stdout
    assert "1 to run" in edited
    assert "toy/other passed" in edited
    assert "1 to run" in toy.run("check", "toy/other", "--force").stdout
    assert "eq-1" in toy.claims()  # checking one notebook does not drop the others' claims


def test_a_failed_claim_is_named_with_its_cell_and_never_cached(toy):
    toy.declare(CLAIMS.replace("printed = 20", "printed = 25"))
    for _ in range(2):
        result = toy.run("check", "toy/fall")
        assert result.returncode == 1
        assert "1 to run" in result.stdout
    for part in ("toy/fall, cell 4", "claim eq-1", "expected 25 m", "found 20 m"):
        assert part in result.stderr
    assert toy.claims()["eq-1"]["holds"] is False


def test_a_notebook_that_raises_hangs_or_dies_is_named_and_the_others_report(toy):
    toy.write("raises", "x = 1", "1 / 0")
    toy.write("dies", "import os; os._exit(3)")
    toy.write("quits", "import sys; sys.exit(0)", "print('never reached')")
    result = toy.run("check")
    assert result.returncode == 1
    assert "toy/raises, cell 3 (1 / 0): ZeroDivisionError" in result.stderr
    assert "toy/dies, cell 2 (import os; os._exit(3)): the kernel died" in result.stderr
    assert "toy/quits, cell 2" in result.stderr
    assert "Traceback" not in result.stderr
    assert toy.claims()["eq-1"]["holds"]

    toy.write("hangs", "x = 1", "while True: pass")
    result = toy.run("check", "toy/hangs", "toy/fall", "--timeout", "15")
    assert result.returncode == 1
    assert "toy/hangs, cell 3 (while True: pass): still running" in result.stderr
    assert "reproduced" in result.stdout


@pytest.mark.parametrize(
    ("checks", "message"),
    [
        ([], "claim eq-1: declared but never checked"),
        ([CHECK, "ledger.check('eq-2', 1)"], "checked but not declared"),
        (["ledger.check('eq-1', float('nan'))"], "NaN"),
        (["ledger.check('eq-1', 0)", CHECK], "checked twice"),
        (["g = 11.0", CHECK], "differs from the defaults"),
    ],
)
def test_a_claim_cannot_slip_through_even_if_the_ledger_is_never_closed(toy, checks, message):
    toy.fall(*checks, close=False)
    result = toy.run("check", "toy/fall")
    assert result.returncode == 1
    assert message in result.stderr


def test_a_figure_claim_needs_its_figure(toy):
    toy.declare(CLAIMS.replace('"number"', '"figure"'))
    assert "shows no figure" in toy.run("check", "toy/fall").stderr


def test_plain_papermill_shows_the_card_and_fails_on_a_false_claim(toy, tmp_path):
    toy.fall("ledger.check('eq-1', 19)")
    command = [sys.executable, "-m", "papermill", toy.chapter / "fall.ipynb", tmp_path / "o.ipynb"]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")
    assert result.returncode == 1
    assert "eq-1: expected 20 m" in result.stderr
    assert "alert-danger" in (tmp_path / "o.ipynb").read_text("utf-8")


def test_the_c_locale_can_print_any_result(toy):
    toy.declare(CLAIMS.replace('unit = "m"', 'unit = "µm²"'))
    bare = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    assert toy.run("check", "toy/fall", env=os.environ | bare).returncode == 0
    assert toy.claims()["eq-1"]["unit"] == "µm²"


def test_one_per_cent_in_pulse_matrices_gets_past_a_warm_cache(tmp_path):
    copy = copy_project(tmp_path)
    (fault,) = load_faults(["bando:1"])
    assert check_in(copy, fault.notebook).returncode == 0
    assert plant(fault, copy) == (True, "library-matrices")


def test_every_listed_fault_can_still_be_planted():
    for fault in load_faults([]):
        sound = (ROOT / fault.file).read_text("utf-8")
        assert fault.planted_in(sound) != sound
        assert (ROOT / "notebooks" / f"{fault.notebook}.ipynb").is_file()
