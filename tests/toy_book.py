"""A miniature book, for testing the tools without running the real notebooks."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

CLAIMS = """\
title = "A falling stone"

[notebooks.fall]
g = { default = 10.0, min = 1, max = 30 }

[notebooks.other]

[[claim]]
id = "eq-1"
notebook = "fall"
kind = "number"
verdict = "reproduced"
title = "the drop"
says = "A stone falls 20 m in two seconds."
printed = 20
unit = "m"
tolerance = 0.5
why = "Half of the last digit."
"""

OPEN = "from reproduce.ledger import Ledger\nledger = Ledger('toy/fall', globals())"
CHECK = "ledger.check('eq-1', g * 2**2 / 2)"


class ToyBook:
    def __init__(self, folder):
        self.source, self.out = folder / "source", folder / "out"
        self.chapter = self.source / "notebooks" / "toy"
        self.chapter.mkdir(parents=True)
        shutil.copytree(ROOT / "book" / "_static", self.source / "book" / "_static")
        for name in ("_config.yml", "book/refs.bib", "book/scorecard.md", "book/corrections.md"):
            shutil.copyfile(ROOT / name, self.source / name)
        (self.source / "book" / "checking.md").write_text("# Toy\n")
        (self.source / "_toc.yml").write_text(
            "format: jb-book\nroot: book/checking\nchapters:\n"
            "- file: notebooks/toy/fall\n- file: book/corrections\n- file: book/scorecard\n"
        )
        self.declare(CLAIMS)
        self.fall(CHECK)
        self.write("other", "print(6 * 7)")

    def declare(self, text):
        (self.chapter / "claims.toml").write_text(text, encoding="utf-8")

    def write(self, stem, *sources):
        """A notebook with a title and these code cells; a pair is a cell and its tag."""
        cells = [{"cell_type": "markdown", "id": "title", "metadata": {}, "source": f"# {stem}"}]
        for index, source in enumerate(sources):
            code, *tags = source if isinstance(source, tuple) else [source]
            cell = {"cell_type": "code", "id": f"c{index}", "metadata": {"tags": tags}}
            cells.append(cell | {"source": code, "outputs": [], "execution_count": None})
        kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
        content = {"nbformat": 4, "nbformat_minor": 5, "metadata": {"kernelspec": kernel}}
        (self.chapter / f"{stem}.ipynb").write_text(json.dumps(content | {"cells": cells}))

    def fall(self, *checks, close=True):
        """The notebook with the claim; `checks` start at cell 4."""
        ending = ["ledger.close()"] if close else []
        self.write("fall", ("g = 10.0  # gravity, m/s²", "parameters"), OPEN, *checks, *ending)

    def start(self, *arguments, **options):
        out = [] if arguments[:1] in (("list",), ("lab",)) else ["--out", self.out]
        command = [sys.executable, "-m", "reproduce", *arguments, *out]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
        return subprocess.Popen(command, cwd=ROOT, **pipes, **options)

    def run(self, *arguments, **options):
        process = self.start(*arguments, **options)
        out, error = process.communicate(timeout=600)
        return subprocess.CompletedProcess(arguments, process.returncode, out, error)

    def claims(self):
        ledger = json.loads((self.out / "ledger.json").read_bytes())
        return {claim["id"]: claim for claim in ledger["claims"]}
