"""Run Jupyter Book on assembled sources, in a work folder that nobody reads the book from."""

import hashlib
import re
import shutil
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

from reproduce.base.imports import fingerprint
from reproduce.runner.cache import installed_versions
from reproduce.runner.execution import child_environment
from reproduce.runner.files import files_in, write_whole

_JUPYTER_BOOK = (
    "from reproduce.base.startup import skip_unused_parser; skip_unused_parser(); "
    "from jupyter_book.cli.main import main; main()"
)


class BuildError(RuntimeError):
    """Sphinx or TeX refused the book. The message quotes what they said."""


def _structure(files: Mapping[str, bytes]) -> bytes:
    """A digest of whatever shows on every page. While it stands, Sphinx may reuse its work."""
    shape = {
        name: content.partition(b"\n")[0] if name.endswith(".md") else content
        for name, content in files.items()
        if not name.endswith((".png", ".ipynb"))
    }
    code = fingerprint(["reproduce.publish.sphinx_ext", "reproduce.publish.docstrings"])
    described = ascii([sorted(files), shape, code, installed_versions()])
    return hashlib.sha256(described.encode()).hexdigest().encode()


def lay_out(files: Mapping[str, bytes], work: Path) -> bytes:
    """Write `files` to `work/source`. Once they have been built, pass the result to `mark_good`."""
    stamp, structure = work / "last-good", _structure(files)
    if not stamp.is_file() or stamp.read_bytes() != structure:
        shutil.rmtree(work, ignore_errors=True)
    stamp.unlink(missing_ok=True)  # Sphinx does not repeat a warning about a page it has cached
    for name, content in files.items():
        write_whole(work / "source" / name, content)
    return structure


def mark_good(work: Path, structure: bytes) -> None:
    """Let the next build reuse what Sphinx has left in `work`."""
    (work / "last-good").write_bytes(structure)


def run_sphinx(files: Mapping[str, bytes], work: Path, builder: str) -> Path:
    """Build `files` with warnings as errors, and return the folder that the builder wrote."""
    structure = lay_out(files, work)
    options = ["--path-output", ".", "--builder", builder, "-W", "-n", "--keep-going", "-q"]
    result = subprocess.run(
        [sys.executable, "-c", _JUPYTER_BOOK, "build", "source", *options],
        cwd=work,
        env=child_environment(NUMBA_CACHE_DIR=str(work.parent / "compiled"), NO_COLOR="1"),
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if result.returncode:
        lines = re.sub(r"\x1b\[[\d;]*m", "", result.stderr).splitlines()
        warnings = [line for line in lines if re.search("WARNING|ERROR|CRITICAL", line)]
        quoted = "\n".join(warnings[:20] or lines[-30:])
        raise BuildError("Sphinx could not build the book:\n" + quoted)
    mark_good(work, structure)
    return work / "_build" / builder


def build_html(files: Mapping[str, bytes], work: Path, prefix: str) -> dict[str, bytes]:
    """The files of the finished site, each path starting with `prefix`."""
    return files_in(run_sphinx(files, work, "html"), prefix)
