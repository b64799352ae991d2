"""A reader's copy of a released notebook keeps running, whatever has become of its claims."""

import json
import shutil
from pathlib import Path

import pytest

from maintenance import old_notebooks
from maintenance.releases import RELEASES, in_history
from reproduce.base.tomlfile import read_toml
from reproduce.ledger import ClaimError, Ledger
from reproduce.ledger.claims import Claims
from reproduce.ledger.editions import digests
from tests.toy_book import CLAIMS

STORED_LAB = Path(__file__).with_name("e11dfa3") / "lab"
each_place = pytest.mark.parametrize("alone", [False, True], ids=["in its lab", "alone"])


@each_place
def test_a_stored_notebook_runs_to_its_end(alone):
    assert old_notebooks.run(STORED_LAB / "wang/theorem.ipynb", alone) == ""


@pytest.mark.parametrize("commit", RELEASES)
def test_notebooks_from_git_history_run_to_their_end(commit, tmp_path):
    if not in_history(commit):
        pytest.skip(f"git history lacks {commit}")
    lab = old_notebooks.old_lab(commit, tmp_path)
    for name, alone in (("bando/pulses", True), ("grotli/derive", True), ("flyoff/rules", False)):
        assert old_notebooks.run(lab / f"{name}.ipynb", alone) == "", name


SECOND = CLAIMS[CLAIMS.index("[[claim]]") :].replace("eq-1", "eq-2")
RETIRED = CLAIMS
REVISED = CLAIMS + SECOND.replace("printed = 20", "printed = 30")
RENAMED = CLAIMS.replace("30 }", "30 }\nadded = { default = 1 }") + SECOND.replace("-2", "-3")


@pytest.fixture
def old_copy(toy, tmp_path, monkeypatch):
    """Edition 1 of the toy book had two claims. Run its notebook beside a later book."""
    toy.declare(CLAIMS + SECOND)
    lab = shutil.copytree(toy.chapter, tmp_path / "lab/toy")
    then = digests(read_toml(lab / "claims.toml", Claims).of("fall"))
    (tmp_path / "1.json").write_text(json.dumps({"toy/fall": then}))
    monkeypatch.setattr("reproduce.ledger.editions.edition_file", lambda n: tmp_path / f"{n}.json")

    def run(book, alone, drops=(20, 20), **edition):
        toy.declare(book)
        monkeypatch.chdir(tmp_path if alone else lab)
        ledger = Ledger("toy/fall", {"g": 10.0}, **edition)
        ledger.check("eq-1", drops[0])
        with ledger.table():
            ledger.check("eq-2", drops[1])
        ledger.close()

    return run


def notices(displayed):
    return [text for bundle, _ in displayed if "earlier edition" in (text := bundle["text/plain"])]


@each_place
@pytest.mark.parametrize("book", [RETIRED, REVISED, RENAMED], ids=["retired", "revised", "renamed"])
def test_an_old_copy_gets_one_line_of_notice(old_copy, displayed, book, alone):
    old_copy(book, alone, drops=(20, 99))
    (notice,) = notices(displayed)
    assert "1 of its 2 claims" in notice
    assert "\n" not in notice
    shown = [claim["id"] for _, notes in displayed for claim in notes.get("claims", [])]
    assert shown == (["eq-1"] if alone else ["eq-1", "eq-2"])


@each_place
def test_a_reworded_claim_needs_no_notice(old_copy, displayed, alone):
    old_copy(CLAIMS + SECOND.replace("A stone", "A pebble"), alone)
    assert not notices(displayed)


@each_place
def test_an_old_copy_is_still_held_to_the_claims_that_stand(old_copy, displayed, alone):
    with pytest.raises(ClaimError, match="eq-1"):
        old_copy(RETIRED, alone, drops=(99, 20))


@pytest.mark.parametrize("book", [RETIRED, REVISED])
def test_a_notebook_of_this_edition_is_spared_nothing(old_copy, displayed, book):
    with pytest.raises(ClaimError, match="eq-2"):
        old_copy(book, alone=True, edition=2)


def test_the_build_spares_nothing_even_in_an_old_copy(toy):
    shutil.rmtree(toy.chapter)
    toy.chapter = toy.source / "notebooks/wang"
    toy.chapter.mkdir()
    toy.declare('title = "Wang"\n[notebooks.theorem]\n')
    opening = "from reproduce.ledger import Ledger\nledger = Ledger('wang/theorem', globals())"
    toy.write("theorem", opening, "ledger.check('thm-1', 0)")
    result = toy.run("check")
    assert result.returncode == 1
    assert "not declared" in result.stderr
