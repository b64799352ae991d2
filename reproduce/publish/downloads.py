"""What a reader takes away from the site: a notebook, the package as a wheel, and the lab."""

import io
import json
import shutil
import tempfile
import tomllib
import zipfile
from collections.abc import Sequence
from pathlib import Path

from reproduce import __version__
from reproduce.base.imports import PACKAGE
from reproduce.base.source import source_folder
from reproduce.base.textfile import read_text
from reproduce.publish.repository import Repository
from reproduce.runner.catalog import Cell, Chapter, tags
from reproduce.runner.files import files_in
from reproduce.runner.lab import FOLDER, copy_notebooks
from reproduce.runner.outcome import Outcome

WHEEL = f"formation_flying_reproduced-{__version__}-py3-none-any.whl"
LAB = f"{FOLDER}.zip"

_PACKAGE_CHECK = '''\
# Check that the book's package is installed.
try:
    import reproduce.page  # noqa: F401
except ModuleNotFoundError:
    raise ModuleNotFoundError("""{advice}""") from None'''


def _package_check(repository: Repository | None) -> Cell:
    """Left to Python's own message, a reader would install a stranger's package of that name."""
    place = repository.archive if repository else WHEEL
    fetch = "" if repository else (
        f"\nDownload {WHEEL} from the book's page\n"
        "'Running the notebooks' into this notebook's folder."
    )  # fmt: skip
    advice = (
        f"This notebook needs the book's package, which is not on PyPI.{fetch}\n"
        f"Run this line in a new cell, and then restart the kernel:\n\n    %pip install {place}\n"
    )
    metadata = {"tags": ["package-check"], "jupyter": {"source_hidden": True}}
    cell = {"cell_type": "code", "id": "package-check", "metadata": metadata, "outputs": []}
    return cell | {"execution_count": None, "source": _PACKAGE_CHECK.format(advice=advice)}


def whole_notebook(outcome: Outcome, before_code: Sequence[Cell] = ()) -> bytes:
    """The executed notebook as a file. If the run ended early, the rest follows without outputs."""
    ran = outcome.executed["cells"]
    count = sum("injected-parameters" not in tags(cell) for cell in ran)
    cells = [*ran, *outcome.notebook.cells[count:]]
    if code := [index for index, cell in enumerate(cells) if cell["cell_type"] == "code"]:
        cells[code[0] : code[0]] = before_code
    return json.dumps(outcome.executed | {"cells": cells}, indent=1, ensure_ascii=False).encode()


def downloadable(outcome: Outcome, repository: Repository | None = None) -> bytes:
    """A notebook that reads well before it is rerun, and says what to install if it cannot be."""
    return whole_notebook(outcome, [_package_check(repository)])


def _wheel(scratch: Path) -> bytes:
    """Lay the project out anew, since an installed copy carries its source inside its package."""
    from hatchling.builders.wheel import WheelBuilder

    source, litter = source_folder(), shutil.ignore_patterns(".*", "__pycache__", "_source")
    settings = tomllib.loads(read_text(source / "pyproject.toml"))["tool"]["hatch"]["build"]
    shutil.copytree(PACKAGE, scratch / PACKAGE.name, ignore=litter)
    for name in settings["targets"]["wheel"]["force-include"]:
        if (source / name).is_dir():
            shutil.copytree(source / name, scratch / name, ignore=litter)
        else:
            shutil.copyfile(source / name, scratch / name)
    (wheel,) = WheelBuilder(str(scratch)).build(directory=str(scratch), versions=["standard"])
    return Path(wheel).read_bytes()


def _zipped(files: dict[str, bytes]) -> bytes:
    """Without dates, so that the same files give the same bytes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16  # an ordinary file, which its owner may edit
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def site_downloads(chapters: Sequence[Chapter]) -> dict[str, bytes]:
    """The wheel, its pins, and a lab that holds both, by name. Another book has none."""
    source = source_folder()
    if not all((source / name).is_file() for name in ("pyproject.toml", "constraints.txt")):
        return {}
    with tempfile.TemporaryDirectory() as scratch:
        package = {WHEEL: _wheel(Path(scratch, "project"))}
        copy_notebooks(chapters, Path(scratch, "lab"), student=False)
        lab = files_in(Path(scratch, "lab"))
    package["constraints.txt"] = (source / "constraints.txt").read_bytes()
    inside = lab | {f"install/{name}": content for name, content in package.items()}
    inside["install/requirements.txt"] = f"-c constraints.txt\n./install/{WHEEL}[lab]\n".encode()
    return package | {LAB: _zipped({f"{FOLDER}/{name}": data for name, data in inside.items()})}
