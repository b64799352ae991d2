"""`python -m maintenance.slips SEED [CHAPTER...]` measures how many random slips the claims catch.

A slip is one plus exchanged for a minus or the reverse, or one constant factor doubled, anywhere in
the arithmetic of a chapter's package. Each is planted by itself in a copy of the project, and the
chapter's notebooks run until one fails. A slip that all of them pass is compared with the sound
run: if no number, sentence or figure differs, it has no effect on the book, and is not counted.
"""

import argparse
import ast
import random
import re
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from maintenance.plant_faults import ROOT, check_in, copy_project
from reproduce.runner.cache import Cache
from reproduce.runner.catalog import Notebook, load_chapters, select

_ALSO = {"fang": ["navigation"]}  # packages that serve one chapter alone

# Indices, tests and messages are bookkeeping. A slip there is no slip in the science.
_NOT_SCIENCE = (ast.Subscript, ast.Compare, ast.Raise, ast.JoinedStr, ast.arguments)


@dataclass(frozen=True)
class Slip:
    """Replace the bytes from `start` to `end` of one line, which counts from one."""

    file: str
    line: int
    start: int
    end: int
    new: bytes

    def planted_in(self, source: bytes) -> bytes:
        lines = source.split(b"\n")
        old = lines[self.line - 1]
        lines[self.line - 1] = old[: self.start] + self.new + old[self.end :]
        return b"\n".join(lines)


def _operations(node: ast.AST) -> Iterator[ast.BinOp]:
    counts = isinstance(node, ast.Call) and ast.unparse(node.func) == "range"
    if not counts and not isinstance(node, _NOT_SCIENCE):
        if isinstance(node, ast.BinOp):
            yield node
        for child in ast.iter_child_nodes(node):
            yield from _operations(child)


def slips_in(file: str, source: bytes) -> Iterator[Slip]:
    """Every slip that a file admits."""
    lines = source.split(b"\n")
    for node in _operations(ast.parse(source)):
        left, right = node.left, node.right
        if isinstance(node.op, ast.Add | ast.Sub):
            # The sign stands on the line of the right operand, with only brackets after it.
            if sign := re.search(rb"([-+])[ (]*$", lines[right.lineno - 1][: right.col_offset]):
                other = b"-" if sign[1] == b"+" else b"+"
                yield Slip(file, right.lineno, *sign.span(1), other)
        elif isinstance(node.op, ast.Mult) and isinstance(left, ast.Constant):
            factor: Any = left.value
            if type(factor) in (int, float):
                doubled = repr(2 * factor).encode()
                yield Slip(file, left.lineno, left.col_offset, left.end_col_offset or 0, doubled)


def chapter_slips(chapter: str) -> list[Slip]:
    packages = [f"papers/{chapter}", *_ALSO.get(chapter, [])]
    paths = sorted(path for name in packages for path in (ROOT / "reproduce" / name).rglob("*.py"))
    names = [path.relative_to(ROOT).as_posix() for path in paths]
    return [slip for name in names for slip in slips_in(name, (ROOT / name).read_bytes())]


class _Trial:
    """A copy of the project, with the results of some notebooks when nothing is wrong."""

    def __init__(self, copy: Path, notebooks: Sequence[Notebook]) -> None:
        self._copy, self._cache = copy, Cache(copy / "_build/.reproduce/cache")
        sound = check_in(copy, *(notebook.name for notebook in notebooks))
        if sound.returncode:
            sys.exit(f"The check fails with no slip planted:\n{sound.stderr}")
        self._order = sorted(notebooks, key=lambda n: self._cache.latest(n)["seconds"])
        self._sound = {notebook.name: self._page(notebook) for notebook in notebooks}
        self._catchers: dict[str, Notebook] = {}

    def _page(self, notebook: Notebook) -> list[Any]:
        cells = self._cache.latest(notebook)["executed"]["cells"]
        return [output.get("data") for cell in cells for output in cell.get("outputs", [])]

    def plant(self, slip: Slip) -> tuple[str, str]:
        """What became of a slip, and where."""
        path = self._copy / slip.file
        sound = path.read_bytes()
        path.write_bytes(slip.planted_in(sound))
        try:
            # The notebook that last caught a slip in this file is the likeliest to catch another.
            for notebook in sorted(self._order, key=lambda n: n != self._catchers.get(slip.file)):
                result = check_in(self._copy, notebook.name)
                if result.returncode == 1:
                    self._catchers[slip.file] = notebook
                    cause = re.search(r"(?<=, claim )[\w.-]+(?=:)|time limit", result.stderr)
                    return "caught", f"{notebook.name}, {cause[0] if cause else 'by an error'}"
                if result.returncode:
                    sys.exit(result.stderr)
        finally:
            path.write_bytes(sound)
        changed = [n.name for n in self._order if self._page(n) != self._sound[n.name]]
        return ("MISSED", f"it changes {', '.join(changed)}") if changed else ("no effect", "")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m maintenance.slips", description=__doc__)
    parser.add_argument("seed")
    parser.add_argument("targets", nargs="*", help="chapters, or the only notebooks to run")
    parser.add_argument("--count", type=int, default=12, help="slips for each chapter")
    parser.add_argument("--only", default="", help="a pattern that FILE:LINE must match")
    options = parser.parse_args()
    papers = [path.parent.name for path in ROOT.glob("reproduce/papers/*/__init__.py")]
    notebooks = select(load_chapters(), options.targets or papers)
    tally: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        copy = copy_project(Path(scratch))
        for chapter in dict.fromkeys(notebook.chapter.name for notebook in notebooks):
            trial = _Trial(copy, [n for n in notebooks if n.chapter.name == chapter])
            pattern = re.compile(options.only)
            slips = [s for s in chapter_slips(chapter) if pattern.search(f"{s.file}:{s.line}")]
            draw = random.Random(f"{options.seed} {chapter}")
            for slip in draw.sample(slips, min(options.count, len(slips))):
                fate, where = trial.plant(slip)
                tally[fate] += 1
                line = slip.planted_in((copy / slip.file).read_bytes()).split(b"\n")[slip.line - 1]
                place = f"{slip.file}:{slip.line}:{slip.start + 1}"
                print(f"{fate:<9} {place}  {line.decode().strip()}  [{where}]", flush=True)
    caught, counted, idle = tally["caught"], tally["caught"] + tally["MISSED"], tally["no effect"]
    print(f"{caught} of {counted} slips were caught; {idle} more had no effect.")
    return int(tally["MISSED"] > 0)


if __name__ == "__main__":
    sys.exit(main())
