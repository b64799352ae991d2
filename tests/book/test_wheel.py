"""The wheel carries the whole book, and runs from outside the checkout without writing there."""

import os
import subprocess
import sys
import zipfile

from reproduce.runner.catalog import load_chapters, select
from reproduce.runner.files import files_in
from tests.toy_book import ROOT


def test_an_installed_wheel_runs_a_notebook_and_stays_untouched(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "build", "--outdir", tmp_path, ROOT],
        check=True,
        capture_output=True,
    )
    installed = tmp_path / "installed"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(installed)
    before = files_in(installed)
    for notebook in select(load_chapters()):
        assert (
            before[f"reproduce/_source/notebooks/{notebook.name}.ipynb"]
            == notebook.path.read_bytes()
        )
    assert files_in(installed / "reproduce/_source/book") == files_in(ROOT / "book")

    environment = os.environ | {"PYTHONPATH": str(installed), "PYTHONDONTWRITEBYTECODE": "1"}
    where = [sys.executable, "-c", "from reproduce.base.source import *; print(source_folder())"]
    found = subprocess.check_output(where, cwd=tmp_path, env=environment, text=True)
    assert found.strip() == str(installed / "reproduce/_source")
    command = [sys.executable, "-m", "reproduce", "run", "bando/index", "-p", "r", "8"]
    subprocess.run(command, cwd=tmp_path, env=environment, check=True, capture_output=True)
    assert list(tmp_path.glob("_build/runs/*/html/index.html"))
    assert files_in(installed) == before
