"""Which files of this package a piece of code depends on, found by reading its imports.

Both caches, of notebooks and of compiled code, are keyed on these files. Imports inside functions
count too, so the answer errs on the side of too many. Ruff forbids relative imports, which this
reader would miss.
"""

import ast
import hashlib
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent


@lru_cache(maxsize=1024)
def imported_modules(code: str | bytes) -> frozenset[str]:
    """Dotted names inside this package that `code` may import.

    Code that does not parse (a cell with an IPython magic, say) may import anything.
    """
    try:
        tree = ast.parse(code)
    except (SyntaxError, ValueError):
        paths = (path.relative_to(PACKAGE.parent) for path in PACKAGE.rglob("*.py"))
        return frozenset(".".join(path.with_suffix("").parts) for path in paths)
    names: set[str] = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            names.update(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            names.update(f"{node.module}.{alias.name}" for alias in node.names)
    return frozenset(name for name in names if name.partition(".")[0] == PACKAGE.name)


def dependencies(modules: Iterable[str]) -> list[Path]:
    """The files that importing `modules` can read: their source, and data in their packages."""
    found: set[Path] = set()
    seen: set[str] = set()
    waiting = list(modules)
    while waiting:
        name = waiting.pop()
        if not name or name in seen:
            continue
        seen.add(name)
        waiting.append(name.rpartition(".")[0])
        stem = PACKAGE.parent.joinpath(*name.split("."))
        for path in (stem / "__init__.py", stem.with_suffix(".py")):
            if path.is_file():
                found.add(path)
                waiting.extend(imported_modules(path.read_bytes()))
        if stem.is_dir():
            found.update(p for p in stem.iterdir() if p.is_file() and p.suffix != ".py")
    return sorted(found)


def fingerprint(modules: Iterable[str]) -> str:
    """A digest that changes whenever a file that `modules` depend on does."""
    digest = hashlib.sha256()
    for path in dependencies(modules):
        digest.update(path.relative_to(PACKAGE).as_posix().encode())
        digest.update(hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()
