"""From the built site to running code, with nothing else."""

import json
import os
import re
import subprocess
import sys
import zipfile

import nbformat
import pytest

from reproduce.runner.catalog import load_chapters, select
from reproduce.runner.files import files_in

pytestmark = pytest.mark.book


@pytest.fixture
def offered(built):
    """The files that the page on running links to, by suffix, and that page's text."""
    page = built / "html/book/running.html"
    text = page.read_text("utf-8")
    paths = [page.parent / link for link in re.findall(r'href="([^"]+)" download', text)]
    return {path.suffix: path for path in paths}, re.sub("<[^>]+>", "", text)


def test_the_lab_holds_what_the_page_tells_the_reader_to_install(offered, tmp_path):
    files, text = offered
    zipfile.ZipFile(files[".zip"]).extractall(tmp_path)
    (lab,) = tmp_path.iterdir()
    requirements = lab / re.search(r"pip install -r (\S+)", text)[1]
    pins, wheel = re.fullmatch(r"-c (\S+)\n(\S+)\[lab\]\n", requirements.read_text()).groups()
    assert (requirements.parent / pins).read_bytes() == files[".txt"].read_bytes()
    assert (lab / wheel).read_bytes() == files[".whl"].read_bytes()

    start = "\n".join(cell.source for cell in nbformat.read(lab / "START-HERE.ipynb", 4).cells)
    order = [f"{notebook.name}.ipynb" for notebook in select(load_chapters())]
    assert re.findall(r"\]\((\S+\.ipynb)\)", start) == order
    for path in [*lab.rglob("*.ipynb"), *lab.rglob("*.md")]:
        prose = re.sub(r"```.*?```|`[^`]*`", "", path.read_text("utf-8"), flags=re.S)
        for link in re.findall(r"\]\(([\w./-]+\.(?:ipynb|md))", prose):
            assert (path.parent / link).is_file(), (path, link)


def test_the_sites_wheel_makes_the_same_downloads_again(offered, tmp_path):
    files, _ = offered
    zipfile.ZipFile(files[".whl"]).extractall(tmp_path / "installed")
    before = files_in(tmp_path / "installed")
    code = (
        "import pathlib, reproduce.publish.downloads as d, reproduce.runner.catalog as c; "
        "pathlib.Path('again').write_bytes(d.site_downloads(c.load_chapters())[d.LAB]); "
        "print(d.source_folder())"
    )
    environment = os.environ | {"PYTHONPATH": "installed", "PYTHONDONTWRITEBYTECODE": "1"}
    source = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=environment)
    assert b"installed" in source
    assert (tmp_path / "again").read_bytes() == files[".zip"].read_bytes()
    assert files_in(tmp_path / "installed") == before


def test_a_downloaded_notebook_without_the_package_says_how_to_install_it(built, offered, tmp_path):
    page = built / "html/notebooks/bando/law.html"
    link = re.search(r'href="([^"]+\.ipynb)"', page.read_text("utf-8"))[1]
    cells = json.loads((page.parent / link).read_bytes())["cells"]
    first = next(cell["source"] for cell in cells if cell["cell_type"] == "code")

    def run(*flags):
        command = [sys.executable, *flags, "-c", first]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    assert run().returncode == 0
    assert run("-I", "-S").stderr.strip().endswith(f"%pip install {offered[0]['.whl'].name}")
