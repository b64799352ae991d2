"""Plain `jupyter-book build`, which must give what `reproduce build` gives."""

import os
import subprocess
import sys

from reproduce.runner.files import files_in
from tests.toy_book import CHECK


def jupyter_book(toy):
    """As a user types it: in the book's folder, with no setting of ours."""
    environment = {name: v for name, v in os.environ.items() if name != "REPRODUCE_SOURCE"}
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build", "."]
    return subprocess.run(
        command, cwd=toy.source, env=environment, capture_output=True, encoding="utf-8"
    )


def test_it_checks_the_claims_shares_the_cache_and_spares_the_last_good_book(toy):
    toy.out = toy.source / "_build"
    result = jupyter_book(toy)
    assert result.returncode == 0, result.stderr
    assert "WARNING" not in result.stderr
    site = files_in(toy.out / "html")
    assert b"42" in site["notebooks/toy/other.html"]
    assert b"claim-toy-eq-1" in site["book/scorecard.html"]

    result = toy.run("build")
    assert "0 to run, 2 up to date" in result.stdout
    assert files_in(toy.out / "html").keys() == site.keys()

    site = files_in(toy.out / "html")
    toy.fall(CHECK.replace("/ 2", "/ 3"))
    result = jupyter_book(toy)
    assert result.returncode == 1
    assert "1 to run, 1 up to date" in result.stdout
    assert "claim eq-1" in result.stderr
    assert "Traceback" not in result.stderr
    assert files_in(toy.out / "html") == site
