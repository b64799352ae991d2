"""The released commits, and copies of them from git history."""

import io
import os
import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

RELEASES = ("e11dfa3",)  # edition 1 first


def in_history(commit: str) -> bool:
    """False in a shallow clone, or in a copy that was downloaded without git."""
    try:
        found = subprocess.run(["git", "cat-file", "-e", commit], cwd=ROOT, capture_output=True)
    except FileNotFoundError:
        return False
    return found.returncode == 0


def export(commit: str, to: Path) -> Path:
    """The project as it stood at `commit`."""
    archive = subprocess.check_output(["git", "archive", "--format=zip", commit], cwd=ROOT)
    zipfile.ZipFile(io.BytesIO(archive)).extractall(to)
    return to


def python_in(copy: Path, *arguments: str | Path) -> bytes:
    """Run Python so that it imports the package of `copy`, and return what it prints."""
    environment = os.environ | {"PYTHONPATH": str(copy), "REPRODUCE_SOURCE": str(copy)}
    return subprocess.check_output([sys.executable, *arguments], cwd=copy, env=environment)
