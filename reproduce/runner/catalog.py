"""The chapters and notebooks of the book, and the targets that name them."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from reproduce.base.errors import InputError, unknown
from reproduce.base.litter import is_litter
from reproduce.base.source import source_folder
from reproduce.base.textfile import read_text
from reproduce.base.tomlfile import read_toml
from reproduce.ledger.claims import Claim, Claims
from reproduce.ledger.parameters import Parameter

Cell = dict[str, Any]


def joined(text: str | list[str]) -> str:
    """The notebook format stores text either whole or as a list of lines."""
    return "".join(text)


def tags(cell: Cell) -> list[str]:
    return list(cell.get("metadata", {}).get("tags", []))


@dataclass(frozen=True)
class Chapter:
    """A folder of notebooks with its `claims.toml`."""

    folder: Path
    declared: Claims

    @property
    def name(self) -> str:
        return self.folder.name

    @cached_property
    def notebooks(self) -> list["Notebook"]:
        """In the order of `claims.toml`; any that it does not mention come last."""
        present = sorted(path.stem for path in self.folder.glob("[!.]*.ipynb"))
        for stem in self.declared.notebooks:
            if stem not in present:
                raise InputError(
                    f"{self.folder / 'claims.toml'}: {unknown('notebook', stem, present)}"
                )
        order = dict.fromkeys([*self.declared.notebooks, *present])
        return [Notebook(self, stem) for stem in order]

    @cached_property
    def data_files(self) -> list[Path]:
        """Whatever else the folder holds for its notebooks to read, relative to it."""
        files = (path.relative_to(self.folder) for path in self.folder.rglob("*") if path.is_file())
        return sorted(
            path
            for path in files
            if path.suffix != ".ipynb"
            and path != Path("claims.toml")
            and not any(is_litter(part) or part.startswith("__") for part in path.parts)
        )


@dataclass(frozen=True)
class Notebook:
    """One source notebook."""

    chapter: Chapter
    stem: str

    @property
    def name(self) -> str:
        return f"{self.chapter.name}/{self.stem}"

    @property
    def path(self) -> Path:
        return self.chapter.folder / f"{self.stem}.ipynb"

    @property
    def claims(self) -> dict[str, Claim]:
        return self.chapter.declared.of(self.stem)

    @property
    def parameters(self) -> dict[str, Parameter]:
        return self.chapter.declared.notebooks.get(self.stem, {})

    @cached_property
    def text(self) -> str:
        """Read once, so that what runs is what the cache key describes."""
        return read_text(self.path)

    @cached_property
    def cells(self) -> list[Cell]:
        try:
            cells = json.loads(self.text)["cells"]
            return [cell | {"source": joined(cell["source"])} for cell in cells]
        except (ValueError, KeyError, TypeError) as error:
            raise InputError(f"{self.path}: not a Jupyter notebook ({error}).") from None

    @property
    def title(self) -> str:
        prose = (cell["source"] for cell in self.cells if cell["cell_type"] == "markdown")
        heading = re.search(r"^# (.+)", next(prose, ""), re.MULTILINE)
        return heading[1] if heading else self.stem

    @property
    def parameter_notes(self) -> dict[str, str]:
        """The comments of each name in the `parameters` cell: on the lines above, and beside it."""
        code = "\n".join(cell["source"] for cell in self.cells if "parameters" in tags(cell))
        found = re.findall(r"^((?:#.*\n)*)(\w+) *=[^#\n]*(#.*)?$", code, re.MULTILINE)
        notes = {name: re.findall(r"# *(.+)", above + beside) for above, name, beside in found}
        return {name: " ".join(lines) for name, lines in notes.items() if lines}


def load_chapters() -> list[Chapter]:
    """Every folder of `notebooks/` that holds a notebook, in the order of `_toc.yml`."""
    source = source_folder()
    contents = read_text(source / "_toc.yml")
    folders = {path.parent for path in source.glob("notebooks/[!.]*/*.ipynb")}

    def place(folder: Path) -> tuple[bool, int, str]:
        index = contents.find(f"notebooks/{folder.name}/")
        return index < 0, index, folder.name

    return [Chapter(f, read_toml(f / "claims.toml", Claims)) for f in sorted(folders, key=place)]


def select(chapters: Sequence[Chapter], targets: Sequence[str] = ()) -> list[Notebook]:
    """The notebooks that `targets` name, in the book's order; all of them if there is none."""
    notebooks = [notebook for chapter in chapters for notebook in chapter.notebooks]
    known = [chapter.name for chapter in chapters] + [notebook.name for notebook in notebooks]
    wanted = set()
    for target in targets:
        name = target.replace("\\", "/").removeprefix("./").removeprefix("notebooks/")
        name = name.removesuffix(".ipynb").rstrip("/")
        if name not in known:
            raise InputError(unknown("target", target, known))
        wanted.add(name)
    return [n for n in notebooks if not wanted or wanted & {n.name, n.chapter.name}]
