"""An old path gives today's object, and neither cache loses sight of what lies behind it."""

import pickle
import subprocess
import sys
from importlib import import_module

import pytest

from maintenance.plant_faults import copy_project
from reproduce.contest import Contender


def run(code, folder=None):
    return subprocess.check_output([sys.executable, "-B", "-c", code], cwd=folder, text=True)


@pytest.mark.parametrize(
    "code",
    [
        "import reproduce.flight.orbit_files.pair as old; import reproduce.orbit_files.pair as new",
        "from reproduce.flight.laws import frame as old; import reproduce.contest.frame as new",
        "from reproduce.flight.law import ask as old, call_law as new",
        "from reproduce import contest, flight; old, new = flight.tuning, contest.tuning",
        "from reproduce import errors as old; from reproduce.base import errors as new",
    ],
)
def test_an_old_path_is_the_new_object_in_a_fresh_process(code):
    assert run(f"{code}; print(old is new)") == "True\n"


def test_a_pickle_that_names_an_old_path_still_loads():
    assert pickle.loads(b"creproduce.flight.tuning\nContender\n.") is Contender


def test_what_never_existed_is_still_missing():
    with pytest.raises(ModuleNotFoundError, match=r"reproduce\.flight\.laws\.nobody"):
        import_module("reproduce.flight.laws.nobody")
    assert not hasattr(import_module("reproduce.flight"), "nobody")


@pytest.mark.parametrize(
    ("code", "file"),
    [
        ("from reproduce.flight.orbit_files import load_pair", "orbit_files/tle.py"),
        ("from reproduce.papers.bando import direct", "papers/bando/crosscheck.py"),
        ("from reproduce.figures import flyoff; flyoff.show_standings", "reports/standings.py"),
        ("from reproduce.flight.laws import LAWS", "papers/lim/law.py"),
    ],
)
def test_a_change_behind_an_old_path_makes_its_notebook_stale(toy, tmp_path, code, file):
    toy.write("other", code)
    copy = copy_project(tmp_path / "copy")
    keys = (
        "from reproduce.runner import cache, catalog\n"
        "for notebook in catalog.select(catalog.load_chapters()): print(cache.cache_key(notebook))"
    )
    before = run(keys, copy).split()
    with (copy / "reproduce" / file).open("a") as source:
        source.write("# changed\n")
    assert [a != b for a, b in zip(before, run(keys, copy).split(), strict=True)] == [False, True]


def test_compiled_code_follows_a_callee_behind_an_old_path(tmp_path, monkeypatch):
    package = copy_project(tmp_path) / "reproduce"
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    head = "from reproduce.compiled import compiled\n"
    (package / "outer.py").write_text(
        f"{head}from reproduce.flight.laws.frame import g\n@compiled\ndef f(): return g()"
    )
    (package / "contest/__init__.py").write_text("")
    (package / "contest/laws/__init__.py").write_text("")
    for value in "12":
        (package / "contest/frame.py").write_text(f"{head}@compiled\ndef g(): return {value}")
        assert run("from reproduce.outer import f; print(f())", tmp_path).strip() == value
    assert list((tmp_path / "cache").rglob("outer*.nbi"))
