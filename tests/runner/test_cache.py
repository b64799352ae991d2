import subprocess
import sys

from maintenance.plant_faults import copy_project
from reproduce.base.imports import PACKAGE, dependencies, imported_modules
from reproduce.runner import cache
from reproduce.runner.catalog import load_chapters, select
from tests.toy_book import CLAIMS


def keys():
    return [cache.cache_key(notebook) for notebook in select(load_chapters())]


def changed(before):
    return [a != b for a, b in zip(before, keys(), strict=True)]


def test_a_key_follows_claims_data_and_versions(toy, monkeypatch):
    before = keys()
    toy.declare(CLAIMS.replace("0.5", "0.4"))
    assert changed(before) == [True, False]
    before = keys()
    (toy.chapter / "table.csv").write_text("1")
    assert changed(before) == [True, True]
    before = keys()
    monkeypatch.setitem(cache.installed_versions(), "scipy", "99")
    assert changed(before) == [True, True]


def test_what_finder_and_explorer_leave_behind_changes_no_key(toy, tmp_path, monkeypatch):
    package = tmp_path / "reproduce"
    package.mkdir()
    monkeypatch.setattr("reproduce.base.imports.PACKAGE", package)
    before = keys()
    for name in (".DS_Store", "._table.csv", "Thumbs.db", "desktop.ini", "~$table.xlsx"):
        (toy.chapter / name).touch()
        (package / name).touch()
    assert changed(before) == [False, False]
    (package / "table.csv").touch()
    assert changed(before) == [True, True]


def test_a_damaged_entry_counts_as_stale(toy, tmp_path):
    (tmp_path / "toy").mkdir()
    (tmp_path / "toy/fall.json").write_text('{"key": "k", "records": [')
    assert cache.Cache(tmp_path).load(select(load_chapters())[0], "k") is None


def test_a_papers_package_is_a_dependency_of_its_own_chapter_and_no_other_papers():
    papers = {path.name for path in (PACKAGE / "papers").iterdir()}
    for chapter in load_chapters():
        if chapter.name in papers:
            cells = [cell for notebook in chapter.notebooks for cell in notebook.cells]
            code = [cell["source"] for cell in cells if cell["cell_type"] == "code"]
            files = dependencies(set().union(*map(imported_modules, code)))
            used = {path.parent.name for path in files if path.parent.parent.name == "papers"}
            assert used == {chapter.name}


def test_compiled_code_follows_a_callee_in_another_file(tmp_path, monkeypatch):
    package = copy_project(tmp_path) / "reproduce"
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    head = "from reproduce.base.compiled import compiled\n"
    (package / "outer.py").write_text(
        f"{head}from reproduce.inner import g\n@compiled\ndef f(): return g()"
    )
    for value in ("1", "2"):
        (package / "inner.py").write_text(f"{head}@compiled\ndef g(): return {value}")
        command = [sys.executable, "-B", "-c", "from reproduce.outer import f; print(f())"]
        assert subprocess.check_output(command, cwd=tmp_path, text=True).strip() == value
    assert list((tmp_path / "cache").rglob("*.nbi"))
    assert not list(package.rglob("*.nbi"))
