"""Files in format 1, as commit e11dfa3 wrote them, and the results that it gave for them."""

import csv
import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from reproduce.base.tomlfile import read_toml
from reproduce.cli.fly import fly_scenario
from reproduce.cli.lab import open_lab
from reproduce.cli.relative import show_relative
from reproduce.ledger.claims import Claims
from reproduce.ledger.record import Record
from tests.release.stored_flight import stored_flight
from tests.toy_book import ROOT

STORED = Path(__file__).with_name("e11dfa3")


def stored(name):
    return json.loads((STORED / name).read_bytes())


def keys(value, path=""):
    """The path of every key, at any depth."""
    if isinstance(value, dict):
        return {path}.union(*(keys(item, f"{path}/{key}") for key, item in value.items()))
    return {path}.union(*(keys(v, path) for v in value)) if isinstance(value, list) else {path}


def header(path):
    return next(csv.reader(path.read_text("utf-8-sig").splitlines()))


@pytest.mark.parametrize("name", ["scenario.toml", "from-files.toml"])
def test_a_stored_scenario_flies_to_the_same_numbers(name):
    found = stored_flight(STORED / name)
    for measure, expected in stored("flights.json")[name].items():
        # Inertial positions round to 10⁻⁹ m at each step, and machines differ in the last bit.
        np.testing.assert_allclose(found[measure], expected, rtol=1e-6, atol=1e-6, err_msg=measure)


def test_fly_keeps_its_keys_columns_and_results_in_an_old_output_folder(tmp_path, capsys):
    places = {"manifest.json": ".reproduce/manifest.json", "fly.csv": "fly/scenario.csv"}
    for old, place in places.items():
        (tmp_path / place).parent.mkdir()
        shutil.copyfile(STORED / old, tmp_path / place)
    fly_scenario(STORED / "scenario.toml", tmp_path, True, 1, None)
    now, then = json.loads(capsys.readouterr().out), stored("fly.json")
    assert keys(then) <= keys(now)
    columns = header(STORED / "fly.csv")
    assert header(tmp_path / "fly/scenario.csv")[: len(columns)] == columns
    for new, old in zip(now["laws"], then["laws"], strict=True):
        assert (new["name"], new["form"]) == (old["name"], old["form"])
        assert new["delta_v"] == pytest.approx(old["delta_v"], rel=1e-4)


def test_relative_keeps_its_keys_and_results(tmp_path, capsys):
    show_relative([STORED / "pair.tle"], tmp_path, True, None, None, None, 1.0)
    now, then = json.loads(capsys.readouterr().out), stored("relative.json")
    assert keys(then) <= keys(now)
    for axis in ("radial", "along_track", "normal"):
        assert now[axis] == pytest.approx(then[axis], abs=1e-3)


def test_a_stored_claims_file_opens_whole():
    path = STORED / "lab/wang/claims.toml"
    declared = read_toml(path, Claims)
    assert len(declared.claim) == path.read_text("utf-8").count("[[claim]]")
    assert declared.of("theorem")["thm-1"].verdict == "corrected"


def test_a_stored_ledger_opens_whole():
    for claim in stored("ledger.json")["claims"]:
        assert claim.items() <= Record.model_validate(claim).model_dump().items()


def test_todays_ledger_has_every_key_of_a_stored_one(toy):
    assert toy.run("check").returncode == 0
    now, then = json.loads((toy.out / "ledger.json").read_bytes()), stored("ledger.json")
    assert now["format"] == 1
    assert {key for key in keys(then) if "/shown/" not in key} <= keys(now)


@pytest.mark.parametrize(
    ("edited", "kept"),
    [
        ("index.ipynb", {"index.ipynb"}),
        ("claims.toml", {"claims.toml", "index.ipynb", "theorem.ipynb"}),
    ],
)
def test_an_old_lab_is_updated_around_what_was_edited(tmp_path, monkeypatch, edited, kept):
    source = tmp_path / "source"
    shutil.copytree(ROOT / "notebooks/wang", source / "notebooks/wang")
    shutil.copy(ROOT / "_toc.yml", source)
    monkeypatch.setenv("REPRODUCE_SOURCE", str(source))
    lab = shutil.copytree(STORED / "lab", tmp_path / "lab")
    for path, line in ((lab / "wang" / edited, "\n"), (source / "notebooks/wang/claims.toml", "#")):
        path.write_text(path.read_text("utf-8") + line, "utf-8")
    before = {path: path.read_bytes() for path in (lab / "wang").iterdir()}
    open_lab(lab, student=False, launch=False)
    assert {path.name for path, old in before.items() if path.read_bytes() == old} == kept
    notebook = next(path for path in before if path.suffix == ".ipynb")
    notebook.unlink()
    open_lab(lab, student=False, launch=False)
    assert notebook.exists() == ("claims.toml" not in kept)  # never today's beside the old claims
