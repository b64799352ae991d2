"""Which files of this package a piece of code depends on, found by reading its imports.

Both caches, of notebooks and of compiled code, are keyed on these files. Imports inside functions
count too, so the answer errs on the side of too many. Ruff forbids relative imports, which this
reader would miss. An old path counts as the new one, and a package that imports by name, through
`importlib`, as all of its modules.
"""

import ast
import hashlib
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path

from reproduce.base.litter import is_litter
from reproduce.base.old_paths import moved_names, new_path

PACKAGE = Path(__file__).resolve().parent.parent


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
        waiting += [name.rpartition(".")[0], new_path(name), *moved_names(name).values()]
        stem = PACKAGE.parent.joinpath(*name.split("."))
        for path in (stem / "__init__.py", stem.with_suffix(".py")):
            if path.is_file():
                found.add(path)
                code = path.read_bytes()
                waiting.extend(imported_modules(code))
                if path.name == "__init__.py" and b"import_module(" in code:
                    waiting.extend(f"{name}.{module.stem}" for module in stem.glob("*.py"))
        if stem.is_dir():
            data = (p for p in stem.iterdir() if p.is_file() and p.suffix != ".py")
            found.update(path for path in data if not is_litter(path.name))
    return sorted(found)


def fingerprint(modules: Iterable[str]) -> str:
    """A digest that changes whenever a file that `modules` depend on does."""
    digest = hashlib.sha256()
    for path in dependencies(modules):
        digest.update(path.relative_to(PACKAGE).as_posix().encode())
        digest.update(hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()
