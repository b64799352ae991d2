"""The library's pages: one for each module that declares its names in `__all__`."""

import ast
import re

from reproduce.base.imports import PACKAGE, fingerprint
from reproduce.page.markdown import grid
from reproduce.publish.pages import directive

INDEX = "book/library"

# The order of the pages, by package: the science from the ground up, then the book's own tools.
_ORDER = ("orbit", "control", "navigation", "papers", "flight", "contest", "orbit_files")


def declared_modules() -> dict[str, str]:
    """The first paragraph of each such module's docstring, by the module's name."""
    found = {}
    for path in PACKAGE.rglob("*.py"):
        if re.search("^__all__ =", source := path.read_text("utf-8"), re.MULTILINE):
            name = ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts)
            summary = (ast.get_docstring(ast.parse(source)) or "").partition("\n\n")[0]
            found[name.removesuffix(".__init__")] = " ".join(summary.split())

    def place(name: str) -> tuple[int, str]:
        package = name.split(".")[1]
        return _ORDER.index(package) if package in _ORDER else len(_ORDER), name

    return {name: found[name] for name in sorted(found, key=place)}


def page_of(module: str) -> str:
    """The page's path in the book, without a suffix."""
    return f"{INDEX}/{module.removeprefix('reproduce.').replace('.', '-')}"


def index_table(modules: dict[str, str]) -> str:
    rows = [[f"[`{name}`](/{page_of(name)}.md)", summary] for name, summary in modules.items()]
    return grid(["Module", "What it holds"], rows)


def module_page(module: str) -> str:
    """`reproduce.publish.docstrings` fills it in. The digest has Sphinx redo that after an edit."""
    body = directive("eval-rst", "", f".. library:: {module}")
    return f"# {module}\n\n% {fingerprint([module])}\n\n{body}\n"
