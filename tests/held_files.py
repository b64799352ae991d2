"""Ways in which a file resists being replaced: really on Windows, and by mocks elsewhere."""

import os
import stat
import sys
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch

import pytest


@contextmanager
def unwritable(path):
    def refuse(file, mode="r", *arguments, real=Path.open, **options):
        if file == path and mode.strip("rb"):
            raise PermissionError(13, "Permission denied")
        return real(file, mode, *arguments, **options)

    with patch.object(Path, "open", refuse):
        yield


@contextmanager
def irreplaceable(path, by_others_only=False):
    def refuse(source, target, real=os.replace):
        if Path(target) == path and not (by_others_only and source == target):
            raise PermissionError(13, "Access is denied")
        real(source, target)

    with patch("os.replace", refuse):
        yield


@contextmanager
def read_only(path):
    path.chmod(stat.S_IREAD)
    try:
        yield
    finally:
        path.chmod(stat.S_IREAD | stat.S_IWRITE)


def _opened(sharing):
    @contextmanager
    def opened(path):
        import _winapi as api

        handle = api.CreateFile(str(path), api.GENERIC_READ, sharing, 0, api.OPEN_EXISTING, 0, 0)
        try:
            yield
        finally:
            api.CloseHandle(handle)

    return opened


_WINDOWS = pytest.mark.skipif(sys.platform != "win32", reason="only Windows locks an open file")
HOLDS = [
    unwritable,
    irreplaceable,
    read_only,
    *(
        pytest.param(_opened(sharing), id=name, marks=_WINDOWS)
        for name, sharing in [("unshared", 0), ("shared-to-read", 1), ("shared-to-write", 3)]
    ),
]
