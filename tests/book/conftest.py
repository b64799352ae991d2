import subprocess
import sys

import pytest

from tests.toy_book import ROOT


@pytest.fixture(scope="session")
def built():
    """The real book's output folder, brought up to date."""
    command = [sys.executable, "-m", "reproduce", "build"]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stderr
    return ROOT / "_build"
