"""The printed book."""

import subprocess
import sys

import pytest

from reproduce import __version__
from tests.toy_book import ROOT

pytestmark = pytest.mark.book


def output_of(*command):
    result = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stderr
    return result.stdout


def test_the_pdf_has_every_figure_and_nothing_off_the_page(built, require):
    require("xelatex")
    assert "Warning" not in output_of(sys.executable, "-m", "reproduce", "build", "--pdf")
    cover = output_of(require("pdftotext"), "-l", "1", built / "book.pdf", "-")
    assert f"Version {__version__}" in cover
    images = output_of(require("pdfimages"), "-list", built / "book.pdf").splitlines()
    drawn = {line.split()[10] for line in images if line.split()[2:3] == ["image"]}
    assert len(drawn) >= len(list(built.glob("figures/*.png")))
