"""The cache of compiled code has short paths, tidies up after itself, and never ends a run."""

import errno
import os

import pytest

from reproduce.base.compiled import compiled
from reproduce.base.compiled_folders import folder_for
from reproduce.orbit.perturbations import total_acceleration


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    folder_for.cache_clear()
    yield tmp_path
    folder_for.cache_clear()


def with_a_long_name():
    def double(x):
        return 2 * x

    double.__module__ = total_acceleration.__module__
    double.__qualname__ = "a_name_as_long_as_any_that_we_use"
    return compiled(double)


def test_paths_are_short_and_a_second_compilation_is_spared(cache):
    first, second = with_a_long_name(), with_a_long_name()
    assert (first(2), second(2)) == (4, 4)
    assert second.stats.cache_hits
    (path,) = cache.rglob("*.nbc")
    assert len(f"{path.relative_to(cache)}.tmp.0123456789abcdef") < 110


@pytest.mark.parametrize("step", ["save", "load"])
def test_a_cache_that_fails_costs_only_a_compilation(monkeypatch, step):
    def refuse(*_):
        raise OSError(errno.ENAMETOOLONG, "File name too long")

    monkeypatch.setattr(f"numba.core.caching.IndexDataCacheFile.{step}", refuse)
    assert with_a_long_name()(2) == 4


def test_only_outdated_compiled_code_is_removed(cache):
    owner = folder_for("reproduce.orbit.step").name[:8]
    gone = [f"{owner}-{'0' * 12}/f.nbi", f"{'1' * 8}-{'1' * 12}/long-unused.nbc"]
    kept = [
        f"{'2' * 8}-{'2' * 12}/of-another-copy.nbi",
        f"{owner}-{'3' * 12}/notes.txt",
        "another-package/long-unused.nbi",
    ]
    for name in gone + kept:
        (cache / name).parent.mkdir()
        (cache / name).touch()
        if "long-unused" in name:
            os.utime((cache / name).parent, (1e9, 1e9))
    folder_for.cache_clear()
    folder_for("reproduce.orbit.step")
    assert [name for name in gone + kept if (cache / name).parent.exists()] == kept
    assert all((cache / name).exists() for name in kept)
