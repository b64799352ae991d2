"""The book as a PDF, through XeLaTeX."""

import re
import shutil
import subprocess
from collections.abc import Callable, Mapping
from pathlib import Path

from reproduce.base.errors import InputError
from reproduce.publish.site import BuildError, run_sphinx

_PROGRAMS = ("xelatex", "latexmk", "kpsewhich")
_FILES = ("adjustbox.sty", "fncychap.sty", "FreeSerif.otf")
_DEBIAN = "texlive-xetex texlive-latex-extra texlive-fonts-recommended fonts-freefont-otf latexmk"
_MARGIN = 20  # points by which a line may stick out before it is worth a warning


def _installed(name: str) -> bool:
    if subprocess.run(["kpsewhich", name], capture_output=True).returncode == 0:
        return True
    if not name.endswith(".otf") or not shutil.which("fc-list"):
        return False
    return name.encode() in subprocess.run(["fc-list"], capture_output=True).stdout


def require_tex() -> None:
    """Say what to install, before any time is spent on notebooks."""
    missing = [program for program in _PROGRAMS if not shutil.which(program)]
    if missing := missing or [name for name in _FILES if not _installed(name)]:
        raise InputError(
            f"The PDF needs TeX, and this machine lacks {', '.join(missing)}. On Debian or Ubuntu: "
            f"apt-get install {_DEBIAN}. Elsewhere, install TeX Live or MacTeX."
        )


def build_pdf(files: Mapping[str, bytes], work: Path, warn: Callable[[str], None]) -> bytes:
    """Typeset the book. Whatever TeX dropped or pushed into the margin goes to `warn`."""
    folder = run_sphinx(files, work, "latex")
    command = ["latexmk", "-xelatex", "-interaction=nonstopmode", "-halt-on-error", "-g", "book"]
    result = subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True)
    log_file = folder / "book.log"
    log = (log_file.read_bytes() if log_file.is_file() else result.stderr).decode(errors="replace")
    if result.returncode:
        cause = re.search(r"^! .*(\n.*){0,8}", log, re.MULTILINE)
        raise BuildError(f"TeX could not set the book ({log_file}):\n{cause[0] if cause else log}")
    for character in sorted(set(re.findall(r"Missing character: There is no (\S+)", log))):
        warn(f"Warning: the PDF's fonts lack the character {character}.")
    if "There were undefined references" in log:
        warn(f"Warning: some links in the PDF lead nowhere; see {log_file}.")
    for excess, line in re.findall(r"Overfull \\hbox \(([\d.]+)pt too wide\).*?(\d+)", log):
        if float(excess) > _MARGIN:
            warn(
                f"Warning: line {line} of {folder / 'book.tex'} is {float(excess):.0f} pt too wide."
            )
    return (folder / "book.pdf").read_bytes()
