"""A result that another program holds is refused early, and never costs the new one."""

import os
from functools import partial

import pytest

from reproduce.base.errors import InputError
from reproduce.runner.files import files_in
from reproduce.runner.folder import OutputFolder, SavedBeside
from tests.held_files import HOLDS, irreplaceable

OLD = {"fly/a.html": b"old page", "fly/a.csv": b"old rows"}
NEW = {"fly/a.html": b"new page", "fly/a.csv": b"new rows"}


@pytest.fixture
def out(tmp_path, monkeypatch):
    monkeypatch.setattr("reproduce.runner.files._PAUSES", (0, 0))
    folder = OutputFolder(tmp_path)
    folder.publish(OLD)
    return folder


def results(out):
    return {name: data for name, data in files_in(out.path).items() if ".reproduce" not in name}


@pytest.mark.parametrize("hold", HOLDS)
@pytest.mark.parametrize("name", ["fly/a.csv", "fly/"])
def test_a_held_file_is_named_before_any_work(out, hold, name):
    with hold(out.path / "fly/a.csv"), pytest.raises(InputError, match=r"a\.csv .*close this file"):
        out.require_free(name)
    out.require_free(name)
    assert results(out) == OLD


@pytest.mark.parametrize("hold", [*HOLDS, partial(irreplaceable, by_others_only=True)])
def test_a_file_held_later_leaves_the_old_pair_whole_and_the_new_one_beside_it(out, hold):
    (out.path / "fly/a (2).csv").write_bytes(b"mine")
    with hold(out.path / "fly/a.csv"), pytest.raises(SavedBeside, match=r"a \(3\)\.csv"):
        out.publish(NEW)
    beside = {"fly/a (2).csv": b"mine", "fly/a (3).html": b"new page", "fly/a (3).csv": b"new rows"}
    assert results(out) == OLD | beside


def test_a_folder_is_saved_beside_as_a_whole(out):
    with irreplaceable(out.path / "fly/a.csv"), pytest.raises(SavedBeside):
        out.publish(NEW, replacing=("fly/",))
    assert results(out) == OLD | {"fly (2)/a.html": b"new page", "fly (2)/a.csv": b"new rows"}


def test_a_file_held_for_a_moment_is_waited_for(out, monkeypatch):
    refusals = [PermissionError(), PermissionError()]

    def replace(source, target, real=os.replace):
        if refusals and str(target).endswith(".csv"):
            raise refusals.pop()
        real(source, target)

    monkeypatch.setattr(os, "replace", replace)
    out.publish(NEW)
    assert results(out) == NEW


def test_a_full_disk_gets_one_message_and_leaves_the_old_pair(out, monkeypatch):
    def replace(source, target, real=os.replace):
        if source != target and str(target).endswith(".csv"):
            raise OSError(28, "No space left on device")
        real(source, target)

    monkeypatch.setattr(os, "replace", replace)
    with pytest.raises(InputError, match="No space left"):
        out.publish(NEW)
    assert results(out) == OLD
